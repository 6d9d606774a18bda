package io.unspeck.train;

import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.Picture;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Reshapes the defects in a clip's luma as a receiver, the mains or a lens would. */
final class DefectReshaping {
    private DefectReshaping() {}

    /** A receiver's filters ring, so each click becomes a dash of light and dark. */
    static List<Picture> ringing(List<Picture> clean, List<Picture> withDefects, SeededRandom random) {
        double radiansAPixel = random.logUniform(0.3, 1.5);
        double decay = Math.exp(-1 / random.logUniform(2, 9));
        double gain = random.between(0.5, 1.2);
        return reshaped(clean, withDefects, (defects, t) -> {
            FloatPlane rung = defects.blank();
            for (int y = 0; y < rung.height(); y++) {
                double real = 0;
                double imaginary = 0;
                for (int x = 0; x < rung.width(); x++) {
                    // A resonator, driven by each change of level.
                    double rotated = decay * (real * Math.cos(radiansAPixel) - imaginary * Math.sin(radiansAPixel));
                    imaginary = decay * (real * Math.sin(radiansAPixel) + imaginary * Math.cos(radiansAPixel));
                    real = rotated + defects.get(x, y) - 0.8 * defects.get(Math.max(0, x - 1), y);
                    rung.add(x, y, gain * real);
                }
            }
            return rung;
        });
    }

    /** Sparks from the mains, and a tape's creases, keep to bands of rows that roll through the picture or stand. */
    static List<Picture> inBands(List<Picture> clean, List<Picture> withDefects, SeededRandom random) {
        double bands = 1 + random.below(3);
        double share = random.between(0.15, 0.6);
        double start = random.between(0, 1);
        double roll = random.chance(0.2) ? 0 : random.normal(0.15);
        return reshaped(clean, withDefects, (defects, t) -> {
            FloatPlane banded = defects.blank();
            for (int y = 0; y < banded.height(); y++) {
                double phase = start + roll * t + bands * y / banded.height();
                if (phase - Math.floor(phase) < share) {
                    System.arraycopy(
                            defects.values(), y * banded.width(), banded.values(), y * banded.width(), banded.width());
                }
            }
            return banded;
        });
    }

    /** Real dirt is often out of focus or lets light through. */
    static List<Picture> fainter(List<Picture> clean, List<Picture> withDefects, SeededRandom random) {
        double gain = random.between(0.3, 0.8);
        double blur = random.between(0.1, 1);
        return reshaped(clean, withDefects, (defects, t) -> defects.times(gain).blurred(blur, blur));
    }

    /** Dirt on a print lies between the lamp and the screen, so it can only darken. */
    static List<Picture> darkOnly(List<Picture> clean, List<Picture> withDefects, SeededRandom random) {
        double gain = random.between(0.4, 1);
        return reshaped(clean, withDefects, (defects, t) -> defects.map(change -> gain * Math.min(0, change)));
    }

    private static List<Picture> reshaped(
            List<Picture> clean, List<Picture> withDefects, BiFunction<FloatPlane, Integer, FloatPlane> reshape) {
        return IntStream.range(0, clean.size())
                .mapToObj(t -> {
                    Picture picture = clean.get(t).copy();
                    FloatPlane defects =
                            FloatPlane.of(withDefects.get(t).plane(0)).plus(-1, FloatPlane.of(picture.plane(0)));
                    reshape.apply(defects, t).addTo(picture.plane(0));
                    return picture;
                })
                .toList();
    }
}

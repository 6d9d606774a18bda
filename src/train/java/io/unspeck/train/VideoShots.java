package io.unspeck.train;

import io.unspeck.lab.PictureReader;
import io.unspeck.media.Location;
import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.simulate.Signal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Decodes one real video, splits it at its cuts, and gives windows on its shots as clean training scenes. Its pictures are halved in size, at least once, which sheds the marks of its own codec. */
final class VideoShots {
    /**
     * Chosen, to bound the memory: the largest size that is kept, the shortest shot, and the most frames of a video.
     */
    private static final int LONGEST_SHORT_SIDE_PIXELS = 540;

    private static final int LEAST_FRAMES_PER_SHOT = 12;
    private static final int MOST_FRAMES = 1800;

    /** At a cut, the mean difference between frames exceeds twice the recent one by so many grey levels; chosen. */
    private static final double CUT_LEVELS = 6;

    private final List<List<Picture>> shots = new ArrayList<>();

    /** Takes only YUV video. */
    VideoShots(Path video, Consumer<String> warnings) {
        List<Picture> shot = new ArrayList<>();
        double motion = 0;
        try (PictureReader reader = new PictureReader(Location.of(video), warnings)) {
            for (int t = 0;
                    t < MOST_FRAMES
                            && reader.next()
                            && reader.picture().layout().isChroma(1);
                    t++) {
                Picture picture = shrunk(reader.picture());
                double difference = shot.isEmpty() ? 0 : meanDifference(shot.get(shot.size() - 1), picture);
                if (difference > 2 * motion + CUT_LEVELS) {
                    keep(shot);
                    shot = new ArrayList<>();
                }
                motion = shot.isEmpty() ? difference / 2 : (motion + difference) / 2;
                shot.add(picture);
            }
        }
        keep(shot);
    }

    int count() {
        return shots.size();
    }

    private void keep(List<Picture> shot) {
        if (shot.size() >= LEAST_FRAMES_PER_SHOT) {
            shots.add(shot);
        }
    }

    /** A window on one of the shots, played at some speed, forwards or backwards, and perhaps mirrored. */
    CleanScene scene(int frames, SeededRandom random) {
        List<Picture> shot = random.oneOf(shots);
        PictureFormat format = shot.get(0).format();
        int left = random.below(Math.max(1, format.width() - CleanScene.WIDTH)) / 2;
        int top = random.below(Math.max(1, format.height() - CleanScene.HEIGHT)) / 2;
        int speed = random.oneOf(List.of(1, 1, -1, -1, 2, -2));
        int first =
                random.below(Math.max(1, shot.size() - Math.abs(speed) * frames)) - Math.min(0, speed) * (frames - 1);
        boolean mirrored = random.chance(0.5);
        double contrast = random.between(0.8, 1.25);
        List<Signal> signals = new ArrayList<>();
        for (int t = 0; t < frames; t++) {
            Picture picture = shot.get(Plane.mirror(first + speed * t, shot.size()));
            signals.add(new Signal(
                    window(picture.plane(0), 2, left, top, mirrored).map(level -> 110 + contrast * (level - 110)),
                    window(picture.plane(1), 1, left, top, mirrored).map(level -> contrast * (level - 128)),
                    window(picture.plane(2), 1, left, top, mirrored).map(level -> contrast * (level - 128))));
        }
        return new CleanScene(signals, false);
    }

    /** @param scale 2 for the luma and 1 for colour, in whose pixels the corner is given */
    private static FloatPlane window(Plane plane, int scale, int left, int top, boolean mirrored) {
        FloatPlane window = new FloatPlane(CleanScene.WIDTH / 2 * scale, CleanScene.HEIGHT / 2 * scale);
        for (int y = 0, i = 0; y < window.height(); y++) {
            for (int x = 0; x < window.width(); x++, i++) {
                int column = mirrored ? window.width() - 1 - x : x;
                window.values()[i] = plane.getMirrored(scale * left + column, scale * top + y);
            }
        }
        return window;
    }

    private static Picture shrunk(Picture picture) {
        PictureFormat format = picture.format();
        int factor = Math.max(2, (Math.min(format.width(), format.height()) - 1) / LONGEST_SHORT_SIDE_PIXELS + 1);
        Picture small = new Picture(new PictureFormat(
                Math.max(2, (format.width() / factor) & ~1),
                Math.max(2, (format.height() / factor) & ~1),
                PixelLayout.YUV420));
        for (int p = 0; p < 3; p++) {
            int across = p == 0
                    ? factor
                    : Math.max(1, (2 * factor) >> picture.layout().chromaShiftX());
            int down = p == 0
                    ? factor
                    : Math.max(1, (2 * factor) >> picture.layout().chromaShiftY());
            average(picture.plane(p), across, down, small.plane(p));
        }
        return small;
    }

    private static void average(Plane large, int across, int down, Plane small) {
        int divisor = across * down * large.valuesPerLevel();
        for (int y = 0; y < small.height(); y++) {
            for (int x = 0; x < small.width(); x++) {
                int sum = divisor / 2;
                for (int row = y * down; row < (y + 1) * down; row++) {
                    for (int column = x * across; column < (x + 1) * across; column++) {
                        sum += large.getMirrored(column, row);
                    }
                }
                small.set(x, y, Math.min(small.peak(), sum / divisor));
            }
        }
    }

    private static double meanDifference(Picture a, Picture b) {
        if (!a.format().equals(b.format())) {
            return Double.POSITIVE_INFINITY;
        }
        double sum = 0;
        int count = 0;
        for (int y = 0; y < a.format().height(); y += 8) {
            for (int x = 0; x < a.format().width(); x += 8, count++) {
                sum += Math.abs(a.plane(0).get(x, y) - b.plane(0).get(x, y));
            }
        }
        return sum / count;
    }
}

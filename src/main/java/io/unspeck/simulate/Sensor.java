package io.unspeck.simulate;

import io.unspeck.picture.FloatPlane;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A camera with a Bayer sensor. Its errors arise in linear light, one colour to a site, and then pass demosaicking,
 * gamma and sharpening. Only they do: the picture itself is left as sharp as it was.
 */
final class Sensor {
    private static final double MID_GREY = 128;

    /** Gamma is taken as a square root, started this far along so that its slope at black is finite. */
    private static final double TOE = 0.03;

    private static final double SOFTNESS = 0.55;
    private static final double SHARPENING_RADIUS = 1.4;
    private static final double COLOUR_SOFTNESS = 0.5;

    private interface Fault {
        /** The error of each site, from the light that it gets; 1 is white. */
        FloatPlane at(FloatPlane light);
    }

    private Sensor() {}

    /**
     * @param sigma of the luma, at mid-grey
     * @param read the read noise, as a share of the shot noise at mid-grey
     */
    static Chain noise(double sigma, double read, double sharpening) {
        double faint = 0.01;
        Signal grey = Signal.ofLuma(FloatPlane.drawn(128, 128, () -> MID_GREY));
        Signal trial = develop(grey, shotAndRead(faint, read, new SplittableRandom(0)), sharpening);
        double amplitude = faint * sigma / Math.sqrt(trial.luma().meanSquare());
        return (picture, random, lasting) -> develop(picture, shotAndRead(amplitude, read, random), sharpening);
    }

    private static Fault shotAndRead(double amplitude, double read, SplittableRandom random) {
        double floor = read * read * light(MID_GREY);
        return light -> light.map(v -> amplitude * Math.sqrt(v + floor) * random.nextGaussian());
    }

    /** Sites that leak charge: the same ones in every frame. */
    static Chain hotSites(double density, double sharpening) {
        return (picture, random, lasting) -> develop(
                picture,
                light -> {
                    FloatPlane leaks = light.blank();
                    for (long n = Chain.howMany(density * leaks.values().length, lasting); n > 0; n--) {
                        leaks.add(
                                lasting.nextInt(leaks.width()),
                                lasting.nextInt(leaks.height()),
                                lasting.nextDouble(0.08, 1));
                    }
                    return leaks;
                },
                sharpening);
    }

    private static Signal develop(Signal picture, Fault fault, double sharpening) {
        List<FloatPlane> light =
                picture.toRgb().stream().map(plane -> plane.map(Sensor::light)).toList();
        FloatPlane mosaic = picture.luma().blank();
        for (int y = 0, i = 0; y < mosaic.height(); y++) {
            for (int x = 0; x < mosaic.width(); x++, i++) {
                mosaic.values()[i] = light.get(colourAt(x, y)).values()[i];
            }
        }
        FloatPlane errors = fault.at(mosaic);
        FloatPlane green = interpolated(errors, 1);
        FloatPlane tints = errors.plus(-1, green);
        List<FloatPlane> changes = new ArrayList<>();
        for (int colour = 0; colour < light.size(); colour++) {
            FloatPlane error = colour == 1 ? green : green.plus(1, interpolated(tints, colour));
            changes.add(light.get(colour).with(error, (v, e) -> level(v + e) - level(v)));
        }
        Signal change = Signal.ofRgb(changes);
        FloatPlane soft = change.luma().blurred(SOFTNESS, SOFTNESS);
        return new Signal(
                soft.plus(sharpening, soft.plus(-1, soft.blurred(SHARPENING_RADIUS, SHARPENING_RADIUS))),
                change.blue().blurred(COLOUR_SOFTNESS, COLOUR_SOFTNESS),
                change.red().blurred(COLOUR_SOFTNESS, COLOUR_SOFTNESS));
    }

    /** Red, green or blue, as 0, 1 or 2. */
    private static int colourAt(int x, int y) {
        return (x & 1) + (y & 1);
    }

    /** Each pixel takes the mean of the nearest sites of one colour. */
    private static FloatPlane interpolated(FloatPlane sites, int colour) {
        FloatPlane plane = sites.blank();
        for (int y = 0, i = 0; y < sites.height(); y++) {
            for (int x = 0; x < sites.width(); x++, i++) {
                int across = (x + colour / 2) & 1;
                int down = (y + colour / 2) & 1;
                float sum;
                if (colour != 1) {
                    sum = sites.get(x - across, y - down)
                            + sites.get(x + across, y - down)
                            + sites.get(x - across, y + down)
                            + sites.get(x + across, y + down);
                } else if (colourAt(x, y) == 1) {
                    sum = 4 * sites.values()[i];
                } else {
                    sum = sites.get(x - 1, y) + sites.get(x + 1, y) + sites.get(x, y - 1) + sites.get(x, y + 1);
                }
                plane.values()[i] = sum / 4;
            }
        }
        return plane;
    }

    private static double light(double level) {
        double root = Math.sqrt(TOE) + (1 - Math.sqrt(TOE)) * Math.max(0, Math.min(1, level / 255));
        return Math.max(0, root * root - TOE) / (1 - TOE);
    }

    private static double level(double light) {
        double root = Math.sqrt(TOE + (1 - TOE) * Math.max(0, Math.min(1, light)));
        return 255 * (root - Math.sqrt(TOE)) / (1 - Math.sqrt(TOE));
    }
}

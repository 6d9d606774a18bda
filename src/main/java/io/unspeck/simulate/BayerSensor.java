package io.unspeck.simulate;

import io.unspeck.picture.FloatPlane;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A camera with a Bayer sensor. Its errors arise in linear light, one colour to a site, and then pass demosaicking,
 * gamma and sharpening. The picture itself is left as sharp as it was. All constants are chosen.
 */
final class BayerSensor {
    private static final double MID_GREY_LEVEL = 128;

    /** Gamma is taken as a square root, started this far along so that its slope at black is finite. */
    private static final double GAMMA_TOE_SHARE = 0.03;

    private static final double LUMA_BLUR_PIXELS = 0.55;
    private static final double SHARPENING_RADIUS_PIXELS = 1.4;
    private static final double COLOUR_BLUR_PIXELS = 0.5;

    private interface SiteErrors {
        /** The error of each site, from the light that it gets; 1 is white. */
        FloatPlane at(FloatPlane light);
    }

    private BayerSensor() {}

    /**
     * @param sigma of the luma, at mid-grey
     * @param read the read noise, as a share of the shot noise at mid-grey
     */
    static SignalNoise noise(double sigma, double read, double sharpening) {
        double faint = 0.01;
        Signal grey = Signal.ofLuma(FloatPlane.drawn(128, 128, () -> MID_GREY_LEVEL));
        Signal trial = develop(grey, shotAndRead(faint, read, new SplittableRandom(0)), sharpening);
        double amplitude = faint * sigma / Math.sqrt(trial.luma().meanSquare());
        return (picture, random, fixedRandom) -> develop(picture, shotAndRead(amplitude, read, random), sharpening);
    }

    private static SiteErrors shotAndRead(double amplitude, double read, SplittableRandom random) {
        double floor = read * read * light(MID_GREY_LEVEL);
        return light -> light.map(v -> amplitude * Math.sqrt(v + floor) * random.nextGaussian());
    }

    /** Sites that leak charge: the same ones in every frame. */
    static SignalNoise hotSites(double density, double sharpening) {
        return (picture, random, fixedRandom) -> develop(
                picture,
                light -> {
                    FloatPlane leaks = light.blank();
                    for (long n = SignalNoise.randomCount(density * leaks.values().length, fixedRandom); n > 0; n--) {
                        leaks.add(
                                fixedRandom.nextInt(leaks.width()),
                                fixedRandom.nextInt(leaks.height()),
                                fixedRandom.nextDouble(0.08, 1));
                    }
                    return leaks;
                },
                sharpening);
    }

    private static Signal develop(Signal picture, SiteErrors siteErrors, double sharpening) {
        List<FloatPlane> light = picture.toRgb().stream()
                .map(plane -> plane.map(BayerSensor::light))
                .toList();
        FloatPlane mosaic = picture.luma().blank();
        for (int y = 0, i = 0; y < mosaic.height(); y++) {
            for (int x = 0; x < mosaic.width(); x++, i++) {
                mosaic.values()[i] = light.get(colourAt(x, y)).values()[i];
            }
        }
        FloatPlane errors = siteErrors.at(mosaic);
        FloatPlane green = interpolated(errors, 1);
        FloatPlane tints = errors.plus(-1, green);
        List<FloatPlane> changes = new ArrayList<>();
        for (int colour = 0; colour < light.size(); colour++) {
            FloatPlane error = colour == 1 ? green : green.plus(1, interpolated(tints, colour));
            changes.add(light.get(colour).with(error, (v, e) -> level(v + e) - level(v)));
        }
        Signal change = Signal.ofRgb(changes);
        FloatPlane soft = change.luma().blurred(LUMA_BLUR_PIXELS, LUMA_BLUR_PIXELS);
        return new Signal(
                soft.plus(sharpening, soft.plus(-1, soft.blurred(SHARPENING_RADIUS_PIXELS, SHARPENING_RADIUS_PIXELS))),
                change.blue().blurred(COLOUR_BLUR_PIXELS, COLOUR_BLUR_PIXELS),
                change.red().blurred(COLOUR_BLUR_PIXELS, COLOUR_BLUR_PIXELS));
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
        double root =
                Math.sqrt(GAMMA_TOE_SHARE) + (1 - Math.sqrt(GAMMA_TOE_SHARE)) * Math.max(0, Math.min(1, level / 255));
        return Math.max(0, root * root - GAMMA_TOE_SHARE) / (1 - GAMMA_TOE_SHARE);
    }

    private static double level(double light) {
        double root = Math.sqrt(GAMMA_TOE_SHARE + (1 - GAMMA_TOE_SHARE) * Math.max(0, Math.min(1, light)));
        return 255 * (root - Math.sqrt(GAMMA_TOE_SHARE)) / (1 - Math.sqrt(GAMMA_TOE_SHARE));
    }
}

package io.unspeck.simulate;

import io.unspeck.picture.FloatPlane;

/** Herringbone, and a sensor's fixed pattern. Levels are in grey levels. */
final class PatternNoise {
    private PatternNoise() {}

    /**
     * A transmitter whose sound modulates its frequency, so that its phase takes a random walk down the lines.
     *
     * @param period along a row, in pixels
     * @param slant in cycles a row
     * @param crawl in cycles a frame
     * @param waver the standard deviation of the walk's steps, in radians a row
     */
    static LastingNoise herringbone(double amplitude, double period, double slant, double crawl, double waver) {
        return (picture, frame, random, fixedRandom) -> {
            FloatPlane stripes = picture.luma().blank();
            double phase = 2 * Math.PI * (fixedRandom.nextDouble() + crawl * frame);
            for (int y = 0; y < stripes.height(); y++) {
                phase += 2 * Math.PI * slant + waver * random.nextGaussian();
                for (int x = 0; x < stripes.width(); x++) {
                    stripes.add(x, y, amplitude * Math.sin(phase + 2 * Math.PI * x / period));
                }
            }
            return Signal.ofLuma(stripes);
        };
    }

    /** Each column, row and pixel has an offset of its own; the shares scale their standard deviations. */
    static LastingNoise fixed(double sigma, double columnShare, double rowShare, double pixelShare) {
        return (picture, frame, random, fixedRandom) -> {
            FloatPlane like = picture.luma();
            FloatPlane columns = FloatPlane.drawn(like.width(), 1, fixedRandom::nextGaussian);
            FloatPlane offsets = like.blank();
            for (int y = 0; y < like.height(); y++) {
                double row = rowShare * fixedRandom.nextGaussian();
                for (int x = 0; x < like.width(); x++) {
                    offsets.add(
                            x,
                            y,
                            sigma * (columnShare * columns.get(x, 0) + row + pixelShare * fixedRandom.nextGaussian()));
                }
            }
            return Signal.ofLuma(offsets);
        };
    }
}

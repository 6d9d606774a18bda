package io.unspeck.simulate;

import io.unspeck.picture.FloatPlane;
import java.util.SplittableRandom;

/** Faults of an analogue signal, which run along the line and are rounded off by the bandwidth after them. All constants are chosen. */
final class LineDefects {
    private static final int SHORTEST_DROPOUT_PIXELS = 6;
    private static final double DARK_DROPOUT_SHARE = 0.3;

    /** The lines of one dropout start this far apart at most. */
    private static final int MOST_START_OFFSET_PIXELS = 14;

    /** The demodulator's own noise while it has no carrier, in grey levels. */
    private static final double MOST_HISS_LEVELS = 30;

    private static final double MOST_TINT_LEVELS = 60;

    /** A tail is drawn until it has faded by so many powers of e. */
    private static final int TAIL_TIME_CONSTANTS = 6;

    private LineDefects() {}

    /** An FM demodulator below its threshold clicks, and de-emphasis gives each click a tail. */
    static SignalNoise sparkle(double density, double tail, double strength, double softness, double colour) {
        return (picture, random, fixedRandom) -> {
            Signal clicks = Signal.ofLuma(picture.luma().blank());
            for (long n = SignalNoise.randomCount(density * clicks.luma().values().length, random); n > 0; n--) {
                int x = random.nextInt(clicks.luma().width());
                int y = random.nextInt(clicks.luma().height());
                double height = strength * random.nextDouble(0.3, 1) * (random.nextInt(5) < 2 ? -1 : 1);
                double hue = random.nextDouble(2 * Math.PI);
                for (int k = 0; k < TAIL_TIME_CONSTANTS * tail; k++) {
                    double value = height * Math.exp(-k / tail);
                    clicks.luma().add(x + k, y, value);
                    clicks.blue().add((x + k) / 2, y / 2, value * colour / 4 * Math.cos(hue));
                    clicks.red().add((x + k) / 2, y / 2, value * colour / 4 * Math.sin(hue));
                }
            }
            return new Signal(
                    clicks.luma().blurred(softness, 0),
                    clicks.blue().blurred(softness, 0),
                    clicks.red().blurred(softness, 0));
        };
    }

    /** The head loses the tape for part of a few lines: luma goes white or black, and colour fades or goes wrong. */
    static SignalNoise dropouts(double density, int longest, int mostLines, double softness, double colour) {
        double meanArea = (SHORTEST_DROPOUT_PIXELS + longest) / 2.0 * (1 + mostLines) / 2;
        return (picture, random, fixedRandom) -> {
            Signal change = Signal.ofLuma(picture.luma().blank());
            for (long n = SignalNoise.randomCount(density * picture.luma().values().length / meanArea, random);
                    n > 0;
                    n--) {
                int x = random.nextInt(picture.luma().width()) - longest / 4;
                int y = random.nextInt(picture.luma().height());
                Dropout dropout = Dropout.drawn(colour, random);
                int length = random.nextInt(SHORTEST_DROPOUT_PIXELS, longest + 1);
                boolean alike = random.nextBoolean();
                for (int line = random.nextInt(mostLines); line >= 0; line--) {
                    dropout.draw(
                            picture, change, x + random.nextInt(MOST_START_OFFSET_PIXELS), y + line, length, random);
                    if (!alike) {
                        dropout = Dropout.drawn(colour, random);
                        length = random.nextInt(SHORTEST_DROPOUT_PIXELS, longest + 1);
                    }
                }
            }
            return new Signal(
                    change.luma().blurred(softness, 0),
                    change.blue().blurred(softness, 0),
                    change.red().blurred(softness, 0));
        };
    }

    /** @param tail the share of the run over which the signal comes back */
    private record Dropout(double level, double hiss, double tail, double blue, double red) {
        static Dropout drawn(double colour, SplittableRandom random) {
            double tint = random.nextDouble() < colour ? MOST_TINT_LEVELS : 0;
            return new Dropout(
                    random.nextDouble() < DARK_DROPOUT_SHARE ? random.nextDouble(10, 40) : random.nextDouble(180, 245),
                    random.nextDouble(MOST_HISS_LEVELS),
                    random.nextDouble(0.02, 0.7),
                    tint * random.nextDouble(-1, 1),
                    tint * random.nextDouble(-1, 1));
        }

        void draw(Signal picture, Signal change, int left, int y, int length, SplittableRandom random) {
            double noise = 0;
            for (int k = 0; k < length; k++) {
                double lost = Math.min(1, (length - k) / (tail * length));
                noise = 0.7 * (noise + hiss * random.nextGaussian());
                move(picture.luma(), change.luma(), left + k, y, level + noise, lost);
                // Four pixels share a colour sample.
                move(picture.blue(), change.blue(), (left + k) >> 1, y / 2, blue, lost / 4);
                move(picture.red(), change.red(), (left + k) >> 1, y / 2, red, lost / 4);
            }
        }

        private static void move(FloatPlane picture, FloatPlane change, int x, int y, double level, double share) {
            change.add(x, y, share * (level - picture.get(x, y) - change.get(x, y)));
        }
    }
}

package io.unspeck.kernel;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.IntSupplier;

/** Random buffers for one call of a kernel. The same seed gives the same contents. */
final class Workbench {
    static final int FROM = Tile.row(0);
    static final int TO = Tile.row(2);

    /** Grey levels, values from 0 to 1, and small whole numbers with a sign. */
    final float[][] levels = new float[5][];

    final float[][] shares = new float[4][];
    final float[] signs = Tile.floats();

    /** Tile words of the bench's depth, and the plain 10-bit words on which motion is measured. */
    final short[][] words = new short[4][];

    final short[][] plain = new short[2][];

    final byte[][] bytes = new byte[3][Tile.SIZE];
    final short[][] scratch = RankKernels.scratch();

    final BilateralKernels.Scratch weighing = new BilateralKernels.Scratch();
    final int[] results = new int[MotionKernels.SUMS];
    final int depth;
    final float[] energies = GrainKernels.runs(2 * GrainKernels.COEFFICIENTS);
    final GrainKernels.Estimate estimate;
    final GrainKernels.Tuning tuning;

    /** For {@link NetworkKernels#mix}, with five inputs. */
    final float[] weights;

    /** A length that is no whole number of vectors, as often as not. */
    final int count;

    Workbench(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        depth = List.of(8, 10, 16).get(random.nextInt(3));
        count = random.nextInt(1, 200);
        for (int k = 0; k < levels.length; k++) {
            levels[k] = floats(() -> 1 + 254 * random.nextDouble());
        }
        for (int k = 0; k < shares.length; k++) {
            shares[k] = floats(() -> Math.pow(random.nextDouble(0.05, 1), 3));
        }
        for (int k = 0; k < words.length; k++) {
            words[k] = shorts(() -> Tile.word(extreme(random, (1 << depth) - 1)));
        }
        for (int k = 0; k < plain.length; k++) {
            plain[k] = shorts(() -> extreme(random, 1020));
        }
        for (int i = 0; i < Tile.SIZE; i++) {
            signs[i] = random.nextInt(-1, 2);
            bytes[0][i] = (byte) extreme(random, 255);
            bytes[2][i] = (byte) extreme(random, 255);
        }
        estimate = new GrainKernels.Estimate(levels[0], levels[2], shares[1], shares[2], levels[3]);
        tuning = new GrainKernels.Tuning(
                floats(() -> random.nextDouble(1e3, 1e4)),
                floats(() -> random.nextDouble(1e-5)),
                floats(() -> random.nextDouble(1e3)),
                floats(() -> random.nextDouble(0.02)));
        weights = Arrays.copyOf(floats(random::nextGaussian), NetworkKernels.OUTPUTS * (1 + 5 * NetworkKernels.TAPS));
    }

    /** Near black, near white, or anything. */
    private static int extreme(SplittableRandom random, int peak) {
        return switch (random.nextInt(4)) {
            case 0 -> random.nextInt(2);
            case 1 -> peak - random.nextInt(2);
            default -> random.nextInt(peak + 1);
        };
    }

    private static float[] floats(DoubleSupplier value) {
        float[] floats = Tile.floats();
        for (int i = 0; i < floats.length; i++) {
            floats[i] = (float) value.getAsDouble();
        }
        return floats;
    }

    private static short[] shorts(IntSupplier value) {
        short[] shorts = Tile.words();
        for (int i = 0; i < shorts.length; i++) {
            shorts[i] = (short) value.getAsInt();
        }
        return shorts;
    }
}

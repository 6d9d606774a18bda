package io.unspeck.kernel;

import static io.unspeck.kernel.Lanes.S;
import static io.unspeck.kernel.Lanes.WORDS;
import static io.unspeck.kernel.Lanes.bits;
import static io.unspeck.kernel.Tile.row;
import static io.unspeck.kernel.Tile.STRIDE;
import static io.unspeck.kernel.Tile.word;
import static io.unspeck.kernel.Tile.sample;
import java.util.Arrays;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;


/** Sorting networks. Each column is sorted once, and serves all the windows that contain it. */
final class VectorRankKernels extends RankKernels {
    /** Short runs keep the sorted columns in the first-level cache. */
    private static final int RUN = 8 * STRIDE;

    @Override
    public void median3(short[] in, short[] out, short[][] scratch, int from, int to) {
        for (int start = from; start < to; start += RUN) {
            int end = Math.min(to, start + RUN);
            int shift = STRIDE - start;
            sortColumns(in, scratch[0], scratch[1], scratch[2], shift, start - WORDS, end + WORDS);
            medianOfColumns(scratch[0], scratch[1], scratch[2], out, shift, start, end);
        }
    }

    private static void sortColumns(short[] in, short[] low, short[] middle, short[] high, int shift, int from, int to) {
        for (int i = from; i < to; i += WORDS) {
            ShortVector a = ShortVector.fromArray(S, in, i - STRIDE);
            ShortVector b = ShortVector.fromArray(S, in, i);
            ShortVector c = ShortVector.fromArray(S, in, i + STRIDE);
            ShortVector least = a.min(b).min(c);
            ShortVector most = a.max(b).max(c);
            least.intoArray(low, i + shift);
            most.intoArray(high, i + shift);
            // Sums wrap harmlessly, and run on more of the core's ports than comparisons do.
            a.add(b).add(c).sub(least).sub(most).intoArray(middle, i + shift);
        }
    }

    private static void medianOfColumns(short[] low, short[] middle, short[] high, short[] out, int shift, int from, int to) {
        for (int i = from; i < to; i += WORDS) {
            int j = i + shift;
            ShortVector a = ShortVector.fromArray(S, low, j - 1).max(ShortVector.fromArray(S, low, j)).max(ShortVector.fromArray(S, low, j + 1));
            ShortVector c = ShortVector.fromArray(S, high, j - 1).min(ShortVector.fromArray(S, high, j)).min(ShortVector.fromArray(S, high, j + 1));
            ShortVector left = ShortVector.fromArray(S, middle, j - 1);
            ShortVector centre = ShortVector.fromArray(S, middle, j);
            ShortVector b = left.min(centre).max(left.max(centre).min(ShortVector.fromArray(S, middle, j + 1)));
            a.min(b).max(a.max(b).min(c)).intoArray(out, i);
        }
    }

    /** Finds the median bit by bit: a bit stays set if at least 13 of the 25 samples reach the value so far. */
    @Override
    public void median5(short[] in, short[] out, short[][] scratch, int from, int to) {
        int bits = 32 - Integer.numberOfLeadingZeros(largest(in, from - 3 * STRIDE, to + 3 * STRIDE));
        Arrays.fill(out, from, to, word(0));
        for (int bit = bits - 1; bit >= 0; bit--) {
            tryBit(in, out, (short) (1 << bit), from, to);
        }
    }

    private static int largest(short[] in, int from, int to) {
        ShortVector most = ShortVector.broadcast(S, word(0));
        for (int i = from; i < to; i += WORDS) {
            most = most.max(ShortVector.fromArray(S, in, i));
        }
        return sample(most.reduceLanes(VectorOperators.MAX));
    }

    private static void tryBit(short[] in, short[] out, short bit, int from, int to) {
        for (int i = from; i < to; i += WORDS) {
            ShortVector soFar = ShortVector.fromArray(S, out, i);
            ShortVector trial = soFar.add(bit);
            ShortVector below = ShortVector.zero(S);
            for (int row = i - 2 * STRIDE; row <= i + 2 * STRIDE; row += STRIDE) {
                for (int j = row - 2; j <= row + 2; j++) {
                    below = below.blend(below.add((short) 1), ShortVector.fromArray(S, in, j).lt(trial));
                }
            }
            soFar.blend(trial, below.lt((short) 13)).intoArray(out, i);
        }
    }

    @Override
    public void road(short[] in, short[] out, int m, int depth, short[][] scratch, int from, int to) {
        if (m != 4) {
            super.road(in, out, m, depth, scratch, from, to);
            return;
        }
        toTwelveBits(in, scratch[4], 16 - depth, from - STRIDE - WORDS, to + STRIDE + WORDS);
        for (int start = from; start < to; start += RUN) {
            int end = Math.min(to, start + RUN);
            sortSideDifferences(scratch[4], scratch, STRIDE - start, start, end);
            mergeCornerDifferences(scratch[4], scratch, out, STRIDE - start, start, end);
        }
    }

    private static void toTwelveBits(short[] in, short[] out, int shift, int from, int to) {
        for (int i = from; i < to; i += WORDS) {
            ShortVector.fromArray(S, in, i)
                    .add(Short.MIN_VALUE)
                    .lanewise(VectorOperators.LSHL, shift)
                    .lanewise(VectorOperators.ASHR, 16 - ROAD_BITS)
                    .and((short) ((1 << ROAD_BITS) - 1))
                    .intoArray(out, i);
        }
    }

    private static void sortSideDifferences(short[] in, short[][] sorted, int shift, int from, int to) {
        short[] first = sorted[0];
        short[] second = sorted[1];
        short[] third = sorted[2];
        short[] fourth = sorted[3];
        for (int i = from; i < to; i += WORDS) {
            ShortVector x = ShortVector.fromArray(S, in, i);
            ShortVector a = ShortVector.fromArray(S, in, i - 1).sub(x).abs();
            ShortVector b = ShortVector.fromArray(S, in, i + 1).sub(x).abs();
            ShortVector c = ShortVector.fromArray(S, in, i - STRIDE).sub(x).abs();
            ShortVector d = ShortVector.fromArray(S, in, i + STRIDE).sub(x).abs();
            ShortVector lowAb = a.min(b);
            ShortVector highAb = a.max(b);
            ShortVector lowCd = c.min(d);
            ShortVector highCd = c.max(d);
            ShortVector p = lowAb.max(lowCd);
            ShortVector q = highAb.min(highCd);
            lowAb.min(lowCd).intoArray(first, i + shift);
            p.min(q).intoArray(second, i + shift);
            p.max(q).intoArray(third, i + shift);
            highAb.max(highCd).intoArray(fourth, i + shift);
        }
    }

    /** The minima of a rising and a falling four are the four smallest of the eight. */
    private static void mergeCornerDifferences(short[] in, short[][] sorted, short[] out, int shift, int from, int to) {
        short[] first = sorted[0];
        short[] second = sorted[1];
        short[] third = sorted[2];
        short[] fourth = sorted[3];
        for (int i = from; i < to; i += WORDS) {
            ShortVector x = ShortVector.fromArray(S, in, i);
            ShortVector a = ShortVector.fromArray(S, in, i - STRIDE - 1).sub(x).abs();
            ShortVector b = ShortVector.fromArray(S, in, i - STRIDE + 1).sub(x).abs();
            ShortVector c = ShortVector.fromArray(S, in, i + STRIDE - 1).sub(x).abs();
            ShortVector d = ShortVector.fromArray(S, in, i + STRIDE + 1).sub(x).abs();
            ShortVector lowAb = a.min(b);
            ShortVector highAb = a.max(b);
            ShortVector lowCd = c.min(d);
            ShortVector highCd = c.max(d);
            ShortVector p = lowAb.max(lowCd);
            ShortVector q = highAb.min(highCd);
            lowAb.min(lowCd).min(ShortVector.fromArray(S, fourth, i + shift))
                    .add(p.min(q).min(ShortVector.fromArray(S, third, i + shift)))
                    .add(p.max(q).min(ShortVector.fromArray(S, second, i + shift)))
                    .add(highAb.max(highCd).min(ShortVector.fromArray(S, first, i + shift)))
                    .add(Short.MIN_VALUE)
                    .intoArray(out, i);
        }
    }
}

package io.unspeck.kernel;

import static io.unspeck.kernel.Lanes.B;
import static io.unspeck.kernel.Lanes.S;
import static io.unspeck.kernel.Lanes.WORDS;
import static io.unspeck.kernel.Lanes.bits;
import static io.unspeck.kernel.Tile.STRIDE;
import static io.unspeck.kernel.Tile.sample;
import static io.unspeck.kernel.Tile.word;

import java.util.Arrays;
import java.util.stream.IntStream;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;

/** Sorting networks. Each column is sorted once, and serves all the windows that contain it. */
final class VectorRankKernels extends RankKernels {
    /** Short runs keep the sorted columns in the first-level cache. */
    private static final int RUN = 8 * STRIDE;

    private static final int ARRAY_HEADER = 16;
    private static final int[] SQUARE =
            IntStream.range(0, 25).map(k -> (k / 5 - 2) * STRIDE + k % 5 - 2).toArray();

    @Override
    public void median3(short[] in, short[] out, short[][] scratch, int from, int to) {
        for (int start = from; start < to; start += RUN) {
            int end = Math.min(to, start + RUN);
            int shift = STRIDE - start;
            sortColumns(in, scratch[0], scratch[1], scratch[2], shift, start - WORDS, end + WORDS);
            medianOfColumns(scratch[0], scratch[1], scratch[2], out, shift, start, end);
        }
    }

    private static void sortColumns(
            short[] in, short[] low, short[] middle, short[] high, int shift, int from, int to) {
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

    private static void medianOfColumns(
            short[] low, short[] middle, short[] high, short[] out, int shift, int from, int to) {
        for (int i = from; i < to; i += WORDS) {
            int j = i + shift;
            ShortVector a = ShortVector.fromArray(S, low, j - 1)
                    .max(ShortVector.fromArray(S, low, j))
                    .max(ShortVector.fromArray(S, low, j + 1));
            ShortVector c = ShortVector.fromArray(S, high, j - 1)
                    .min(ShortVector.fromArray(S, high, j))
                    .min(ShortVector.fromArray(S, high, j + 1));
            ShortVector left = ShortVector.fromArray(S, middle, j - 1);
            ShortVector centre = ShortVector.fromArray(S, middle, j);
            ShortVector b = left.min(centre).max(left.max(centre).min(ShortVector.fromArray(S, middle, j + 1)));
            a.min(b).max(a.max(b).min(c)).intoArray(out, i);
        }
    }

    /** Bytes need no tile, and fill a vector with twice as many pixels. The first and last vectors overlap the aligned ones. */
    @Override
    public void median3(byte[] in, int[] rows, int width, byte[] out, int[] targets) {
        int last = width - 1 - B.length();
        if (last < 1) {
            super.median3(in, rows, width, out, targets);
            return;
        }
        medianOfRun(in, rows, out, targets, 1, 2);
        medianOfRun(in, rows, out, targets, 1 + Math.floorMod(-ARRAY_HEADER - targets[0] - 1, B.length()), last);
        medianOfRun(in, rows, out, targets, last, last + 1);
        medianAt(in, rows, width, out, targets, 0);
        medianAt(in, rows, width, out, targets, width - 1);
    }

    /** The two middle rows serve both results. */
    private static void medianOfRun(byte[] in, int[] rows, byte[] out, int[] targets, int from, int to) {
        int above = rows[0];
        int upper = rows[1];
        int lower = rows[2];
        int below = rows[3];
        int upperTarget = targets[0];
        int lowerTarget = targets[1];
        ByteVector flip = ByteVector.broadcast(B, Byte.MIN_VALUE);
        for (int x = from; x < to; x += B.length()) {
            ByteVector a = flip.add(ByteVector.fromArray(B, in, upper + x - 1));
            ByteVector b = flip.add(ByteVector.fromArray(B, in, upper + x));
            ByteVector c = flip.add(ByteVector.fromArray(B, in, upper + x + 1));
            ByteVector lesser = a.min(b);
            ByteVector greater = a.max(b);
            ByteVector pairLow = lesser.min(c);
            ByteVector pairHigh = greater.max(c);
            ByteVector first = lesser.max(greater.min(c));
            a = flip.add(ByteVector.fromArray(B, in, lower + x - 1));
            b = flip.add(ByteVector.fromArray(B, in, lower + x));
            c = flip.add(ByteVector.fromArray(B, in, lower + x + 1));
            lesser = a.min(b);
            greater = a.max(b);
            pairLow = pairLow.max(lesser.min(c));
            pairHigh = pairHigh.min(greater.max(c));
            ByteVector second = lesser.max(greater.min(c));
            ByteVector lowMiddle = first.min(second);
            ByteVector highMiddle = first.max(second);

            a = flip.add(ByteVector.fromArray(B, in, above + x - 1));
            b = flip.add(ByteVector.fromArray(B, in, above + x));
            c = flip.add(ByteVector.fromArray(B, in, above + x + 1));
            lesser = a.min(b);
            greater = a.max(b);
            ByteVector low = pairLow.max(lesser.min(c));
            ByteVector high = pairHigh.min(greater.max(c));
            ByteVector middle = lowMiddle.max(highMiddle.min(lesser.max(greater.min(c))));
            flip.add(low.min(middle).max(low.max(middle).min(high))).intoArray(out, upperTarget + x);

            a = flip.add(ByteVector.fromArray(B, in, below + x - 1));
            b = flip.add(ByteVector.fromArray(B, in, below + x));
            c = flip.add(ByteVector.fromArray(B, in, below + x + 1));
            lesser = a.min(b);
            greater = a.max(b);
            low = pairLow.max(lesser.min(c));
            high = pairHigh.min(greater.max(c));
            middle = lowMiddle.max(highMiddle.min(lesser.max(greater.min(c))));
            flip.add(low.min(middle).max(low.max(middle).min(high))).intoArray(out, lowerTarget + x);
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
        ShortVector one = ShortVector.broadcast(S, (short) 1);
        ShortVector half = ShortVector.broadcast(S, (short) 13);
        for (int i = from; i < to; i += WORDS) {
            ShortVector soFar = ShortVector.fromArray(S, out, i);
            ShortVector trial = soFar.add(bit);
            ShortVector below = ShortVector.zero(S);
            // One loop over the 25: Java 17 boxes a vector that is carried through two nested ones.
            for (int offset : SQUARE) {
                below = below.blend(
                        one.add(below), ShortVector.fromArray(S, in, i + offset).lt(trial));
            }
            soFar.blend(trial, below.lt(half)).intoArray(out, i);
        }
    }

    @Override
    public void road(short[] in, short[] out, short[] second, int m, int depth, short[][] scratch, int from, int to) {
        if (m != 4) {
            super.road(in, out, second, m, depth, scratch, from, to);
            return;
        }
        toTwelveBits(in, scratch[4], 16 - depth, from - STRIDE - WORDS, to + STRIDE + WORDS);
        for (int start = from; start < to; start += RUN) {
            int end = Math.min(to, start + RUN);
            sortSideDifferences(scratch[4], scratch, STRIDE - start, start, end);
            mergeCornerDifferences(scratch[4], scratch, out, second, STRIDE - start, start, end);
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
    private static void mergeCornerDifferences(
            short[] in, short[][] sorted, short[] out, short[] runnerUp, int shift, int from, int to) {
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
            ShortVector least = lowAb.min(lowCd);
            ShortVector next = p.min(q);
            ShortVector leastSide = ShortVector.fromArray(S, first, i + shift);
            ShortVector nextSide = ShortVector.fromArray(S, second, i + shift);
            least.max(leastSide).min(next.min(nextSide)).add(Short.MIN_VALUE).intoArray(runnerUp, i);
            least.min(ShortVector.fromArray(S, fourth, i + shift))
                    .add(next.min(ShortVector.fromArray(S, third, i + shift)))
                    .add(p.max(q).min(nextSide))
                    .add(highAb.max(highCd).min(leastSide))
                    .add(Short.MIN_VALUE)
                    .intoArray(out, i);
        }
    }
}

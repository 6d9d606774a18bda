package io.unspeck.kernel;

import static io.unspeck.kernel.Tile.STRIDE;
import static io.unspeck.kernel.Tile.sample;
import static io.unspeck.kernel.Tile.word;
import static io.unspeck.kernel.VectorShapes.B;
import static io.unspeck.kernel.VectorShapes.S;
import static io.unspeck.kernel.VectorShapes.WORDS;
import static io.unspeck.kernel.VectorShapes.bits;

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

    /** Bytes need no tile, and fill a vector with twice as many pixels. The first and last strips overlap the aligned ones. */
    @Override
    public void median3(byte[] in, byte[] out, int above, int first, int stride, int pairs, int width) {
        int last = width - 1 - B.length();
        if (last < 1) {
            super.median3(in, out, above, first, stride, pairs, width);
            return;
        }
        medianOfStrip(in, out, above + 1, first + 1, stride, pairs);
        for (int x = 1 + Math.floorMod(-ARRAY_HEADER - first - 1, B.length()); x < last; x += B.length()) {
            medianOfStrip(in, out, above + x, first + x, stride, pairs);
        }
        medianOfStrip(in, out, above + last, first + last, stride, pairs);
        medianOfSide(in, out, above, first, stride, 2 * pairs, 1);
        medianOfSide(in, out, above + width - 1, first + width - 1, stride, 2 * pairs, -1);
    }

    @Override
    public void median3(byte[] in, byte[] out, int from, int to) {
        for (int at = from; at < from + STRIDE; at += B.length()) {
            medianOfStrip(in, out, at - STRIDE, at, STRIDE, (to - from) / (2 * STRIDE));
        }
    }

    /** Going down, each sorted triple stays in its registers for three results, and two results share two triples. */
    private static void medianOfStrip(byte[] in, byte[] out, int above, int first, int stride, int pairs) {
        ByteVector flip = ByteVector.broadcast(B, Byte.MIN_VALUE);
        ByteVector a = flip.add(ByteVector.fromArray(B, in, above - 1));
        ByteVector b = flip.add(ByteVector.fromArray(B, in, above));
        ByteVector c = flip.add(ByteVector.fromArray(B, in, above + 1));
        ByteVector lesser = a.min(b);
        ByteVector greater = a.max(b);
        ByteVector aboveLow = lesser.min(c);
        ByteVector aboveMiddle = lesser.max(greater.min(c));
        ByteVector aboveHigh = greater.max(c);
        a = flip.add(ByteVector.fromArray(B, in, first - 1));
        b = flip.add(ByteVector.fromArray(B, in, first));
        c = flip.add(ByteVector.fromArray(B, in, first + 1));
        lesser = a.min(b);
        greater = a.max(b);
        ByteVector low = lesser.min(c);
        ByteVector middle = lesser.max(greater.min(c));
        ByteVector high = greater.max(c);
        for (int pair = 0, at = first; pair < pairs; pair++) {
            int lower = at + stride;
            a = flip.add(ByteVector.fromArray(B, in, lower - 1));
            b = flip.add(ByteVector.fromArray(B, in, lower));
            c = flip.add(ByteVector.fromArray(B, in, lower + 1));
            lesser = a.min(b);
            greater = a.max(b);
            ByteVector lowerLow = lesser.min(c);
            ByteVector lowerMiddle = lesser.max(greater.min(c));
            ByteVector lowerHigh = greater.max(c);
            ByteVector pairLow = low.max(lowerLow);
            ByteVector pairHigh = high.min(lowerHigh);
            ByteVector lesserMiddle = middle.min(lowerMiddle);
            ByteVector greaterMiddle = middle.max(lowerMiddle);
            a = pairLow.max(aboveLow);
            b = lesserMiddle.max(greaterMiddle.min(aboveMiddle));
            c = pairHigh.min(aboveHigh);
            flip.add(a.min(b).max(a.max(b).min(c))).intoArray(out, at);

            at = lower + stride;
            a = flip.add(ByteVector.fromArray(B, in, at - 1));
            b = flip.add(ByteVector.fromArray(B, in, at));
            c = flip.add(ByteVector.fromArray(B, in, at + 1));
            lesser = a.min(b);
            greater = a.max(b);
            low = lesser.min(c);
            middle = lesser.max(greater.min(c));
            high = greater.max(c);
            a = pairLow.max(low);
            b = lesserMiddle.max(greaterMiddle.min(middle));
            c = pairHigh.min(high);
            flip.add(a.min(b).max(a.max(b).min(c))).intoArray(out, lower);
            aboveLow = lowerLow;
            aboveMiddle = lowerMiddle;
            aboveHigh = lowerHigh;
        }
    }

    /** A mirrored triple has its inner pixel twice, which is therefore its middle. */
    private static void medianOfSide(byte[] in, byte[] out, int above, int first, int stride, int rows, int inward) {
        int outerAbove = in[above] & 0xFF;
        int innerAbove = in[above + inward] & 0xFF;
        int outer = in[first] & 0xFF;
        int inner = in[first + inward] & 0xFF;
        for (int row = 0, at = first; row < rows; row++, at += stride) {
            int outerBelow = in[at + stride] & 0xFF;
            int innerBelow = in[at + stride + inward] & 0xFF;
            int low = Math.max(
                    Math.min(outerAbove, innerAbove),
                    Math.max(Math.min(outer, inner), Math.min(outerBelow, innerBelow)));
            int high = Math.min(
                    Math.max(outerAbove, innerAbove),
                    Math.min(Math.max(outer, inner), Math.max(outerBelow, innerBelow)));
            out[at] = (byte) middle(low, middle(innerAbove, inner, innerBelow), high);
            outerAbove = outer;
            innerAbove = inner;
            outer = outerBelow;
            inner = innerBelow;
        }
    }

    private static int middle(int a, int b, int c) {
        return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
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
                    .lanewise(VectorOperators.LSHL, (short) shift)
                    .lanewise(VectorOperators.ASHR, (short) (16 - ROAD_BITS))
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

package io.unspeck.kernel;

import static io.unspeck.kernel.Tile.STRIDE;
import static io.unspeck.kernel.Tile.word;
import static io.unspeck.kernel.VectorShapes.B;
import static io.unspeck.kernel.VectorShapes.HALF_BYTES;
import static io.unspeck.kernel.VectorShapes.S;
import static io.unspeck.kernel.VectorShapes.WORDS;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/** The vector twin of {@link FuzzyKernels}. */
final class VectorFuzzyKernels extends FuzzyKernels {
    /** Added to an unsigned distance, it sends 0 to the largest word and keeps the order of the others. */
    private static final short ZERO_LAST = Short.MAX_VALUE;

    @Override
    public void raiseFlags(short[] x, short[] flags, Detector detector, int from, int to) {
        short low = word(detector.lowPeak());
        short high = word(detector.highPeak());
        short t1 = (short) detector.t1();
        short span = (short) (detector.t2() - detector.t1());
        short slope = (short) detector.slope();
        short shift = (short) (detector.depth() - 8);
        for (int i = from; i < to; i += WORDS) {
            ShortVector centre = ShortVector.fromArray(S, x, i);
            VectorMask<Short> atPeak = centre.eq(low).or(centre.eq(high));
            if (!atPeak.anyTrue()) {
                continue;
            }
            // Written out, because a loop over the eight checks each one's bounds anew.
            ShortVector s = ShortVector.fromArray(S, x, i - STRIDE - 1);
            ShortVector least = s.max(centre).sub(s.min(centre)).add(ZERO_LAST);
            s = ShortVector.fromArray(S, x, i - STRIDE);
            least = least.min(s.max(centre).sub(s.min(centre)).add(ZERO_LAST));
            s = ShortVector.fromArray(S, x, i - STRIDE + 1);
            least = least.min(s.max(centre).sub(s.min(centre)).add(ZERO_LAST));
            s = ShortVector.fromArray(S, x, i - 1);
            least = least.min(s.max(centre).sub(s.min(centre)).add(ZERO_LAST));
            s = ShortVector.fromArray(S, x, i + 1);
            least = least.min(s.max(centre).sub(s.min(centre)).add(ZERO_LAST));
            s = ShortVector.fromArray(S, x, i + STRIDE - 1);
            least = least.min(s.max(centre).sub(s.min(centre)).add(ZERO_LAST));
            s = ShortVector.fromArray(S, x, i + STRIDE);
            least = least.min(s.max(centre).sub(s.min(centre)).add(ZERO_LAST));
            s = ShortVector.fromArray(S, x, i + STRIDE + 1);
            least = least.min(s.max(centre).sub(s.min(centre)).add(ZERO_LAST));
            ShortVector m =
                    least.sub(ZERO_LAST).lanewise(VectorOperators.ASHR, shift).and((short) 0xFF);
            ShortVector f = m.sub(t1).max((short) 0).min(span).mul(slope).lanewise(VectorOperators.ASHR, FLAG_BITS);
            ShortVector old = ShortVector.fromArray(S, flags, i);
            old.blend(old.max(f.min((short) CERTAIN)), atPeak).intoArray(flags, i);
        }
    }

    /** The difference m - x needs 17 bits, so its high and low parts are weighted apart. */
    @Override
    public void cancel(short[] x, short[] median, short[] flags, short[] y, int from, int to) {
        short lowBits = CERTAIN - 1;
        for (int i = from; i < to; i += WORDS) {
            ShortVector a = ShortVector.fromArray(S, x, i);
            ShortVector m = ShortVector.fromArray(S, median, i);
            ShortVector f = ShortVector.fromArray(S, flags, i);
            ShortVector high =
                    m.lanewise(VectorOperators.ASHR, FLAG_BITS).sub(a.lanewise(VectorOperators.ASHR, FLAG_BITS));
            ShortVector low = m.and(lowBits).sub(a.and(lowBits)).mul(f).add((short) (CERTAIN / 2));
            a.add(high.mul(f))
                    .add(low.lanewise(VectorOperators.ASHR, FLAG_BITS))
                    .intoArray(y, i);
        }
    }

    @Override
    public void raiseDifferences(byte[] x, byte[] differences, Detector detector, int from, int to) {
        ByteVector flip = ByteVector.broadcast(B, Byte.MIN_VALUE);
        ByteVector zeroLast = ByteVector.broadcast(B, Byte.MAX_VALUE);
        byte low = signed(detector.lowPeak());
        byte high = signed(detector.highPeak());
        for (int i = from; i < to; i += B.length()) {
            ByteVector centre = flip.add(ByteVector.fromArray(B, x, i));
            VectorMask<Byte> atPeak = centre.eq(low).or(centre.eq(high));
            if (!atPeak.anyTrue()) {
                continue;
            }
            ByteVector ceiling = flip.blend(zeroLast, atPeak);
            ByteVector s = flip.add(ByteVector.fromArray(B, x, i - STRIDE - 1));
            ByteVector least = s.max(centre).sub(s.min(centre)).add(zeroLast);
            s = flip.add(ByteVector.fromArray(B, x, i - STRIDE));
            least = least.min(s.max(centre).sub(s.min(centre)).add(zeroLast));
            s = flip.add(ByteVector.fromArray(B, x, i - STRIDE + 1));
            least = least.min(s.max(centre).sub(s.min(centre)).add(zeroLast));
            s = flip.add(ByteVector.fromArray(B, x, i - 1));
            least = least.min(s.max(centre).sub(s.min(centre)).add(zeroLast));
            s = flip.add(ByteVector.fromArray(B, x, i + 1));
            least = least.min(s.max(centre).sub(s.min(centre)).add(zeroLast));
            s = flip.add(ByteVector.fromArray(B, x, i + STRIDE - 1));
            least = least.min(s.max(centre).sub(s.min(centre)).add(zeroLast));
            s = flip.add(ByteVector.fromArray(B, x, i + STRIDE));
            least = least.min(s.max(centre).sub(s.min(centre)).add(zeroLast));
            s = flip.add(ByteVector.fromArray(B, x, i + STRIDE + 1));
            least = least.min(s.max(centre).sub(s.min(centre)).add(zeroLast));
            least.add((byte) 1)
                    .min(ceiling)
                    .max(ByteVector.fromArray(B, differences, i))
                    .intoArray(differences, i);
        }
    }

    /** Most flags are 0 or 1, and only choose. A vector with one in between is widened to words. */
    @Override
    public void cancel(byte[] x, byte[] median, byte[] differences, byte[] y, Detector detector, int from, int to) {
        byte t1 = signed(detector.t1());
        byte t2 = signed(detector.t2());
        for (int i = from; i < to; i += B.length()) {
            ByteVector m = ByteVector.fromArray(B, differences, i);
            VectorMask<Byte> flagged = m.compare(VectorOperators.GT, t1);
            if (flagged.and(m.lt(t2)).anyTrue()) {
                cancelInWords(x, median, differences, y, detector, i, i + B.length());
            } else {
                ByteVector.fromArray(B, x, i)
                        .blend(ByteVector.fromArray(B, median, i), flagged)
                        .intoArray(y, i);
            }
        }
    }

    private static void cancelInWords(
            byte[] x, byte[] median, byte[] differences, byte[] y, Detector detector, int from, int to) {
        short t1 = signed(detector.t1());
        short span = (short) (detector.t2() - detector.t1());
        short slope = (short) detector.slope();
        for (int i = from; i < to; i += WORDS) {
            ShortVector a =
                    (ShortVector) ByteVector.fromArray(HALF_BYTES, x, i).convertShape(VectorOperators.B2S, S, 0);
            ShortVector b =
                    (ShortVector) ByteVector.fromArray(HALF_BYTES, median, i).convertShape(VectorOperators.B2S, S, 0);
            ShortVector m = (ShortVector)
                    ByteVector.fromArray(HALF_BYTES, differences, i).convertShape(VectorOperators.B2S, S, 0);
            ShortVector f = m.sub(t1).max((short) 0).min(span).mul(slope).lanewise(VectorOperators.ASHR, FLAG_BITS);
            ShortVector step = b.and((short) 0xFF).sub(a.and((short) 0xFF)).mul(f.min((short) CERTAIN));
            ShortVector blended = step.add((short) (CERTAIN / 2))
                    .lanewise(VectorOperators.ASHR, FLAG_BITS)
                    .add(a);
            ((ByteVector) blended.convertShape(VectorOperators.S2B, HALF_BYTES, 0)).intoArray(y, i);
        }
    }

    private static byte signed(int level) {
        return (byte) (level + Byte.MIN_VALUE);
    }
}

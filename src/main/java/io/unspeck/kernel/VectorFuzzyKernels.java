package io.unspeck.kernel;

import static io.unspeck.kernel.Lanes.S;
import static io.unspeck.kernel.Lanes.WORDS;
import static io.unspeck.kernel.Tile.STRIDE;
import static io.unspeck.kernel.Tile.word;

import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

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
}

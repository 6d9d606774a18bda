package io.unspeck.kernel;

import static io.unspeck.kernel.VectorShapes.B;
import static io.unspeck.kernel.VectorShapes.F;
import static io.unspeck.kernel.VectorShapes.FLOATS;
import static io.unspeck.kernel.VectorShapes.HALF_BYTES;
import static io.unspeck.kernel.VectorShapes.HALF_WORDS;
import static io.unspeck.kernel.VectorShapes.I;
import static io.unspeck.kernel.VectorShapes.ROUNDER;
import static io.unspeck.kernel.VectorShapes.S;
import static io.unspeck.kernel.VectorShapes.WORDS;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;

/** Runs that are no whole number of vectors end with one that overlaps its predecessor: masked tails are slow. */
final class VectorSampleKernels extends SampleKernels {
    private static final short TOP_BIT = Short.MIN_VALUE;
    private static final int ROUNDER_BITS = Float.floatToIntBits(ROUNDER);

    @Override
    public void load(byte[] plane, int at, short[] tile, int to, int count, int addedBits) {
        if (count < WORDS) {
            super.load(plane, at, tile, to, count, addedBits);
            return;
        }
        short factor = (short) (1 << addedBits);
        for (int next = 0; next < count; next += WORDS) {
            int i = Math.min(next, count - WORDS);
            ShortVector wide = (ShortVector)
                    ByteVector.fromArray(HALF_BYTES, plane, at + i).convertShape(VectorOperators.B2S, S, 0);
            wide.and((short) 0xFF).mul(factor).add(TOP_BIT).intoArray(tile, to + i);
        }
    }

    @Override
    public void store(short[] tile, int at, byte[] plane, int to, int count) {
        if (count < WORDS) {
            super.store(tile, at, plane, to, count);
            return;
        }
        for (int next = 0; next < count; next += WORDS) {
            int i = Math.min(next, count - WORDS);
            ByteVector narrow = (ByteVector)
                    ShortVector.fromArray(S, tile, at + i).convertShape(VectorOperators.S2B, HALF_BYTES, 0);
            narrow.intoArray(plane, to + i);
        }
    }

    @Override
    public void flip(short[] source, int at, short[] target, int to, int count) {
        if (count < WORDS) {
            super.flip(source, at, target, to, count);
            return;
        }
        for (int next = 0; next < count; next += WORDS) {
            int i = Math.min(next, count - WORDS);
            ShortVector.fromArray(S, source, at + i).add(TOP_BIT).intoArray(target, to + i);
        }
    }

    @Override
    public void toFloats(short[] words, int at, float[] out, float scale, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            FloatVector wide = (FloatVector)
                    ShortVector.fromArray(HALF_WORDS, words, at + i - from).convertShape(VectorOperators.S2F, F, 0);
            wide.add((float) Tile.BIAS).mul(scale).intoArray(out, i);
        }
    }

    @Override
    public void toWords(float[] floats, short[] out, int at, float scale, int peak, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            IntVector rounded =
                    FloatVector.fromArray(F, floats, i).mul(scale).add(ROUNDER).reinterpretAsInts();
            IntVector word = rounded.max(ROUNDER_BITS).min(ROUNDER_BITS + peak).sub(ROUNDER_BITS + Tile.BIAS);
            ((ShortVector) word.convertShape(VectorOperators.I2S, HALF_WORDS, 0)).intoArray(out, at + i - from);
        }
    }

    @Override
    public void narrow(short[] in, int at, short[] out, int depth, int count) {
        short dropped = (short) (Short.SIZE - depth);
        short half = (short) ((1 << dropped) / 2);
        for (int i = 0; i < count; i += WORDS) {
            ShortVector.fromArray(S, in, at + i)
                    .min((short) (Short.MAX_VALUE - half))
                    .add(half)
                    .lanewise(VectorOperators.ASHR, dropped)
                    .add((short) ((Tile.BIAS >> dropped) - Tile.BIAS))
                    .intoArray(out, i);
        }
    }

    @Override
    public void toCoarse(float[] floats, short[] out, int at, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            IntVector upper =
                    FloatVector.fromArray(F, floats, i).reinterpretAsInts().lanewise(VectorOperators.ASHR, 16);
            ((ShortVector) upper.convertShape(VectorOperators.I2S, HALF_WORDS, 0)).intoArray(out, at + i - from);
        }
    }

    @Override
    public void fromCoarse(short[] words, int at, float[] out, int from, int to) {
        for (int i = from; i < to; i += FLOATS) {
            IntVector wide = (IntVector)
                    ShortVector.fromArray(HALF_WORDS, words, at + i - from).convertShape(VectorOperators.S2I, I, 0);
            wide.lanewise(VectorOperators.LSHL, 16).reinterpretAsFloats().intoArray(out, i);
        }
    }

    @Override
    public int countDifferent(byte[] a, byte[] b, int from, int to) {
        int count = 0;
        int i = from;
        for (; i <= to - B.length(); i += B.length()) {
            count += B.length()
                    - ByteVector.fromArray(B, a, i)
                            .eq(ByteVector.fromArray(B, b, i))
                            .trueCount();
        }
        return count + super.countDifferent(a, b, i, to);
    }

    @Override
    public int countDifferent(short[] a, short[] b, int from, int to) {
        int count = 0;
        int i = from;
        for (; i <= to - WORDS; i += WORDS) {
            count += WORDS
                    - ShortVector.fromArray(S, a, i)
                            .eq(ShortVector.fromArray(S, b, i))
                            .trueCount();
        }
        return count + super.countDifferent(a, b, i, to);
    }
}

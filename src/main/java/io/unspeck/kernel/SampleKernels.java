package io.unspeck.kernel;

/** Moves samples between planes and tiles. These are the references; a subclass holds the vector versions. */
public class SampleKernels {
    SampleKernels() {}

    /** @param addedBits so many zero bits are put below each sample, at most 8 */
    public void load(byte[] plane, int at, short[] tile, int to, int count, int addedBits) {
        for (int i = 0; i < count; i++) {
            tile[to + i] = Tile.word((plane[at + i] & 0xFF) << addedBits);
        }
    }

    public void store(short[] tile, int at, byte[] plane, int to, int count) {
        for (int i = 0; i < count; i++) {
            plane[to + i] = (byte) Tile.sample(tile[at + i]);
        }
    }

    /** Turns unsigned samples into tile words, or back: both flip the top bit. */
    public void flip(short[] source, int at, short[] target, int to, int count) {
        for (int i = 0; i < count; i++) {
            target[to + i] = (short) (source[at + i] ^ Tile.BIAS);
        }
    }

    public final void toFloats(short[] words, float[] out, float scale, int from, int to) {
        toFloats(words, from, out, scale, from, to);
    }

    public void toFloats(short[] words, int at, float[] out, float scale, int from, int to) {
        for (int i = from; i < to; i++) {
            out[i] = Tile.sample(words[at + i - from]) * scale;
        }
    }

    public final void toWords(float[] floats, short[] out, float scale, int peak, int from, int to) {
        toWords(floats, out, from, scale, peak, from, to);
    }

    /** Scales, rounds to the nearest sample, and clamps to {@code [0, peak]}. */
    public void toWords(float[] floats, short[] out, int at, float scale, int peak, int from, int to) {
        for (int i = from; i < to; i++) {
            out[at + i - from] = Tile.word((int) Math.max(0, Math.min(peak, Math.rint(floats[i] * scale))));
        }
    }

    /** Rounds 16-bit samples to fewer bits; {@code count} may be exceeded by less than a vector. */
    public void narrow(short[] in, int at, short[] out, int depth, int count) {
        int dropped = Short.SIZE - depth;
        for (int i = 0; i < count; i++) {
            out[i] = Tile.word(Math.min(0xFFFF, Tile.sample(in[at + i]) + (1 << dropped) / 2) >> dropped);
        }
    }

    /** Keeps the upper half of each float. */
    public void toCoarse(float[] floats, short[] out, int at, int from, int to) {
        for (int i = from; i < to; i++) {
            out[at + i - from] = (short) (Float.floatToRawIntBits(floats[i]) >> 16);
        }
    }

    public void fromCoarse(short[] words, int at, float[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            out[i] = Float.intBitsToFloat(words[at + i - from] << 16);
        }
    }

    public int countDifferent(byte[] a, byte[] b, int from, int to) {
        int count = 0;
        for (int i = from; i < to; i++) {
            count += a[i] != b[i] ? 1 : 0;
        }
        return count;
    }

    public int countDifferent(short[] a, short[] b, int from, int to) {
        int count = 0;
        for (int i = from; i < to; i++) {
            count += a[i] != b[i] ? 1 : 0;
        }
        return count;
    }
}

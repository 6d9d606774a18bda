package io.unspeck.picture;

import java.util.Arrays;
import java.util.List;

/** A rectangle of unsigned samples: bytes at 8 bits, 16-bit words above. A field of a frame is a view of its plane. */
public final class Plane {
    private static final byte[] NO_BYTES = {};
    private static final short[] NO_WORDS = {};

    private final int width;
    private final int height;
    private final int depth;
    private final int offset;
    private final int stride;
    private final byte[] bytes;
    private final short[] words;

    public Plane(int width, int height, int depth) {
        this(
                width,
                height,
                depth,
                0,
                width,
                depth == 8 ? new byte[width * height] : NO_BYTES,
                depth == 8 ? NO_WORDS : new short[width * height]);
    }

    private Plane(int width, int height, int depth, int offset, int stride, byte[] bytes, short[] words) {
        this.width = width;
        this.height = height;
        this.depth = depth;
        this.offset = offset;
        this.stride = stride;
        this.bytes = bytes;
        this.words = words;
    }

    /** A new black plane of the same size and depth. */
    public Plane blank() {
        return new Plane(width, height, depth);
    }

    /** Every other row, from row {@code parity}; it shares this plane's samples. */
    public Plane field(int parity) {
        return new Plane(width, (height + 1 - parity) / 2, depth, rowStart(parity), 2 * stride, bytes, words);
    }

    /** The rows from {@code top} on; they share this plane's samples. */
    public Plane rows(int top, int count) {
        return count == height ? this : new Plane(width, count, depth, rowStart(top), stride, bytes, words);
    }

    /** The columns from {@code left} on; they share this plane's samples. */
    public Plane columns(int left, int count) {
        return new Plane(count, height, depth, offset + left, stride, bytes, words);
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    public double area() {
        return (double) width * height;
    }

    public int depth() {
        return depth;
    }

    public int peak() {
        return (1 << depth) - 1;
    }

    /** Sample values in one grey level of the 8-bit scale. */
    public int valuesPerLevel() {
        return 1 << (depth - 8);
    }

    public boolean isDeep() {
        return depth > 8;
    }

    public byte[] bytes() {
        return bytes;
    }

    public short[] words() {
        return words;
    }

    /** Whether both have 8 bits, and keep each sample at the same index. */
    public boolean hasBytesLike(Plane other) {
        return !isDeep() && !other.isDeep() && offset == other.offset && stride == other.stride;
    }

    public int rowStart(int y) {
        return offset + y * stride;
    }

    public int get(int x, int y) {
        int at = rowStart(y) + x;
        return isDeep() ? words[at] & 0xFFFF : bytes[at] & 0xFF;
    }

    public int getMirrored(int x, int y) {
        return get(mirror(x, width), mirror(y, height));
    }

    public void set(int x, int y, int value) {
        if (isDeep()) {
            words[rowStart(y) + x] = (short) value;
        } else {
            bytes[rowStart(y) + x] = (byte) value;
        }
    }

    /** Sets a sample to the nearest value that the depth can hold. */
    public void setClamped(int x, int y, double value) {
        set(x, y, (int) Math.max(0, Math.min(peak(), value + 0.5)));
    }

    public void fill(int value) {
        for (int y = 0; y < height; y++) {
            if (isDeep()) {
                Arrays.fill(words, rowStart(y), rowStart(y) + width, (short) value);
            } else {
                Arrays.fill(bytes, rowStart(y), rowStart(y) + width, (byte) value);
            }
        }
    }

    public void copyFrom(Plane source) {
        for (int y = 0; y < height; y++) {
            copyRun(source, 0, y, width);
        }
    }

    /** Copies {@code count} samples of row {@code y} from the same place in the source, which may have fewer bits. */
    public void copyRun(Plane source, int x, int y, int count) {
        if (source.depth < depth) {
            for (int column = x; column < x + count; column++) {
                set(column, y, source.get(column, y) << (depth - source.depth));
            }
        } else if (isDeep()) {
            System.arraycopy(source.words, source.rowStart(y) + x, words, rowStart(y) + x, count);
        } else {
            System.arraycopy(source.bytes, source.rowStart(y) + x, bytes, rowStart(y) + x, count);
        }
    }

    public boolean sameSamples(Plane other) {
        for (int y = 0; y < height; y++) {
            int a = rowStart(y);
            int b = other.rowStart(y);
            boolean same = isDeep()
                    ? Arrays.equals(words, a, a + width, other.words, b, b + width)
                    : Arrays.equals(bytes, a, a + width, other.bytes, b, b + width);
            if (!same) {
                return false;
            }
        }
        return true;
    }

    /** Reflects an index into {@code [0, size)} without repeating the edge sample. */
    public static int mirror(int index, int size) {
        return index >= 0 && index < size ? index : folded(index, size);
    }

    private static int folded(int index, int size) {
        if (index > -size && index < 2 * size - 1) {
            return index < 0 ? -index : 2 * size - 2 - index;
        }
        int folded = Math.floorMod(index, Math.max(1, 2 * size - 2));
        return folded < size ? folded : 2 * size - 2 - folded;
    }

    /** Hands out sets of planes with the sizes and depth of these. */
    public static Pool<List<Plane>> poolLike(List<Plane> like) {
        return new Pool<>(() -> like.stream().map(Plane::blank).toList());
    }
}

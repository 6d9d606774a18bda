package io.unspeck.picture;

import java.util.Arrays;

/** A filter's own plane of 16-bit words. Its border lets a moved block be read without a test for the edge. */
public final class WordPlane {
    public static final int BORDER = 32;

    private final int width;
    private final int height;
    private final int stride;
    private final short[] words;

    public WordPlane(int width, int height) {
        this.width = width;
        this.height = height;
        // An odd number of cache lines keeps the rows of a block from competing for one cache set.
        this.stride = 32 * ((width + 2 * BORDER + 31) / 32 | 1);
        this.words = new short[stride * (height + 2 * BORDER + 1) + 256];
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    public int stride() {
        return stride;
    }

    public short[] words() {
        return words;
    }

    public int at(int x, int y) {
        return (y + BORDER) * stride + BORDER + x;
    }

    /** Repeats the edge of a rectangle into the part of the border that it touches, if any. */
    public void extend(int left, int top, int columns, int rows) {
        int from = left == 0 ? -BORDER : left;
        int to = left + columns == width ? width + BORDER : left + columns;
        if (from < 0) {
            repeatColumn(0, -BORDER, top, rows);
        }
        if (to > width) {
            repeatColumn(width - 1, width, top, rows);
        }
        for (int k = 1; k <= BORDER && top == 0; k++) {
            System.arraycopy(words, at(from, 0), words, at(from, -k), to - from);
        }
        for (int k = 0; k < BORDER && top + rows == height; k++) {
            System.arraycopy(words, at(from, height - 1), words, at(from, height + k), to - from);
        }
    }

    private void repeatColumn(int column, int to, int top, int rows) {
        for (int row = at(0, top), end = at(0, top + rows); row < end; row += stride) {
            Arrays.fill(words, row + to, row + to + BORDER, words[row + column]);
        }
    }

    public static Pool<WordPlane> poolLike(Plane like) {
        int width = like.width();
        int height = like.height();
        return new Pool<>(() -> new WordPlane(width, height));
    }
}

package io.unspeck.picture;

import java.util.BitSet;

/** The part of a picture that its alpha does not hide wholly. It serves for planes and fields of any size. */
public final class VisibleArea {
    public static final VisibleArea WHOLE = new VisibleArea(1, 1, new BitSet(), 1);

    private static final int CELL_PIXELS = 4;

    private final int width;
    private final int height;
    private final BitSet cellsWithHiddenPixels;
    private final double share;

    private VisibleArea(int width, int height, BitSet cellsWithHiddenPixels, double share) {
        this.width = width;
        this.height = height;
        this.cellsWithHiddenPixels = cellsWithHiddenPixels;
        this.share = share;
    }

    public static VisibleArea of(Plane alpha) {
        BitSet cells = new BitSet();
        long hidden = 0;
        for (int y = 0; y < alpha.height(); y++) {
            for (int x = 0; x < alpha.width(); x++) {
                if (alpha.get(x, y) == 0) {
                    cells.set(cellAt(x, y, alpha.width()));
                    hidden++;
                }
            }
        }
        return hidden == 0 ? WHOLE : new VisibleArea(alpha.width(), alpha.height(), cells, 1 - hidden / alpha.area());
    }

    private static int cellAt(int x, int y, int width) {
        return y / CELL_PIXELS * (width / CELL_PIXELS + 1) + x / CELL_PIXELS;
    }

    /** Of the pixels, from 0 to 1. */
    public double share() {
        return share;
    }

    public boolean isWhole() {
        return share == 1;
    }

    /** Whether a square of a plane of the given size has no hidden pixel in it or right beside it. */
    public boolean showsSquare(int left, int top, int side, int planeWidth, int planeHeight) {
        if (isWhole()) {
            return true;
        }
        int first = left * width / planeWidth;
        int last = Math.min(width, (left + side) * width / planeWidth) - 1;
        int bottom = Math.min(height, (top + side) * height / planeHeight);
        for (int y = top * height / planeHeight / CELL_PIXELS * CELL_PIXELS; y < bottom; y += CELL_PIXELS) {
            for (int cell = cellAt(first, y, width); cell <= cellAt(last, y, width); cell++) {
                if (cellsWithHiddenPixels.get(cell)) {
                    return false;
                }
            }
        }
        return true;
    }
}

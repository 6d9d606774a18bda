package io.unspeck.diagnosis;

import io.unspeck.picture.VisibleArea;

/**
 * Tests whether the marks of a shot fall evenly over the picture, by Morisita's index of dispersion: the pairs of marks
 * that share a quadrat, over the pairs that chance would put there. A channel's hits give about 1. Sparks keep to their
 * burst and light trails to their road, in one frame and from frame to frame, and give much more.
 */
public final class QuadratCounts {
    /** Chosen: the side of the squares in which the visible area is counted. */
    private static final int CELL_PIXELS = 4;

    private final int quadratWidth;
    private final int quadratHeight;
    private final int width;
    private final int height;
    private final int columns;

    /** For each quadrat: the marks' faded weights, their squares, and the pixels that were searched. */
    private final double[] marks;

    private final double[] squaredWeights;
    private final double[] searched;

    /** Sizes are in pixels. */
    public QuadratCounts(int width, int height, int quadratWidth, int quadratHeight) {
        this.quadratWidth = quadratWidth;
        this.quadratHeight = quadratHeight;
        this.width = width;
        this.height = height;
        this.columns = (width + quadratWidth - 1) / quadratWidth;
        this.marks = new double[columns * ((height + quadratHeight - 1) / quadratHeight)];
        this.squaredWeights = new double[marks.length];
        this.searched = new double[marks.length];
    }

    /** Notes that a rectangle of whole quadrats was searched for marks, as far as it is visible. */
    public void addSearch(int left, int top, int right, int bottom, VisibleArea visible) {
        for (int y = top; y < bottom; y += quadratHeight) {
            for (int x = left; x < right; x += quadratWidth) {
                searched[quadratAt(x, y)] += visiblePixels(x, y, visible);
            }
        }
    }

    private int visiblePixels(int left, int top, VisibleArea visible) {
        int right = Math.min(width, left + quadratWidth);
        int bottom = Math.min(height, top + quadratHeight);
        if (visible.isWhole()) {
            return (right - left) * (bottom - top);
        }
        int pixels = 0;
        for (int y = top; y < bottom; y += CELL_PIXELS) {
            for (int x = left; x < right; x += CELL_PIXELS) {
                pixels += visible.showsSquare(x, y, CELL_PIXELS, width, height) ? CELL_PIXELS * CELL_PIXELS : 0;
            }
        }
        return pixels;
    }

    public void addMark(int x, int y) {
        marks[quadratAt(x, y)]++;
        squaredWeights[quadratAt(x, y)]++;
    }

    private int quadratAt(int x, int y) {
        return y / quadratHeight * columns + x / quadratWidth;
    }

    public void fade(double factor) {
        for (int n = 0; n < marks.length; n++) {
            marks[n] *= factor;
            squaredWeights[n] *= factor * factor;
            searched[n] *= factor;
        }
    }

    /** The natural logarithm of the index, drawn towards 0 by one made-up pair while there are few marks. */
    public double logDispersion() {
        double pairs = 0;
        double allMarks = 0;
        double allSquaredWeights = 0;
        double allSearched = 0;
        double squaredSearched = 0;
        for (int n = 0; n < marks.length; n++) {
            pairs += (marks[n] * marks[n] - squaredWeights[n]) / 2;
            allMarks += marks[n];
            allSquaredWeights += squaredWeights[n];
            allSearched += searched[n];
            squaredSearched += searched[n] * searched[n];
        }
        double chanceOfSharing = squaredSearched / (allSearched * allSearched + 1);
        double expected = (allMarks * allMarks - allSquaredWeights) / 2 * chanceOfSharing;
        return Math.log((pairs + 1) / (expected + 1));
    }
}

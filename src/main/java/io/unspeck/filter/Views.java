package io.unspeck.filter;

import io.unspeck.api.model.View;
import io.unspeck.filter.papers.TrilateralFilter;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;

/** Draws what a filter did, for users who want to check before they trust. */
public final class Views {
    private static final int MASK_THRESHOLD_LEVELS = 2;
    private static final int DIFFERENCE_GAIN = 4;

    private Views() {}

    public static PictureFormat formatOf(View view, PictureFormat format) {
        return view == View.PAIR
                ? new PictureFormat(2 * paddedWidth(format), format.height(), format.layout())
                : format;
    }

    /** Colour samples must not straddle the seam. */
    private static int paddedWidth(PictureFormat format) {
        int step = 1 << format.layout().chromaShiftX();
        return (format.width() + step - 1) / step * step;
    }

    /**
     * @param after the result, or for {@link View#DEFECTS} the result with its grain
     * @param shown has the {@link #formatOf format of} the view
     */
    public static void draw(View view, Picture before, Picture after, Picture shown, Workers workers) {
        PixelLayout layout = before.layout();
        shown.setInterlaced(before.isInterlaced());
        for (int p = 0; p < layout.planes(); p++) {
            Plane in = before.plane(p);
            Plane out = after.plane(p);
            Plane target = shown.plane(p);
            switch (p == layout.colourPlanes() && view != View.PAIR ? View.RESULT : view) {
                case RESULT -> target.copyFrom(out);
                case PAIR -> {
                    target.columns(0, in.width()).copyFrom(in);
                    target.columns(target.width() / 2, in.width()).copyFrom(out);
                }
                case SPLIT -> {
                    target.copyFrom(out);
                    target.columns(0, in.width() / 2).copyFrom(in);
                }
                case DIFFERENCE -> drawDifference(in, out, target);
                case MASK, DEFECTS -> drawMask(layout.isChroma(p), in, out, target);
                case ROAD -> drawRoad(layout.isChroma(p), before.isInterlaced(), in, target, workers);
            }
        }
    }

    /** Adds what was made up for lost packets to a mask: the brighter, the more of a pixel was. */
    public static void addRepaired(Plane repaired, Plane mask) {
        for (int y = 0; y < mask.height(); y++) {
            for (int x = 0; x < mask.width(); x++) {
                mask.set(x, y, Math.max(mask.get(x, y), repaired.get(x, y) * mask.peak() / repaired.peak()));
            }
        }
    }

    private static void drawDifference(Plane in, Plane out, Plane target) {
        for (int y = 0; y < in.height(); y++) {
            for (int x = 0; x < in.width(); x++) {
                target.setClamped(x, y, 128 * in.valuesPerLevel() + DIFFERENCE_GAIN * (in.get(x, y) - out.get(x, y)));
            }
        }
    }

    /** A change in a colour plane shows as a tint. */
    private static void drawMask(boolean chroma, Plane in, Plane out, Plane target) {
        int unchanged = chroma ? 128 * in.valuesPerLevel() : 0;
        for (int y = 0; y < in.height(); y++) {
            for (int x = 0; x < in.width(); x++) {
                boolean changed = Math.abs(in.get(x, y) - out.get(x, y)) > MASK_THRESHOLD_LEVELS * in.valuesPerLevel();
                target.set(x, y, changed ? in.peak() : unchanged);
            }
        }
    }

    private static void drawRoad(boolean chroma, boolean interlaced, Plane in, Plane target, Workers workers) {
        if (chroma) {
            target.fill(128 * in.valuesPerLevel());
        } else if (interlaced && in.height() > 1) {
            TrilateralFilter.drawRoad(in.field(0), target.field(0), workers);
            TrilateralFilter.drawRoad(in.field(1), target.field(1), workers);
        } else {
            TrilateralFilter.drawRoad(in, target, workers);
        }
    }
}

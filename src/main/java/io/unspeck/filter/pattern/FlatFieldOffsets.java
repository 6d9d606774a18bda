package io.unspeck.filter.pattern;

import io.unspeck.filter.lasting.PictureArea;
import io.unspeck.filter.lasting.RobustStats;
import io.unspeck.filter.lasting.RowBuffers;
import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;

/**
 * Estimates the offsets of a sensor's pixels from the mean of many frames, by Lee's local Wiener filter. Where that mean is
 * flat, its finest detail is the sensor's. This needs no motion, so it serves where {@link PixelOffsets} learns nothing.
 */
final class FlatFieldOffsets {
    /** Chosen: the means reach back over about so many frames each. */
    private static final int MOST_FRAMES = 16;

    /** Chosen: detail that is finer than this blur may be the sensor's, and its strength is averaged over the next. */
    private static final double DETAIL_SIGMA_PIXELS = 1.6;

    private static final double STRENGTH_SIGMA_PIXELS = 2;

    /** Chosen: the offsets' size is measured in blocks, at the quantile below which the scene adds next to nothing. */
    private static final int BLOCK_PIXELS = 16;

    private static final double FLAT_QUANTILE = 0.3;

    /** Chosen: fainter offsets, as a variance in squared grey levels, are as likely the scene's. */
    private static final float LEAST_VARIANCE = 0.5f;

    private final Workers workers;

    /** Of the even and the odd frames. Their grain differs, so what they share is fixed. */
    private final FloatPlane[] means;

    private int frames;

    FlatFieldOffsets(Workers workers, Plane like) {
        this.workers = workers;
        this.means = new FloatPlane[] {
            new FloatPlane(like.width(), like.height()), new FloatPlane(like.width(), like.height())
        };
    }

    void add(Plane plane) {
        float[] mean = means[frames % 2].values();
        float rate = 1f / Math.min(MOST_FRAMES, frames / 2 + 1);
        int width = plane.width();
        RowBuffers.read(workers, plane, (rows, y, row) -> {
            rows.kernels().addScaled(mean, y * width, -1, row, 0, width);
            rows.kernels().addScaled(row, 0, rate, mean, y * width, (y + 1) * width);
        });
        frames++;
    }

    /**
     * The offsets that are left once the known ones are taken out, in grey levels. It needs two frames.
     *
     * @param stripes the known offsets of the columns and rows
     * @param pixels the known offsets of single pixels
     */
    FloatPlane remaining(FloatPlane stripes, FloatPlane pixels, PictureArea area) {
        float variance = fixedVariance(area);
        if (variance < LEAST_VARIANCE) {
            return pixels.blank();
        }
        FloatPlane mean = means[0].plus(1, means[1]).times(0.5).plus(-1, stripes);
        FloatPlane strength =
                detailOf(mean).map(value -> value * value).blurred(STRENGTH_SIGMA_PIXELS, STRENGTH_SIGMA_PIXELS);
        return detailOf(mean.plus(-1, pixels))
                .with(strength, (detail, all) -> detail * variance / Math.max(variance, all));
    }

    private static FloatPlane detailOf(FloatPlane plane) {
        return plane.plus(-1, plane.blurred(DETAIL_SIGMA_PIXELS, DETAIL_SIGMA_PIXELS));
    }

    /** The covariance of the two means in the diagonal Haar band, which holds no stripes and little of what a lens shows. */
    private float fixedVariance(PictureArea area) {
        int columns = area.width() / BLOCK_PIXELS;
        float[] covariances = new float[columns * (area.height() / BLOCK_PIXELS)];
        for (int block = 0; block < covariances.length; block++) {
            int left = area.left() + block % columns * BLOCK_PIXELS;
            int top = area.top() + block / columns * BLOCK_PIXELS;
            for (int y = top; y < top + BLOCK_PIXELS; y += 2) {
                for (int x = left; x < left + BLOCK_PIXELS; x += 2) {
                    covariances[block] +=
                            diagonal(means[0], x, y) * diagonal(means[1], x, y) * 4 / (BLOCK_PIXELS * BLOCK_PIXELS);
                }
            }
        }
        return RobustStats.quantile(covariances, covariances.length, FLAT_QUANTILE);
    }

    private static float diagonal(FloatPlane plane, int x, int y) {
        float[] values = plane.values();
        int i = y * plane.width() + x;
        return (values[i] - values[i + 1] - values[i + plane.width()] + values[i + plane.width() + 1]) / 2;
    }
}

package io.unspeck.filter.papers;

import io.unspeck.diagnosis.Peaks;
import io.unspeck.kernel.Kernels;
import io.unspeck.kernel.SwitchingKernels;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Worker;
import java.util.Arrays;

/** Tells salt and pepper from areas that really are black or white: there, one of the two far outnumbers its share. */
public final class GoodPixels {
    /** The rows beyond its range that {@link #mark} reads. */
    public static final int REACH = 3;

    /**
     * Chosen. An area is really black or white if it lies this many standard deviations from the noise's own mix of the
     * two.
     */
    private static final double SIGNIFICANT_DEVIATIONS = 4.3;

    private final SwitchingKernels.Levels levels;
    private final float[] box;

    public GoodPixels(Peaks peaks, Plane plane) {
        int radius = peaks.density() < 0.25 ? 2 : REACH;
        int side = 2 * radius + 1;
        box = new float[radius + 1];
        Arrays.fill(box, 1f / side);
        double mean = peaks.high().density() - peaks.low().density();
        // The pixel itself is one vote, and a count this small has a longer tail than a Gaussian.
        double margin = SIGNIFICANT_DEVIATIONS * Math.sqrt(peaks.density() - mean * mean) / side + 1.5 / (side * side);
        levels = new SwitchingKernels.Levels(
                level(peaks.low(), plane), level(peaks.high(), plane), (float) (mean - margin), (float)
                        (mean + margin));
    }

    private static float level(Peaks.Peak peak, Plane plane) {
        return peak.isPresent() ? (float) peak.value() / plane.valuesPerLevel() : Float.NaN;
    }

    /** Sets {@code good} to 1 or 0 over the tile and {@code margin} rows around it, and {@code polarity} (1 for salt, -1 for pepper, else 0) a little further. */
    public void mark(Worker worker, float[] picture, float[] good, float[] polarity, float[] scratch, int margin) {
        Kernels kernels = worker.kernels();
        int from = worker.from(margin);
        int to = worker.to(margin);
        kernels.switching().polarity(picture, polarity, levels, worker.from(margin + REACH), worker.to(margin + REACH));
        kernels.blur().blur(polarity, good, scratch, box, from, to);
        kernels.switching().classify(picture, good, good, levels, from, to);
    }
}

package io.unspeck.filter.grain;

import io.unspeck.diagnosis.Grain;
import io.unspeck.filter.motion.ReferencePlane;
import io.unspeck.picture.VisibleArea;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/**
 * Keeps a running estimate of one plane's grain. It averages the estimates of single frames, and starts again when the
 * grain changes suddenly.
 */
final class GrainTracker {
    /** Chosen: how many squares of 16x16 pixels the first estimate samples, and how many each later one does. */
    private static final int FIRST_SQUARES = 1024;

    private static final int SQUARES = 256;

    /** Chosen. A new estimate has at least this weight in the running mean. */
    private static final double LEAST_ESTIMATE_WEIGHT = 0.2;

    /** Chosen. A variance that changes by this factor is new grain, and not chance. */
    private static final double SUDDEN_VARIANCE_RATIO = 2.5;

    /** Chosen. The estimate has settled once there are so many, and the last had its variance to within this factor. */
    private static final int SETTLED_ESTIMATES = 8;

    private static final double SETTLED_VARIANCE_RATIO = 1.15;

    private final BlockSampler sampler;
    private Grain grain = Grain.NONE;
    private int estimates;
    private boolean unsure;
    private boolean settled;

    GrainTracker(Workers workers) {
        this.sampler = new BlockSampler(workers);
    }

    Grain grain() {
        return grain;
    }

    /** Whether the last measurement was discarded as a likely cut, so that another is due. */
    boolean isUnsure() {
        return unsure;
    }

    /** Whether the last measurement only confirmed the estimate. */
    boolean isSettled() {
        return settled;
    }

    /** Whether the grain was told from a single picture, where texture can pass for it. */
    boolean isFromOnePicture() {
        return estimates == 0;
    }

    /**
     * Estimates the grain against the first of the other frames that shows the same scene and no sudden rise in noise.
     * A cut looks like a rise, but only once, so a rise that is seen twice is believed.
     */
    void measure(WordPlane own, BrightnessMap brightness, VisibleArea visible, List<Supplier<ReferencePlane>> others) {
        int squares = estimates == 0 ? FIRST_SQUARES : SQUARES;
        List<Grain> suspect = new ArrayList<>();
        for (Supplier<ReferencePlane> other : others) {
            SampledBlocks pairs = sampler.sample(own, brightness, visible, other.get(), squares);
            Grain now = NoiseSpectrumEstimator.of(pairs, true);
            if (!NoiseSpectrumEstimator.spansACut(pairs)
                    && (estimates == 0 || !exceeds(now, grain, Math.sqrt(SUDDEN_VARIANCE_RATIO)))) {
                take(now);
                return;
            }
            suspect.add(now);
        }
        if (suspect.size() + (unsure ? 1 : 0) >= 2) {
            take(Collections.min(suspect, Comparator.comparingDouble(Grain::sigma)));
            return;
        }
        unsure = !suspect.isEmpty();
        if (estimates == 0) {
            grain = NoiseSpectrumEstimator.of(sampler.sample(own, brightness, visible, null, squares), false);
        }
    }

    void limit(double mostSigma) {
        grain = grain.sigma() > mostSigma ? Grain.white(mostSigma) : grain;
    }

    private void take(Grain now) {
        estimates = exceeds(now, grain, SUDDEN_VARIANCE_RATIO) || exceeds(grain, now, SUDDEN_VARIANCE_RATIO)
                ? 1
                : estimates + 1;
        settled = estimates >= SETTLED_ESTIMATES
                && !exceeds(now, grain, SETTLED_VARIANCE_RATIO)
                && !exceeds(grain, now, SETTLED_VARIANCE_RATIO);
        grain = grain.towards(now, Math.max(LEAST_ESTIMATE_WEIGHT, 1.0 / estimates));
        unsure = false;
    }

    private static boolean exceeds(Grain a, Grain b, double factor) {
        return a.sigma() * a.sigma() + 1 > factor * (b.sigma() * b.sigma() + 1);
    }
}

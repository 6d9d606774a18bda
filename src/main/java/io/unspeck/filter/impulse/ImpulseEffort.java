package io.unspeck.filter.impulse;

import io.unspeck.api.model.Preset;

/**
 * How much work a preset spends on the impulses of a picture. The plans are chosen.
 *
 * @param spatialRounds how often each pixel is classified for the {@link SpatialEstimate}
 * @param passes how many {@link RefinementPass}es follow
 * @param rounds how often each pixel is classified in one pass
 * @param spatialShapes see {@link PredictorFeatures}
 * @param thorough whether the fit uses shapes in the aligned pictures too, and counts every row and not every other
 */
record ImpulseEffort(int spatialRounds, int passes, int rounds, int spatialShapes, boolean thorough) {
    /** Chosen: from this share of the pixels on, the spatial estimate is too poor for one pass to mend. */
    private static final double DENSE_SHARE = 0.35;

    /** Chosen: under more grain than this, in grey levels, a finer search finds no more impulses. */
    private static final double GRAINY_SIGMA = 7;

    private static final ImpulseEffort LIVE = new ImpulseEffort(0, 1, 2, 0, false);
    private static final ImpulseEffort LIVE_DENSE = new ImpulseEffort(2, 1, 4, PredictorFeatures.NEAR_SHAPES, false);
    private static final ImpulseEffort DEFAULT = new ImpulseEffort(1, 1, 3, PredictorFeatures.NEAR_SHAPES, false);
    private static final ImpulseEffort DEFAULT_GRAINY =
            new ImpulseEffort(0, 1, 2, PredictorFeatures.NEAR_SHAPES, false);
    private static final ImpulseEffort DEFAULT_DENSE = new ImpulseEffort(2, 2, 3, PredictorFeatures.NEAR_SHAPES, true);
    private static final ImpulseEffort BEST = new ImpulseEffort(1, 3, 3, PredictorFeatures.ALL_SHAPES, true);
    private static final ImpulseEffort BEST_BRIEFLY = new ImpulseEffort(1, 2, 3, PredictorFeatures.ALL_SHAPES, true);
    private static final ImpulseEffort BEST_DENSE = new ImpulseEffort(2, 3, 5, PredictorFeatures.NEAR_SHAPES, true);

    /** @param alone whether the picture has no neighbours in time, from which further passes could learn */
    static ImpulseEffort of(Preset preset, Impulses impulses, boolean alone) {
        boolean dense = impulses.density() > DENSE_SHARE;
        boolean grainy = impulses.sigma() > GRAINY_SIGMA;
        return switch (preset) {
            case LIVE -> dense ? LIVE_DENSE : LIVE;
            case DEFAULT -> dense ? DEFAULT_DENSE : grainy ? DEFAULT_GRAINY : DEFAULT;
            case BEST -> dense ? BEST_DENSE : (alone || grainy) ? BEST_BRIEFLY : BEST;
        };
    }
}

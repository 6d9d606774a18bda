package io.unspeck.filter.impulse;

import io.unspeck.api.model.Preset;

/**
 * What a preset spends on the impulses of a picture.
 *
 * @param sweeps how often the picture is predicted from its neighbours in time
 * @param rounds how often each pixel is judged in one sweep
 * @param shapes see {@link PredictorFeatures}
 * @param thorough whether the fit has echoes and counts every row, and not every other
 */
record ImpulseEffort(int guessRounds, int sweeps, int rounds, int shapes, boolean thorough) {
    /** From this density on, the first guess is too poor for one sweep to mend. */
    private static final double DENSE = 0.35;

    /** Under more grain than this, a finer search for impulses finds no more of them. */
    private static final double GRAINY = 7;

    private static final ImpulseEffort LIVE = new ImpulseEffort(0, 1, 2, 0, false);
    private static final ImpulseEffort LIVE_DENSE = new ImpulseEffort(2, 1, 4, PredictorFeatures.NEAR, false);
    private static final ImpulseEffort DEFAULT = new ImpulseEffort(1, 1, 3, PredictorFeatures.NEAR, false);
    private static final ImpulseEffort DEFAULT_GRAINY = new ImpulseEffort(0, 1, 2, PredictorFeatures.NEAR, false);
    private static final ImpulseEffort DEFAULT_DENSE = new ImpulseEffort(2, 2, 3, PredictorFeatures.NEAR, true);
    private static final ImpulseEffort BEST = new ImpulseEffort(1, 3, 3, PredictorFeatures.NEAR_AND_FAR, true);
    private static final ImpulseEffort BEST_BRIEFLY = new ImpulseEffort(1, 2, 3, PredictorFeatures.NEAR_AND_FAR, true);
    private static final ImpulseEffort BEST_DENSE = new ImpulseEffort(2, 3, 5, PredictorFeatures.NEAR, true);

    /** @param alone whether the picture has no neighbours in time, from which further sweeps could learn */
    static ImpulseEffort of(Preset preset, Impulses impulses, boolean alone) {
        boolean dense = impulses.density() > DENSE;
        boolean grainy = impulses.sigma() > GRAINY;
        return switch (preset) {
            case LIVE -> dense ? LIVE_DENSE : LIVE;
            case DEFAULT -> dense ? DEFAULT_DENSE : grainy ? DEFAULT_GRAINY : DEFAULT;
            case BEST -> dense ? BEST_DENSE : (alone || grainy) ? BEST_BRIEFLY : BEST;
        };
    }
}

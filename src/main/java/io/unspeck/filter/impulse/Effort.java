package io.unspeck.filter.impulse;

import io.unspeck.api.model.Preset;

/**
 * What a preset spends on the impulses of a picture.
 *
 * @param sweeps how often the picture is predicted from its neighbours in time
 * @param rounds how often each pixel is judged in one sweep
 * @param shapes see {@link Model}
 * @param thorough whether the fit has echoes and counts every row, and not every other
 */
record Effort(int guessRounds, int sweeps, int rounds, int shapes, boolean thorough) {
    /** From this density on, the first guess is too poor for one sweep to mend. */
    private static final double DENSE = 0.35;

    /** Under more grain than this, a finer search for impulses finds no more of them. */
    private static final double GRAINY = 7;

    private static final Effort LIVE = new Effort(0, 1, 2, 0, false);
    private static final Effort LIVE_DENSE = new Effort(2, 1, 4, Model.NEAR, false);
    private static final Effort DEFAULT = new Effort(1, 1, 3, Model.NEAR, false);
    private static final Effort DEFAULT_GRAINY = new Effort(0, 1, 2, Model.NEAR, false);
    private static final Effort DEFAULT_DENSE = new Effort(2, 2, 3, Model.NEAR, true);
    private static final Effort BEST = new Effort(1, 3, 3, Model.NEAR_AND_FAR, true);
    private static final Effort BEST_BRIEFLY = new Effort(1, 2, 3, Model.NEAR_AND_FAR, true);
    private static final Effort BEST_DENSE = new Effort(2, 3, 5, Model.NEAR, true);

    /** @param alone whether the picture has no neighbours in time, from which further sweeps could learn */
    static Effort of(Preset preset, Impulses impulses, boolean alone) {
        boolean dense = impulses.density() > DENSE;
        boolean grainy = impulses.sigma() > GRAINY;
        return switch (preset) {
            case LIVE -> dense ? LIVE_DENSE : LIVE;
            case DEFAULT -> dense ? DEFAULT_DENSE : grainy ? DEFAULT_GRAINY : DEFAULT;
            case BEST -> dense ? BEST_DENSE : (alone || grainy) ? BEST_BRIEFLY : BEST;
        };
    }
}

package io.unspeck.filter.auto;

import io.unspeck.api.model.Preset;

/**
 * What a preset spends on a picture.
 *
 * @param sweeps how often the picture is predicted from its neighbours in time
 * @param rounds how often each pixel is judged in one sweep
 * @param shapes see {@link Model}, as for {@code echoes}
 * @param rowStep only every so many rows count in a fit
 * @param future over how many later pictures grain is averaged
 * @param shrinkStep the rows between the blocks in which grain is shrunk
 * @param wiener whether that is done twice, the first result guiding the second
 */
record Effort(
        int guessRounds,
        int sweeps,
        int rounds,
        int shapes,
        int echoes,
        int rowStep,
        int future,
        int shrinkStep,
        boolean wiener) {
    /** From this density on, the first guess is too poor for one sweep to mend. */
    private static final double DENSE = 0.35;

    private static final double GRAINY = 7;

    static int lookahead(Preset preset) {
        return switch (preset) {
            case LIVE -> 0;
            case DEFAULT -> 2;
            case BEST -> 4;
        };
    }

    /** @param alone whether the picture has no neighbours in time, so that there is time to spare */
    static Effort of(Preset preset, Diagnosis diagnosis, boolean alone) {
        boolean hard = diagnosis.density() > DENSE;
        // Under heavy grain, a finer search for impulses finds no more of them.
        boolean grainy = diagnosis.sigma() > GRAINY;
        return switch (alone && preset == Preset.DEFAULT ? Preset.BEST : preset) {
            case LIVE ->
                hard ? new Effort(2, 1, 4, Model.NEAR, 0, 2, 0, 4, false) : new Effort(0, 1, 2, 0, 0, 2, 0, 4, false);
            case DEFAULT ->
                hard
                        ? new Effort(2, 2, 3, Model.NEAR, Model.NEAR, 1, 1, 4, false)
                        : new Effort(grainy ? 0 : 1, 1, grainy ? 2 : 3, Model.NEAR, 0, 2, 1, 4, false);
            case BEST ->
                hard
                        ? new Effort(2, 3, 5, Model.NEAR, Model.NEAR, 1, 3, 2, true)
                        : new Effort(
                                1, alone || grainy ? 2 : 3, 3, Model.NEAR_AND_FAR, Model.NEAR_AND_FAR, 1, 3, 2, true);
        };
    }
}

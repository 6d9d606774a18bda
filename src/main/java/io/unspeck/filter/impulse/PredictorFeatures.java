package io.unspeck.filter.impulse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The features from which a sweep predicts: shapes in the picture itself, then the detail of each aligned picture, then
 * echoes of the same shapes in those.
 *
 * @param shapes 0, the 3 near ones, or those and the 2 far ones
 * @param echoes 0, or as many as there are shapes
 * @param bulge the fixed part of the first shape's weight
 */
record PredictorFeatures(int shapes, int neighbours, int echoes, float bulge, List<LocalLeastSquares.Prior> priors) {
    static final int NEAR = 3;
    static final int NEAR_AND_FAR = 5;

    /** How many pixels' worth of evidence the usual weights have. */
    private static final float NEAR_STRENGTH = 11;

    private static final float FAR_STRENGTH = 30;
    private static final float DETAIL_STRENGTH = 8;
    private static final float ECHO_STRENGTH = 0.26f;

    private static final float USUAL_BULGE = 0.1f;
    private static final float BULGE_WITHOUT_A_FIT = 0.5f;
    private static final float USUAL_FAR_BULGE = 0.1f;
    private static final float USUAL_DETAIL = 0.57f;

    /** Grain makes a prediction softer, and dense impulses leave a fit less to go on. */
    static PredictorFeatures of(ImpulseEffort effort, Impulses impulses, int neighbours) {
        float density = (float) impulses.density();
        float caution = 1 + 5 * density * density;
        float sharpness = 1 / (1 + 0.4f * (float) impulses.sigma());
        float detail = USUAL_DETAIL / (1 + 0.1f * (float) impulses.sigma());
        LocalLeastSquares.Prior near = new LocalLeastSquares.Prior(0, NEAR_STRENGTH * caution);
        List<LocalLeastSquares.Prior> shapes = List.of(
                near,
                near,
                near,
                new LocalLeastSquares.Prior(USUAL_FAR_BULGE * sharpness, FAR_STRENGTH * caution),
                new LocalLeastSquares.Prior(0, FAR_STRENGTH * caution));
        List<LocalLeastSquares.Prior> priors = new ArrayList<>(shapes.subList(0, effort.shapes()));
        priors.addAll(Collections.nCopies(neighbours, new LocalLeastSquares.Prior(detail, DETAIL_STRENGTH * caution)));
        int echoes = neighbours > 0 && effort.thorough() ? effort.shapes() : 0;
        for (LocalLeastSquares.Prior shape : shapes.subList(0, echoes)) {
            priors.add(new LocalLeastSquares.Prior(
                    -shape.usual() * detail, shape.strength() * neighbours * neighbours * ECHO_STRENGTH));
        }
        float bulge = (effort.shapes() == 0 ? BULGE_WITHOUT_A_FIT : USUAL_BULGE) * sharpness / (1 + density);
        return new PredictorFeatures(effort.shapes(), neighbours, echoes, bulge, priors);
    }
}

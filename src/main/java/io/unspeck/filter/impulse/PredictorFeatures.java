package io.unspeck.filter.impulse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The features from which a pixel is predicted: shapes in the picture itself, then the detail of each aligned picture,
 * then the same shapes in those. A shape is a difference between neighbours, such as the curvature, which is the four
 * sides against the four corners.
 *
 * @param spatialShapes 0, the 3 near ones, or those and the 2 far ones
 * @param alignedShapes 0, or as many as there are spatial ones
 * @param curvature the fixed part of the first shape's weight
 */
record PredictorFeatures(
        int spatialShapes, int neighbours, int alignedShapes, float curvature, List<LocalLeastSquares.Prior> priors) {
    static final int NEAR_SHAPES = 3;
    static final int ALL_SHAPES = 5;

    /** Chosen: how many pixels' worth of evidence the prior of each kind of feature has. */
    private static final float NEAR_STRENGTH = 11;

    private static final float FAR_STRENGTH = 30;
    private static final float DETAIL_STRENGTH = 8;
    private static final float ALIGNED_SHAPE_STRENGTH_RATIO = 0.26f;

    /** Chosen: the weights that features get where the pixels say nothing. */
    private static final float USUAL_CURVATURE = 0.1f;

    private static final float CURVATURE_WITHOUT_A_FIT = 0.5f;
    private static final float USUAL_FAR_CURVATURE = 0.1f;
    private static final float USUAL_DETAIL = 0.57f;

    /** Grain makes a prediction softer, and dense impulses leave a fit less to go on. */
    static PredictorFeatures of(ImpulseEffort effort, Impulses impulses, int neighbours) {
        float density = (float) impulses.density();
        float caution = 1 + 5 * density * density;
        float sharpness = 1 / (1 + 0.4f * (float) impulses.sigma());
        float detail = USUAL_DETAIL / (1 + 0.1f * (float) impulses.sigma());
        LocalLeastSquares.Prior near = new LocalLeastSquares.Prior(0, NEAR_STRENGTH * caution);
        List<LocalLeastSquares.Prior> spatialShapes = List.of(
                near,
                near,
                near,
                new LocalLeastSquares.Prior(USUAL_FAR_CURVATURE * sharpness, FAR_STRENGTH * caution),
                new LocalLeastSquares.Prior(0, FAR_STRENGTH * caution));
        List<LocalLeastSquares.Prior> priors = new ArrayList<>(spatialShapes.subList(0, effort.spatialShapes()));
        priors.addAll(Collections.nCopies(neighbours, new LocalLeastSquares.Prior(detail, DETAIL_STRENGTH * caution)));
        int alignedShapes = neighbours > 0 && effort.thorough() ? effort.spatialShapes() : 0;
        for (LocalLeastSquares.Prior shape : spatialShapes.subList(0, alignedShapes)) {
            priors.add(new LocalLeastSquares.Prior(
                    -shape.usual() * detail,
                    shape.strength() * neighbours * neighbours * ALIGNED_SHAPE_STRENGTH_RATIO));
        }
        float curvature =
                (effort.spatialShapes() == 0 ? CURVATURE_WITHOUT_A_FIT : USUAL_CURVATURE) * sharpness / (1 + density);
        return new PredictorFeatures(effort.spatialShapes(), neighbours, alignedShapes, curvature, priors);
    }
}

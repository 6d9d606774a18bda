package io.unspeck.filter.scratch;

import io.unspeck.filter.lasting.RobustStats;

/**
 * Measures how a line trembles: the part of its acceleration that the scene beside it does not share. Things with mass move
 * smoothly, even when they are near and pass the scene. Distances are in pixels of a picture of the usual width.
 */
final class Tremor {

    /** Chosen: fewer accelerations than this tell nothing. */
    private static final int LEAST_MEASUREMENTS = 3;

    /** Chosen: the error of any acceleration, and what grain adds to that of a line with a contrast of one grey level. */
    private static final float LEAST_ERROR_PIXELS = 0.12f;

    private static final float GRAIN_ERROR_PIXELS = 3;

    /** Chosen: the place of a moving line is drawn towards whole pixels, which looks like this much acceleration. */
    private static final float MOST_ROUNDING_PIXELS = 0.25f;

    /** Chosen: the scene's acceleration beside a line may be off by this share. */
    private static final float SCENE_ERROR_SHARE = 0.3f;

    private int lastSighting = -1;
    private float lastStep;
    private float lastLeftStep;
    private float lastRightStep;
    private int measurements;
    private float weight;
    private float unsharedSum;
    private float sceneSum;
    private float stepSum;

    /** Notes the steps to the right, of the line and of the scene on its two sides, that led to a sighting. */
    void add(int sighting, float step, float leftStep, float rightStep) {
        if (sighting == lastSighting + 1) {
            float own = step - lastStep;
            float least = Math.min(0, Math.min(leftStep - lastLeftStep, rightStep - lastRightStep));
            float most = Math.max(0, Math.max(leftStep - lastLeftStep, rightStep - lastRightStep));
            measurements++;
            weight = LineTrack.MEMORY * weight + 1;
            unsharedSum = LineTrack.MEMORY * unsharedSum + Math.abs(own - RobustStats.clamp(own, least, most));
            sceneSum = LineTrack.MEMORY * sceneSum + Math.max(most, -least);
            stepSum = LineTrack.MEMORY * stepSum + step;
        }
        lastSighting = sighting;
        lastStep = step;
        lastLeftStep = leftStep;
        lastRightStep = rightStep;
    }

    /**
     * The tremor as a multiple of what errors of measurement make.
     *
     * @param contrast of the line, in grey levels
     */
    float timesErrors(float contrast) {
        float errors = weight * (LEAST_ERROR_PIXELS + GRAIN_ERROR_PIXELS / contrast)
                + Math.min(weight * MOST_ROUNDING_PIXELS, Math.abs(stepSum))
                + SCENE_ERROR_SHARE * sceneSum;
        return measurements < LEAST_MEASUREMENTS ? 0 : unsharedSum / errors;
    }
}

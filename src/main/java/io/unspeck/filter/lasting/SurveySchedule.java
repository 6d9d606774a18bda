package io.unspeck.filter.lasting;

import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.Diagnosis;

/**
 * Says in which frames a detector looks: a few at the start of a shot and then one now and then, or all once there is a
 * sign of the damage. That is why clean video pays next to nothing for the detectors.
 */
public final class SurveySchedule {
    /** Chosen: faults of a tape or a camera seldom set in within a shot, and are found at most so many frames late. */
    private static final int USUAL_INTERVAL_FRAMES = 48;

    /** Chosen: some tests need two frames, and some a scene that has moved, so a shot's first frames get more looks. */
    private static final int OPENING_FRAMES = 2;

    private static final int EARLY_LOOK_FRAME = 4;
    private static final int SECOND_EARLY_LOOK_FRAME = 14;

    private final int intervalFrames;
    private int framesIntoShot;

    public SurveySchedule() {
        this(USUAL_INTERVAL_FRAMES);
    }

    public SurveySchedule(int intervalFrames) {
        this.intervalFrames = intervalFrames;
    }

    /** To be asked once for each frame, before its evidence is weighed. */
    public boolean isDue(Diagnosis diagnosis, DamageKind kind) {
        framesIntoShot = diagnosis.startsShot() ? 0 : framesIntoShot + 1;
        return framesIntoShot < OPENING_FRAMES
                || framesIntoShot == EARLY_LOOK_FRAME
                || framesIntoShot == SECOND_EARLY_LOOK_FRAME
                || framesIntoShot % intervalFrames == 0
                || diagnosis.logOdds(kind) > Diagnosis.PRIOR_LOG_ODDS;
    }
}

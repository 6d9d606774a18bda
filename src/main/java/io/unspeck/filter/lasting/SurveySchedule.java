package io.unspeck.filter.lasting;

import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.Diagnosis;

/** Says when a detector looks. Damage that lasts need not be looked for in every frame, until there is a sign of it. */
public final class SurveySchedule {
    /** Chosen: damage that sets in within a shot is found at most this many frames late. */
    private static final int INTERVAL_FRAMES = 16;

    /** Chosen: the first frames of a shot are all looked at, since some tests need two. */
    private static final int OPENING_FRAMES = 2;

    private int framesIntoShot;

    /** To be asked once for each frame, before its evidence is weighed. */
    public boolean isDue(Diagnosis diagnosis, DamageKind kind) {
        framesIntoShot = diagnosis.startsShot() ? 0 : framesIntoShot + 1;
        return framesIntoShot < OPENING_FRAMES
                || framesIntoShot % INTERVAL_FRAMES == 0
                || diagnosis.logOdds(kind) > Diagnosis.PRIOR_LOG_ODDS;
    }
}

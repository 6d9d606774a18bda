package io.unspeck.filter.defect;

import io.unspeck.diagnosis.Diagnosis;

/**
 * Decides which frames of a stream are probed for defects, by exponential back-off. A probe costs more than all else that
 * is done to a clean frame, so it is put off while the answer keeps coming out the same. A cut ends a pause, and so do
 * spikes far beyond those that have proved harmless. The constants are chosen, and only save time.
 */
final class ProbeSchedule {
    /** Each probe that finds the shot clean makes the next pause this many times as long. */
    private static final int PAUSE_GROWTH = 3;

    private static final int LONGEST_PAUSE_FRAMES = 120;

    /** A probe that raises the log odds by this much may be on to something, and is followed up at once. */
    private static final double PROMISING_RISE_LOG_ODDS = 0.5;

    /** A pause ends at this many times the novelty that has proved harmless, which fades by the second factor. */
    private static final double WAKING_NOVELTY_FACTOR = 2;

    private static final double HARMLESS_FADE_PER_FRAME = 0.99;

    /** From these log odds on, the damage is beyond doubt, and is looked for again only after so many frames. */
    private static final double SETTLED_LOG_ODDS = 6;

    private static final int PAUSE_FRAMES_IF_SETTLED = 24;

    /** Once so many recent frames had marks, one more changes little, and the probes pause for so many frames. */
    private static final double ENOUGH_FRAMES_WITH_MARKS = 5;

    private static final int SHORT_PAUSE_FRAMES = 7;

    /** During a pause amid dense impulses, the spikes of one frame in so many are measured. */
    private static final int FRAMES_A_LOOK_AMID_IMPULSES = 4;

    private int pauseFrames;
    private int nextCleanPauseFrames;
    private double harmlessNovelty;
    private boolean pausedAsClean;

    void startShot() {
        pauseFrames = 0;
    }

    /**
     * Whether the next frame's spikes could make it due. If not, they need not be measured.
     *
     * @param amidDenseImpulses whether the frames around are full of impulses, so that spikes say little
     */
    boolean heedsSpikes(boolean amidDenseImpulses) {
        return pauseFrames == 0
                || (pausedAsClean && (!amidDenseImpulses || pauseFrames % FRAMES_A_LOOK_AMID_IMPULSES == 0));
    }

    /** Moves on by a frame, and says whether that is to be probed. */
    boolean isDue(double novelty) {
        harmlessNovelty *= HARMLESS_FADE_PER_FRAME;
        boolean woken = pausedAsClean && novelty > WAKING_NOVELTY_FACTOR * Math.max(1, harmlessNovelty);
        if (pauseFrames == 0 || woken) {
            return true;
        }
        pauseFrames--;
        return false;
    }

    /**
     * Plans the next probe from what this one has found.
     *
     * @param rise of the log odds since the shot's last probe
     * @param marked whether this probe found marks
     */
    void plan(double logOdds, double rise, boolean marked, double framesWithMarks, double novelty) {
        double doubtful = marked ? Diagnosis.UNSURE_LOG_ODDS : Diagnosis.REPAIR_LOG_ODDS;
        pausedAsClean = logOdds < doubtful && rise < PROMISING_RISE_LOG_ODDS;
        if (pausedAsClean) {
            harmlessNovelty = Math.max(harmlessNovelty, novelty);
            pauseFrames = nextCleanPauseFrames;
            nextCleanPauseFrames = Math.min(LONGEST_PAUSE_FRAMES, PAUSE_GROWTH * (nextCleanPauseFrames + 1) - 1);
            return;
        }
        if (logOdds >= Diagnosis.REPAIR_LOG_ODDS) {
            nextCleanPauseFrames = 0;
            harmlessNovelty = 0;
        }
        pauseFrames = logOdds >= SETTLED_LOG_ODDS
                ? PAUSE_FRAMES_IF_SETTLED
                : framesWithMarks > ENOUGH_FRAMES_WITH_MARKS ? SHORT_PAUSE_FRAMES : 0;
    }
}

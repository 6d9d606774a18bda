package io.unspeck.pipeline;

import io.unspeck.filter.step.LiveEffort;
import java.util.Arrays;

/**
 * Lowers the filter's effort when it takes nearly all of the time between live frames, and raises it when there is room.
 * Each raise that has to be taken back doubles the wait before the next, as in a network's exponential back-off, so the
 * picture does not pump between two levels.
 */
final class EffortGovernor {
    private static final LiveEffort[] LEVELS = LiveEffort.values();

    /** Shares of the time between frames; chosen. The rest of it lets the filter catch up with frames that wait. */
    private static final double OVERLOADED = 0.88;

    private static final double ROOMY = 0.65;

    /** The load is the median over so many frames, so that a single slow frame changes nothing. */
    private static final int FRAMES_A_READING = 7;

    private static final double SHORTEST_WAIT_SECONDS = 2;
    private static final double LONGEST_WAIT_SECONDS = 128;

    private final double[] loads = new double[FRAMES_A_READING];
    private int count;
    private int level;
    private double waitSeconds = SHORTEST_WAIT_SECONDS;
    private double roomySeconds;
    private double secondsSinceRaise = Double.POSITIVE_INFINITY;

    LiveEffort effort() {
        return LEVELS[level];
    }

    /** @param frameSeconds the time from one frame of the input to the next */
    void frameTook(double filterSeconds, double frameSeconds) {
        secondsSinceRaise += frameSeconds;
        loads[count++] = filterSeconds / frameSeconds;
        if (count < loads.length) {
            return;
        }
        count = 0;
        Arrays.sort(loads);
        double load = loads[loads.length / 2];
        roomySeconds = load < ROOMY ? roomySeconds + loads.length * frameSeconds : 0;
        if (load > OVERLOADED && level < LEVELS.length - 1) {
            level++;
            if (secondsSinceRaise < 2 * waitSeconds) {
                waitSeconds = Math.min(LONGEST_WAIT_SECONDS, 2 * waitSeconds);
            }
            secondsSinceRaise = Double.POSITIVE_INFINITY;
        } else if (roomySeconds >= waitSeconds && level > 0) {
            level--;
            roomySeconds = 0;
            secondsSinceRaise = 0;
        }
        if (Double.isFinite(secondsSinceRaise) && secondsSinceRaise > LONGEST_WAIT_SECONDS) {
            waitSeconds = SHORTEST_WAIT_SECONDS;
        }
    }
}

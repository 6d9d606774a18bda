package io.unspeck.diagnosis;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The diagnosis of a shot as it stands at one of its frames. For each kind of damage it is a sequential probability ratio
 * test with bounds (Page's CUSUM): detectors add each frame's log likelihood ratio, and steps ask whether the sum calls
 * for a repair. Evidence from frames that were surveyed ahead counts for the waiting frames of the same shot too.
 */
public final class Diagnosis {
    /** Chosen: erasing something real costs twenty times as much as missing damage, and ln 20 is 3. */
    public static final double REPAIR_LOG_ODDS = 3;

    /** Chosen: a repair that has begun goes on down to even odds, so that it does not flicker on and off. */
    private static final double GO_ON_LOG_ODDS = 0;

    /** Chosen: from a probability of one in four, damage that is left is reported with the flag that takes it. */
    public static final double UNSURE_LOG_ODDS = -1;

    /** Chosen: where the sum starts and its floor, so that damage which sets in late is found as fast as at the start. */
    public static final double PRIOR_LOG_ODDS = -4;

    /** Chosen: the ceiling of the sum, so that a repair ends soon after its damage. */
    public static final double HIGHEST_LOG_ODDS = 12;

    private final Map<DamageKind, State> states = new EnumMap<>(DamageKind.class);
    private final Map<Integer, Diagnosis> otherPlanes = new HashMap<>();
    private final boolean startsShot;
    private @Nullable Diagnosis before;
    private boolean drawn;

    private static final class State {
        /** The sum up to this frame. */
        double logOdds = PRIOR_LOG_ODDS;

        /** The highest sum from this frame to the last surveyed one of its shot. */
        double logOddsAhead = PRIOR_LOG_ODDS;

        double amount;
        boolean assessed;
        boolean decided;
        boolean repaired;
    }

    /** @param before the diagnosis of the frame before, or null at the start of a stream */
    public Diagnosis(@Nullable Diagnosis before, boolean startsShot) {
        this.before = before;
        this.startsShot = startsShot || before == null;
    }

    /** Whether this frame is the first of the stream, or the first after a cut. */
    public boolean startsShot() {
        return startsShot;
    }

    /** Notes that a computer drew this frame. Its print and rules can pass for damage, so it never {@link #weigh}s for any. */
    public void markDrawn() {
        drawn = true;
    }

    /** The diagnosis of one plane, for damage that other planes may lack. The first plane's is this one. */
    public Diagnosis ofPlane(int plane) {
        return plane == 0
                ? this
                : otherPlanes.computeIfAbsent(
                        plane, key -> new Diagnosis(before == null ? null : before.ofPlane(plane), startsShot));
    }

    private State state(DamageKind kind) {
        State state = states.get(kind);
        if (state == null) {
            state = new State();
            if (before != null) {
                State earlier = before.state(kind);
                // A tape's damage outlasts a cut, so the new shot starts at even odds, but has to show it again.
                state.logOdds = startsShot ? Math.min(GO_ON_LOG_ODDS, earlier.logOdds) : earlier.logOdds;
                state.logOddsAhead = state.logOdds;
                state.amount = earlier.amount;
            }
            states.put(kind, state);
        }
        return state;
    }

    /**
     * Adds this frame's evidence. Frames must be weighed in their order.
     *
     * @param logLikelihoodRatio the natural logarithm of how much likelier the frame is with the damage than without
     * @param amount how much of it the frame shows, in the kind's unit
     */
    public void weigh(DamageKind kind, double logLikelihoodRatio, double amount) {
        State state = state(kind);
        state.logOdds = bounded(state.logOdds + (drawn ? Math.min(0, logLikelihoodRatio) : logLikelihoodRatio));
        state.logOddsAhead = state.logOdds;
        state.amount = amount;
        passBack(kind, state);
    }

    /**
     * Enters the log odds of a detector that pools the frames of a shot by itself, as one must if they are not independent
     * witnesses. If a frame is assessed again, the higher odds count.
     */
    public void assess(DamageKind kind, double logOdds, double amount) {
        State state = state(kind);
        state.logOdds = bounded(logOdds);
        state.logOddsAhead = state.assessed ? Math.max(state.logOddsAhead, state.logOdds) : state.logOdds;
        state.assessed = true;
        state.amount = amount;
        passBack(kind, state);
    }

    private static double bounded(double logOdds) {
        return Math.max(PRIOR_LOG_ODDS, Math.min(HIGHEST_LOG_ODDS, logOdds));
    }

    /** Lets a frame's evidence count for the frames of its shot that still wait. */
    private void passBack(DamageKind kind, State state) {
        for (Diagnosis later = this; !later.startsShot && later.before != null; later = later.before) {
            State earlier = later.before.state(kind);
            if (earlier.decided || earlier.logOddsAhead >= state.logOdds) {
                break;
            }
            earlier.logOddsAhead = state.logOdds;
        }
    }

    /** The evidence up to this frame. */
    public double logOdds(DamageKind kind) {
        return state(kind).logOdds;
    }

    /**
     * Whether this frame is to be repaired. The first answer stands, and is the one that is reported.
     *
     * @param strength the user's setting: 0 never repairs, 1 is usual, 2 repairs what is unsure, and 4 always does
     */
    public boolean callsForRepair(DamageKind kind, double strength) {
        State state = state(kind);
        if (!state.decided) {
            // The odds of an assessed shot are its own, so after a damaged shot even odds are enough.
            boolean begun = (!startsShot || state.assessed) && before != null && before.state(kind).repaired;
            double lowered = (REPAIR_LOG_ODDS - UNSURE_LOG_ODDS) * Math.log(strength) / Math.log(2);
            double threshold = Math.min(HIGHEST_LOG_ODDS, (begun ? GO_ON_LOG_ODDS : REPAIR_LOG_ODDS) - lowered);
            state.repaired = strength > 0 && state.logOddsAhead >= threshold;
            state.decided = true;
        }
        return state.repaired;
    }

    /** Whether the evidence would start a repair at the usual strength. */
    public boolean isSureOf(DamageKind kind) {
        return state(kind).logOddsAhead >= REPAIR_LOG_ODDS;
    }

    /** Replaces the amount that the survey saw with what the repair measured. */
    public void setAmount(DamageKind kind, double amount) {
        state(kind).amount = amount;
    }

    /** Enters damage that is measured and needs no test, such as grain, which is removed in proportion to its amount. */
    public void enter(DamageKind kind, double amount, boolean repaired) {
        State state = state(kind);
        state.logOddsAhead = amount > 0 || repaired ? HIGHEST_LOG_ODDS : PRIOR_LOG_ODDS;
        state.amount = amount;
        state.repaired = repaired;
        state.decided = true;
    }

    /** How much of the damage a step repairs in this frame; 0 if none does, or none has decided yet. */
    public double amountRepaired(DamageKind kind) {
        State state = state(kind);
        return state.repaired ? state.amount : 0;
    }

    /** What was repaired, and what may be there and was left. */
    public List<Finding> findings() {
        List<Finding> findings = new ArrayList<>();
        states.forEach((kind, state) -> {
            if (state.repaired || state.logOddsAhead >= UNSURE_LOG_ODDS) {
                findings.add(new Finding(kind, state.amount, probabilityOf(state.logOddsAhead), state.repaired));
            }
        });
        otherPlanes.values().forEach(plane -> findings.addAll(plane.findings()));
        return Finding.strongestOfEachKind(findings);
    }

    /** Lets go of the earlier frames, once they have left the filter. */
    public void forgetEarlier() {
        if (before != null) {
            before.states.keySet().forEach(this::state);
        }
        before = null;
        otherPlanes.values().forEach(Diagnosis::forgetEarlier);
    }

    static double probabilityOf(double logOdds) {
        return 1 / (1 + Math.exp(-logOdds));
    }
}

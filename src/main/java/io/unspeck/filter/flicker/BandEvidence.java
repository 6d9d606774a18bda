package io.unspeck.filter.flicker;

import io.unspeck.filter.lasting.Phasor;
import java.util.ArrayList;
import java.util.List;

/**
 * Weighs row profiles as evidence of rolling bands: one wave down the whole picture that keeps its length and height, and
 * moves on by the same step in each frame. Blinds move with the scene, so the profiles, which follow it, do not show them.
 */
final class BandEvidence {
    /** Chosen: less than this is no band but uneven flicker. */
    static final double FEWEST_CYCLES = 0.75;

    /** Chosen: a smaller wave in the change between frames, in grey levels, is not seen. */
    private static final double LEAST_AMPLITUDE_LEVELS = 0.6;

    /** Chosen: the share of the profile's variance that the wave must explain. A square wave's first sine explains 0.8. */
    private static final double LEAST_EXPLAINED_SHARE = 0.45;

    /** Chosen: with detail in fewer blocks than this share, the scene itself may be stripes that move. */
    private static final double LEAST_SHARE_WITH_DETAIL = 0.1;

    /** Chosen: how far the wave may stray from its prediction, as a share of its amplitude. */
    private static final double MOST_STRAY_SHARE = 0.4;

    /** Chosen log likelihood ratios: two frames that follow the prediction call for a repair. */
    private static final double AS_PREDICTED_LOG_RATIO = 3.6;

    private static final double NO_BANDS_LOG_RATIO = -1.5;

    /** Chosen: uneven flicker makes a wave of fewer cycles than this by chance, so such a wave needs six frames. */
    private static final double WIDE_CYCLES = 2;

    private static final double WIDE_LOG_RATIO = 1.2;

    /** Chosen: a wave that moves by less, in radians a span, stands still. */
    private static final double LEAST_ROLL_RADIANS = 0.04;

    /** Chosen: hum rolls so slowly that it shows only in the change over this many frames. */
    private static final int SLOW_SPAN_FRAMES = 4;

    /** Chosen: such spans overlap from frame to frame, so each says less. */
    private static final double SLOW_LOG_RATIO = 1;

    /** Derived: a prediction takes the changes over two spans of frames, and is tested on a third. */
    private static final int SPANS = 3;

    private final double strength;

    /** Of frames in a row, the latest first. */
    private final List<RowProfile> profiles = new ArrayList<>();

    BandEvidence(double strength) {
        this.strength = Math.max(1, strength);
    }

    double logLikelihoodRatio(LightChange change, int guide, double shareWithDetail) {
        if (!change.isMeasured()) {
            profiles.clear();
            return NO_BANDS_LOG_RATIO;
        }
        profiles.add(0, change.profiles().get(guide));
        if (profiles.size() > SPANS * SLOW_SPAN_FRAMES) {
            profiles.remove(profiles.size() - 1);
        }
        if (shareWithDetail * strength * strength < LEAST_SHARE_WITH_DETAIL) {
            return NO_BANDS_LOG_RATIO;
        }
        double cycles = rollingCycles(1);
        if (cycles > 0) {
            return cycles < WIDE_CYCLES ? WIDE_LOG_RATIO : AS_PREDICTED_LOG_RATIO;
        }
        return rollingCycles(SLOW_SPAN_FRAMES) > 0 ? SLOW_LOG_RATIO : NO_BANDS_LOG_RATIO;
    }

    /** The cycles down the picture of a wave that has rolled evenly over the last spans of so many frames, or 0. */
    private double rollingCycles(int frames) {
        if (profiles.size() < SPANS * frames) {
            return 0;
        }
        RowProfile.Fit latest = change(0, frames);
        double cycles = RowProfile.strongestCycles(latest, FEWEST_CYCLES);
        RowProfile.Wave now = RowProfile.waveOf(latest, cycles);
        if (now.explained() * strength < LEAST_EXPLAINED_SHARE
                || now.phasor().amplitude() * strength < LEAST_AMPLITUDE_LEVELS * Math.sqrt(frames)) {
            return 0;
        }
        Phasor second = RowProfile.waveOf(change(1, frames), cycles).phasor();
        Phasor first = RowProfile.waveOf(change(2, frames), cycles).phasor();
        double roll = second.against(first).phase();
        double stray = Math.max(
                now.phasor().minus(second.turned(roll)).amplitude(), Math.abs(second.amplitude() - first.amplitude()));
        boolean steady = stray <= MOST_STRAY_SHARE * now.phasor().amplitude()
                && (frames == 1 || roll * now.phasor().against(second).phase() > 0);
        return Math.abs(roll) >= LEAST_ROLL_RADIANS && steady ? cycles : 0;
    }

    /** Taken as a gain or as an offset, whichever fits better. */
    private RowProfile.Fit change(int span, int frames) {
        boolean gain = RowProfile.fitBetterAsGain(profiles);
        return profiles.subList(span * frames, (span + 1) * frames).stream()
                .map(profile -> profile.as(gain))
                .reduce(RowProfile.Fit::plus)
                .orElseThrow();
    }
}

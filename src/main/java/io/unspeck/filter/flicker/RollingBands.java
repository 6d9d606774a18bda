package io.unspeck.filter.flicker;

import io.unspeck.filter.lasting.FrameNotes;
import io.unspeck.filter.lasting.Phasor;
import java.util.ArrayList;
import java.util.List;

/**
 * The bands of the current frame, as a travelling wave with its harmonics, fitted to the row profiles of the frames
 * around. A profile holds only the difference of two frames; the wave's speed tells what each of them had.
 */
final class RollingBands {

    /** Chosen: fast bands are fitted to so many frames each way. */
    private static final int REACH_FRAMES = 4;

    /** Chosen: bands that roll by this many radians a frame are fast. */
    private static final double FAST_ROLL_RADIANS = 0.5;

    /** Chosen: so many harmonics follow the hard bands of a dimmed LED. */
    private static final int HARMONICS = 5;

    /** Chosen: a harmonic that keeps its phase from frame to frame less well than this is noise. */
    private static final double LEAST_COHERENCE = 0.5;

    /** Chosen: damps a wave that moves too little, in radians a frame, for its differences to tell its height. */
    private static final double SLOWEST_ROLL_RADIANS = 0.015;

    /** Chosen: a harmonic has no long run of frames to prove it, so it needs a faster roll. */
    private static final double SLOWEST_HARMONIC_ROLL_RADIANS = 0.2;

    /** Chosen: a fainter harmonic is not seen. */
    private static final double LEAST_AMPLITUDE_LEVELS = 0.25;

    /** Measured one after the other, starting so many frames after the current one. */
    private final List<LightChange> changes = new ArrayList<>();

    private final int firstOffset;
    private final boolean isGain;
    private final double cycles;
    private final double roll;

    /**
     * The bands of one plane.
     *
     * @param harmonics at the top edge; in grey levels for an offset, and as a share of the light for a gain
     */
    record Shape(double cycles, List<Phasor> harmonics) {
        /** @param place down the picture, from 0 to 1 */
        float at(double place) {
            double sum = 0;
            for (int n = 0; n < harmonics.size(); n++) {
                sum += harmonics
                        .get(n)
                        .turned(2 * Math.PI * (n + 1) * cycles * place)
                        .real();
            }
            return (float) sum;
        }

        boolean isFlat() {
            return harmonics.stream().allMatch(Phasor.ZERO::equals);
        }
    }

    /** Fast bands are fitted to a few frames, in case their pace is uneven; slow ones need more. */
    static RollingBands fit(FrameNotes<LightChange> timeline, int guide) {
        RollingBands near = new RollingBands(timeline, guide, REACH_FRAMES);
        return Math.abs(near.roll) >= FAST_ROLL_RADIANS
                ? near
                : new RollingBands(timeline, guide, ExposureSmoother.REACH_FRAMES);
    }

    private RollingBands(FrameNotes<LightChange> timeline, int guide, int reach) {
        int from = timeline.at(0).isMeasured() ? 0 : 1;
        while (from <= 0
                && from > -reach
                && timeline.has(from - 1)
                && timeline.at(from - 1).isMeasured()) {
            from--;
        }
        firstOffset = from;
        for (int k = from; k <= reach && timeline.has(k) && timeline.at(k).isMeasured(); k++) {
            changes.add(timeline.at(k));
        }
        isGain = RowProfile.fitBetterAsGain(
                changes.stream().map(change -> change.profiles().get(guide)).toList());
        cycles = changes.isEmpty() ? 1 : bestCycles(guide);
        roll = rollOf(waves(guide, cycles));
    }

    /** In radians a frame. Frames further apart show it more finely, once nearer ones have settled the whole turns. */
    private static double rollOf(List<Phasor> waves) {
        double roll = 0;
        for (int lag = 1; lag == 1 || 3 * lag <= 2 * waves.size(); lag *= 2) {
            Phasor steps = Phasor.ZERO;
            for (int i = lag; i < waves.size(); i++) {
                steps = steps.plus(waves.get(i).against(waves.get(i - lag)));
            }
            roll += steps.turned(-lag * roll).phase() / lag;
        }
        return roll;
    }

    /** Each frame's strongest wave is a candidate; the best of them is refined by halving steps. */
    private double bestCycles(int guide) {
        double best = 0;
        double most = -1;
        for (double candidate : changes.stream()
                .mapToDouble(change ->
                        RowProfile.strongestCycles(change.profiles().get(guide).as(isGain), BandEvidence.FEWEST_CYCLES))
                .distinct()
                .toArray()) {
            double explained = explained(guide, candidate);
            if (explained > most) {
                most = explained;
                best = candidate;
            }
        }
        for (double step = 0.125; step > 0.005; step /= 2) {
            best += explained(guide, best + step / 2) > explained(guide, best - step / 2) ? step : -step;
        }
        return best;
    }

    private double explained(int guide, double candidate) {
        return changes.stream()
                .mapToDouble(
                        change -> RowProfile.waveOf(change.profiles().get(guide).as(isGain), candidate)
                                .explained())
                .sum();
    }

    /** In grey levels. */
    private List<Phasor> waves(int plane, double waveCycles) {
        return changes.stream()
                .map(change -> plane < change.profiles().size()
                        ? RowProfile.waveOf(change.profiles().get(plane).as(isGain), waveCycles)
                                .phasor()
                        : Phasor.ZERO)
                .toList();
    }

    boolean isGain() {
        return isGain;
    }

    /** The height of the first harmonic, in grey levels. */
    double amplitude(int plane) {
        return harmonic(plane, 1).amplitude();
    }

    Shape shape(int plane, double share) {
        List<Phasor> harmonics = new ArrayList<>();
        List<RowProfile> profiles =
                changes.size() > 1 ? changes.get(Math.max(0, -firstOffset)).profiles() : List.of();
        if (plane < profiles.size()) {
            RowProfile profile = profiles.get(plane);
            int rows = profile.asGain().levels().length;
            for (int n = 1; n <= HARMONICS && 3 * n * cycles < rows; n++) {
                Phasor wave = harmonic(plane, n);
                boolean seen = wave.amplitude() >= LEAST_AMPLITUDE_LEVELS;
                harmonics.add(seen ? wave.times(isGain ? share / profile.meanLight() : share) : Phasor.ZERO);
            }
        }
        return new Shape(cycles, harmonics);
    }

    private Phasor harmonic(int plane, int number) {
        List<Phasor> differences = waves(plane, number * cycles);
        double slowest = number == 1 ? SLOWEST_ROLL_RADIANS : SLOWEST_HARMONIC_ROLL_RADIANS;
        Phasor sum = Phasor.ZERO;
        double responses = 0;
        double power = Double.MIN_NORMAL;
        for (int i = 0; i < differences.size(); i++) {
            // A difference is the wave, less the wave one frame earlier at the place that the scene came from.
            Phasor earlier = Phasor.ofPhase(
                    number * (2 * Math.PI * cycles * changes.get(i).upwardShift() - roll));
            Phasor response = new Phasor(1, 0).minus(earlier).turned(number * roll * (firstOffset + i));
            sum = sum.plus(differences.get(i).against(response));
            responses += response.power() + slowest * slowest;
            power += differences.get(i).power();
        }
        return sum.power() > LEAST_COHERENCE * responses * power ? sum.times(1 / responses) : Phasor.ZERO;
    }
}

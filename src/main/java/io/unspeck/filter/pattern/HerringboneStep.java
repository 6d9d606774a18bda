package io.unspeck.filter.pattern;

import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.Diagnosis;
import io.unspeck.filter.lasting.FrameNotes;
import io.unspeck.filter.lasting.GuidePlane;
import io.unspeck.filter.lasting.SurveySchedule;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.InputStep;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Removes herringbone: the slanted stripes of a carrier that has leaked into an analogue picture. A wave counts as one if it
 * covers the whole picture evenly and does not move with the scene. It is demodulated row by row and subtracted.
 */
public final class HerringboneStep implements InputStep {
    /** Chosen: a wave that slips by less against the scene, in radians, is within the errors of the motion. */
    private static final double LEAST_SLIP_RADIANS = 0.25;

    /** Chosen log likelihood ratios: an even wave is suspect, and one frame in which it slips as well calls for a repair. */
    private static final double SLIPS_LOG_RATIO = 6;

    private static final double EVEN_WAVE_LOG_RATIO = 3;
    private static final double NO_WAVE_LOG_RATIO = -2;

    /** Chosen: so many frames pass between tests of a wave that has been proven, or has been found to keep to the scene. */
    private static final int RETEST_FRAMES = 8;

    /** Chosen: the slip is measured over up to so many frames, since a slow crawl shows better then. */
    private static final int SLIP_FRAMES = 2;

    private final Workers workers;
    private final int guide;
    private final double strength;
    private final SurveySchedule schedule = new SurveySchedule();
    private final FrameNotes<List<Wave>> waves = new FrameNotes<>(0);
    private @Nullable CarrierSlip slip;
    private List<Wave> lastFound = List.of();
    private int framesWithWave;

    private record Wave(int plane, CarrierSearch.Peak peak) {}

    public HerringboneStep(Workers workers, PixelLayout layout, double strength) {
        this.workers = workers;
        this.guide = GuidePlane.of(layout);
        this.strength = strength;
    }

    @Override
    public void survey(Frame frame) {
        Diagnosis diagnosis = frame.diagnosis();
        boolean due = schedule.isDue(diagnosis, DamageKind.HERRINGBONE);
        List<Wave> found = new ArrayList<>();
        // A sensor's columns are waves of all lengths, and have a step of their own.
        boolean striped = diagnosis.logOdds(DamageKind.SENSOR_PATTERN) > Diagnosis.PRIOR_LOG_ODDS;
        if (due && strength > 0 && GuidePlane.isLargeEnough(frame.plane(guide))) {
            for (int p = 0; p < frame.planes().size() && !striped; p++) {
                for (CarrierSearch.Peak peak : peaks(frame, p)) {
                    found.add(new Wave(p, peak));
                }
            }
            found.sort(Comparator.comparingDouble(wave -> -wave.peak.amplitude()));
            framesWithWave = found.isEmpty() ? 0 : diagnosis.startsShot() ? 1 : framesWithWave + 1;
            if (found.isEmpty()) {
                diagnosis.weigh(DamageKind.HERRINGBONE, NO_WAVE_LOG_RATIO, 0);
            } else if (framesWithWave <= RETEST_FRAMES / 2 || framesWithWave % RETEST_FRAMES == 0) {
                weigh(frame, found);
            }
        }
        // Busy detail can hide the peak in one frame. A fit at the last frequency then finds the wave, or next to
        // nothing.
        lastFound = found.isEmpty() && diagnosis.logOdds(DamageKind.HERRINGBONE) > 0 ? lastFound : found;
        waves.add(lastFound);
    }

    private List<CarrierSearch.Peak> peaks(Frame frame, int plane) {
        List<CarrierSearch.Peak> peaks =
                new ArrayList<>(CarrierSearch.find(frame.plane(plane), null, Math.max(1, strength)));
        Frame before = frame.diagnosis().startsShot() ? null : frame.before();
        if (before != null && plane == guide) {
            // A long wave drowns in the scene's coarse detail, which the difference of two frames takes out.
            for (CarrierSearch.Peak peak :
                    CarrierSearch.find(frame.plane(plane), before.plane(plane), Math.max(1, strength))) {
                if (peaks.stream().noneMatch(peak::isSameWaveAs)) {
                    peaks.add(peak);
                }
            }
        }
        return peaks;
    }

    /** Judges the strongest wave that is even, since a stronger one may be the scene's. */
    private void weigh(Frame frame, List<Wave> found) {
        Diagnosis diagnosis = frame.diagnosis();
        Wave wave = found.get(0);
        CarrierSlip.CarrierFrame now = carrierFrame(frame, wave);
        for (int n = 1; n < found.size() && !now.carrier().isEven(); n++) {
            wave = found.get(n);
            now = carrierFrame(frame, wave);
        }
        double evidence = NO_WAVE_LOG_RATIO;
        if (now.carrier().isEven()) {
            Frame earlier = EarlierFrames.upTo(frame, SLIP_FRAMES);
            if (slip == null) {
                slip = new CarrierSlip(workers, frame.plane(guide));
            }
            boolean slips =
                    !earlier.equals(frame) && slip.between(now, carrierFrame(earlier, wave)) >= LEAST_SLIP_RADIANS;
            // Stripes that keep to the scene take the odds no further than "unsure", so that the flag can take them.
            double towardsUnsure = Math.max(
                    NO_WAVE_LOG_RATIO, Math.min(EVEN_WAVE_LOG_RATIO, -1 - diagnosis.logOdds(DamageKind.HERRINGBONE)));
            evidence = slips ? SLIPS_LOG_RATIO : towardsUnsure;
        }
        diagnosis.weigh(DamageKind.HERRINGBONE, evidence, now.carrier().amplitude());
    }

    private CarrierSlip.CarrierFrame carrierFrame(Frame frame, Wave wave) {
        Plane plane = frame.plane(wave.plane);
        return new CarrierSlip.CarrierFrame(
                frame.plane(guide), plane, new Carrier(workers, plane, wave.peak.frequency()));
    }

    @Override
    public void repair(Frame frame, IntFunction<Plane> output) {
        List<Wave> found = waves.advance();
        if (!frame.diagnosis().callsForRepair(DamageKind.HERRINGBONE, strength)) {
            return;
        }
        List<Plane> planes = new ArrayList<>(frame.planes());
        double strongest = 0;
        for (Wave wave : found) {
            Plane source = planes.get(wave.plane);
            Carrier carrier = new Carrier(workers, source, wave.peak.frequency());
            if (carrier.isEven() || wave.equals(found.get(0))) {
                planes.set(wave.plane, output.apply(wave.plane));
                carrier.subtract(workers, source, planes.get(wave.plane), Math.min(1, strength));
                strongest = Math.max(strongest, carrier.amplitude());
            }
        }
        frame.diagnosis().setAmount(DamageKind.HERRINGBONE, strongest);
    }
}

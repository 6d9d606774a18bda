package io.unspeck.filter.jitter;

import io.unspeck.api.model.Preset;
import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.Diagnosis;
import io.unspeck.filter.lasting.GuidePlane;
import io.unspeck.filter.lasting.RobustStats;
import io.unspeck.filter.lasting.RowBuffers;
import io.unspeck.filter.lasting.SurveySchedule;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.InputStep;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A time-base corrector: puts back lines that start early or late, and those torn at the bottom of a VHS picture. Each
 * line is moved as a whole, its colour with it. It reads later frames, so it has to be the first step.
 */
public final class JitterStep implements InputStep {
    /** Chosen log likelihood ratios: a tear in three frames calls for a repair. Flat pictures hide it now and then. */
    private static final double TORN_LOG_RATIO = 2.5;

    private static final double NOT_TORN_LOG_RATIO = -1;

    private final Workers workers;
    private final int guide;
    private final double strength;
    private final int laterFrames;
    private final JitterDetector detector;
    private final TornLines tornLines;
    private final SurveySchedule jitterSchedule = new SurveySchedule();
    private final SurveySchedule tearSchedule = new SurveySchedule();
    private @Nullable RowJitterEstimator timeBase;
    private boolean straightenedLast;
    private int[] lastTear = {};

    public JitterStep(Workers workers, PixelLayout layout, Preset preset, double strength) {
        RowBuffers rows = new RowBuffers(workers.kernels());
        this.workers = workers;
        this.guide = GuidePlane.of(layout);
        this.strength = strength;
        this.laterFrames = preset == Preset.BEST ? 4 : 2;
        this.detector = new JitterDetector(rows);
        this.tornLines = new TornLines(rows);
    }

    private boolean looksAt(Frame frame) {
        return strength > 0 && GuidePlane.isLargeEnough(frame.plane(guide));
    }

    @Override
    public void survey(Frame frame) {
        if (!looksAt(frame)) {
            return;
        }
        Diagnosis diagnosis = frame.diagnosis();
        Frame before = diagnosis.startsShot() ? null : frame.before();
        if (jitterSchedule.isDue(diagnosis, DamageKind.JITTER) && before != null) {
            JitterDetector.Result found = detector.test(frame.plane(guide), before.plane(guide), Math.max(1, strength));
            diagnosis.weigh(DamageKind.JITTER, found.logLikelihoodRatio(), found.shiftPixels());
        }
        if (tearSchedule.isDue(diagnosis, DamageKind.TORN_LINES)) {
            long torn = Arrays.stream(tornLines.find(frame.plane(guide)))
                    .filter(shift -> shift != 0)
                    .count();
            diagnosis.weigh(DamageKind.TORN_LINES, torn > 0 ? TORN_LOG_RATIO : NOT_TORN_LOG_RATIO, (double) torn);
        }
    }

    @Override
    public void repair(Frame frame, IntFunction<Plane> output) {
        if (!looksAt(frame)) {
            return;
        }
        boolean jitters = frame.diagnosis().callsForRepair(DamageKind.JITTER, strength);
        int[] tear = {};
        if (frame.diagnosis().callsForRepair(DamageKind.TORN_LINES, strength)) {
            tear = tornLines.find(frame.plane(guide));
            // Where the picture hides the tear, it is where it was, and moving flat lines does no harm.
            tear = tear.length > 0 ? tear : lastTear;
        }
        lastTear = tear;

        List<Plane> planes = frame.planes();
        if (jitters) {
            planes = straighten(frame, output);
        }
        straightenedLast = jitters;
        if (tear.length > 0) {
            float[] shifts = new float[tear.length];
            for (int y = 0; y < tear.length; y++) {
                shifts[y] = tear[y];
            }
            for (int p = 0; p < planes.size(); p++) {
                float[] own = shiftsFor(planes.get(p), planes.get(guide), shifts);
                shift(planes.get(p), output.apply(p), own);
                TornLines.fillEnds(output.apply(p), own);
            }
        }
    }

    private List<Plane> straighten(Frame frame, IntFunction<Plane> output) {
        Plane plane = frame.plane(guide);
        if (timeBase == null) {
            timeBase = new RowJitterEstimator(workers, plane);
        }
        Frame before = frame.diagnosis().startsShot() ? null : frame.before();
        if (before == null) {
            timeBase.forget();
        } else if (!straightenedLast) {
            timeBase.remember(before.plane(guide), false, 0);
        }
        // Without a past, more later frames have to make up for it.
        List<Plane> later = laterPlanes(frame, timeBase.hasPast() ? laterFrames : 2 * laterFrames);
        float[] shifts = timeBase.shifts(plane, later);
        frame.diagnosis().setAmount(DamageKind.JITTER, RobustStats.sigma(shifts, shifts.length));

        List<Plane> straight = new ArrayList<>();
        for (int p = 0; p < frame.planes().size(); p++) {
            straight.add(output.apply(p));
            shift(frame.plane(p), straight.get(p), shiftsFor(frame.plane(p), plane, shifts));
        }
        timeBase.remember(straight.get(guide), true, later.size());
        return straight;
    }

    private List<Plane> laterPlanes(Frame frame, int most) {
        List<Plane> planes = new ArrayList<>();
        for (Frame next = frame.after();
                next != null && planes.size() < most && !next.diagnosis().startsShot();
                next = next.after()) {
            planes.add(next.plane(guide));
        }
        return planes;
    }

    /** A row of a smaller colour plane moves by the mean of the rows that it covers. */
    private float[] shiftsFor(Plane plane, Plane guidePlane, float[] guideShifts) {
        int covered = Math.round((float) guidePlane.height() / plane.height());
        float factor = (float) Math.min(1, strength) * plane.width() / guidePlane.width() / covered;
        float[] shifts = new float[plane.height()];
        for (int y = 0; y < shifts.length * covered; y++) {
            shifts[y / covered] += factor * guideShifts[Math.min(y, guideShifts.length - 1)];
        }
        return shifts;
    }

    private void shift(Plane source, Plane target, float[] shifts) {
        RowBuffers.rewrite(workers, source, target, (rows, y, row) -> {
            if (shifts[y] != 0) {
                RowShifter.shift(rows, row, source.width(), shifts[y], row);
            }
        });
    }
}

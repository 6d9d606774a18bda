package io.unspeck.filter.pattern;

import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.Diagnosis;
import io.unspeck.filter.lasting.GuidePlane;
import io.unspeck.filter.lasting.PictureArea;
import io.unspeck.filter.lasting.SurveySchedule;
import io.unspeck.filter.pattern.StripeView.Direction;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.InputStep;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;

/**
 * Removes a sensor's fixed pattern. Its stripes give it away; the offsets of single pixels are then learnt too, wherever
 * the scene moves. The pattern is learnt in the survey, so a file's first frames gain from those after them.
 */
public final class SensorPatternStep implements InputStep {
    /** Chosen log likelihood ratios: stripes in one frame are suspect, and the same ones in the next call for a repair. */
    private static final double ONE_FRAME_LOG_RATIO = 3;

    private static final double TWO_FRAMES_LOG_RATIO = 4.5;
    private static final double NO_STRIPES_LOG_RATIO = -1.5;

    /** From this strength on, pixels' offsets are learnt even where there are no stripes. */
    private static final double ALWAYS_LEARNING_STRENGTH = 4;

    /** Chosen: a pattern that has not shown for so many frames belonged to another camera. */
    private static final int FORGOTTEN_AFTER_FRAMES = 25;

    /** Chosen: stronger soft or repeating stripes are bars in front of the camera. */
    private static final double MOST_SOFT_SIGMA_LEVELS = 10;

    /** The scene's motion is measured over as many frames as are kept. */
    private static final int SLIP_FRAMES = 3;

    private final Workers workers;
    private final PixelLayout layout;
    private final double strength;
    private final SurveySchedule schedule = new SurveySchedule();
    private final Map<Integer, FixedPattern> patterns = new HashMap<>();
    private int framesSinceStripes;

    public SensorPatternStep(Workers workers, PixelLayout layout, double strength) {
        this.workers = workers;
        this.layout = layout;
        this.strength = strength;
    }

    @Override
    public void survey(Frame frame) {
        Diagnosis diagnosis = frame.diagnosis();
        boolean due = schedule.isDue(diagnosis, DamageKind.SENSOR_PATTERN) || strength >= ALWAYS_LEARNING_STRENGTH;
        framesSinceStripes++;
        if (!due || strength == 0 || !GuidePlane.isLargeEnough(frame.plane(GuidePlane.of(layout)))) {
            return;
        }
        Frame before = diagnosis.startsShot() ? null : frame.before();
        List<Plane> earlier = (before == null ? frame : before).planes();
        double variance = 0;
        for (int p = 0; p < earlier.size(); p++) {
            // Colour planes are tested only where the luma has shown stripes.
            if (!layout.isChroma(p) || variance > 0) {
                variance = Math.max(variance, learn(p, frame, earlier.get(p), before != null));
            }
        }
        // A still has no second frame, and live video cannot wait for one, so their stripes have to do.
        double found = before != null
                ? TWO_FRAMES_LOG_RATIO
                : frame.after() == null ? ONE_FRAME_LOG_RATIO + TWO_FRAMES_LOG_RATIO : ONE_FRAME_LOG_RATIO;
        diagnosis.weigh(DamageKind.SENSOR_PATTERN, variance > 0 ? found : NO_STRIPES_LOG_RATIO, Math.sqrt(variance));
        if (variance > 0 || strength >= ALWAYS_LEARNING_STRENGTH) {
            framesSinceStripes = 0;
        } else if (framesSinceStripes > FORGOTTEN_AFTER_FRAMES) {
            patterns.clear();
        }
    }

    /** @return the variance of the plane's stripes, in squared grey levels */
    private double learn(int index, Frame frame, Plane earlier, boolean followsOn) {
        Plane plane = frame.plane(index);
        PictureArea area = PictureArea.of(plane);
        Set<Direction> striped = EnumSet.noneOf(Direction.class);
        double variance = 0;
        for (Direction direction : Direction.values()) {
            StripeDetector.Result found = StripeDetector.test(
                    new StripeView(plane, area, direction),
                    new StripeView(earlier, area, direction),
                    Math.max(1, strength));
            if (found.sigma() > 0
                    && (found.unmistakable() || strength > 1 || belongToSensor(index, frame, direction, found))) {
                striped.add(direction);
                variance += found.sigma() * found.sigma();
            }
        }
        if (variance > 0 || (strength >= ALWAYS_LEARNING_STRENGTH && !layout.isChroma(index))) {
            patterns.computeIfAbsent(index, key -> new FixedPattern(workers, plane))
                    .learn(plane, striped, followsOn && framesSinceStripes == 1);
        }
        return variance;
    }

    /** Soft or repeating stripes count once they have slipped against the scene. Rows never do, since blinds are too common. */
    private boolean belongToSensor(int index, Frame frame, Direction direction, StripeDetector.Result found) {
        FixedPattern known = patterns.get(index);
        if (known != null && known.has(direction) && frame.diagnosis().logOdds(DamageKind.SENSOR_PATTERN) >= 0) {
            return true;
        }
        Frame earlier = EarlierFrames.upTo(frame, SLIP_FRAMES);
        return direction == Direction.COLUMNS
                && found.sigma() <= MOST_SOFT_SIGMA_LEVELS
                && !earlier.equals(frame)
                && StripeSlip.stayedWhileSceneMoved(workers, frame.plane(index), earlier.plane(index));
    }

    @Override
    public void repair(Frame frame, IntFunction<Plane> output) {
        if (frame.diagnosis().callsForRepair(DamageKind.SENSOR_PATTERN, strength)) {
            patterns.forEach(
                    (p, pattern) -> pattern.subtract(frame.plane(p), output.apply(p), (float) Math.min(1, strength)));
        }
    }
}

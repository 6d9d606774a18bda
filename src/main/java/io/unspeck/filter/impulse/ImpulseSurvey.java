package io.unspeck.filter.impulse;

import static java.util.Objects.requireNonNull;

import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.DamageModel;
import io.unspeck.diagnosis.Diagnosis;
import io.unspeck.filter.step.Frame;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.HashMap;
import java.util.Map;

/** Surveys one plane of each frame for impulses, and keeps what it measured until the frame's repair is due. */
final class ImpulseSurvey {
    private final int plane;
    private final ImpulseDetector ahead;
    private final ImpulseDetector afterInputSteps;

    /** A frame has the same diagnosis before and after the input steps, so that stands for it. */
    private final Map<Diagnosis, Surveyed> surveyed = new HashMap<>();

    private record Surveyed(Plane plane, Impulses impulses) {}

    ImpulseSurvey(Workers workers, DamageModel model, int plane) {
        this.plane = plane;
        this.ahead = new ImpulseDetector(workers, model, plane);
        this.afterInputSteps = new ImpulseDetector(workers, model, plane);
    }

    /** Does nothing for a frame that has been surveyed. */
    void survey(Frame frame) {
        surveyed.computeIfAbsent(frame.diagnosis(), diagnosis -> {
            ImpulseDetector.Result result = ahead.examine(frame);
            Impulses impulses = result.impulses();
            diagnosis.ofPlane(plane).assess(DamageKind.IMPULSES, result.logOdds(), impulses.density());
            diagnosis
                    .ofPlane(plane)
                    .assess(
                            DamageKind.STUCK_PIXELS,
                            result.stuckLogOdds(),
                            impulses.stuck().density());
            return new Surveyed(frame.plane(plane), impulses);
        });
    }

    /** The impulses of those kinds that the diagnosis finds, or that the user's strength calls for. */
    Impulses diagnosed(Frame frame, double strength) {
        survey(frame);
        Diagnosis diagnosis = frame.diagnosis().ofPlane(plane);
        boolean transients = isFound(diagnosis, DamageKind.IMPULSES, strength);
        boolean stuck = isFound(diagnosis, DamageKind.STUCK_PIXELS, strength);
        Surveyed seen = requireNonNull(surveyed.get(frame.diagnosis()));
        // An input step that has changed the plane may have moved the levels of salt and pepper.
        boolean outdated = transients && !seen.plane.equals(frame.plane(plane));
        return (outdated ? afterInputSteps.examine(frame).impulses() : seen.impulses).keeping(transients, stuck);
    }

    private static boolean isFound(Diagnosis diagnosis, DamageKind kind, double strength) {
        return diagnosis.callsForRepair(kind, strength) || (strength == 0 && diagnosis.isSureOf(kind));
    }

    void forget(Frame frame) {
        surveyed.remove(frame.diagnosis());
    }
}

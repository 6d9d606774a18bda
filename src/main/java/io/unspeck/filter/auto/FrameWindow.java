package io.unspeck.filter.auto;

import io.unspeck.filter.Field;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.InputStep;
import io.unspeck.picture.Plane;
import io.unspeck.picture.Pool;
import io.unspeck.tile.Workers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The sliding window of frames that the steps see: those that have come in and not yet gone out, and the three before
 * them. It leaves out repeats, and has each new frame surveyed.
 */
final class FrameWindow {
    private static final int KEPT_BEHIND = 3;

    private final Workers workers;
    private final List<InputStep> inputSteps;
    private final int lookahead;
    private final Pool<List<Plane>> copies;
    private final List<Pool<Plane>> repairedPlanes;
    private final RepeatDetector repeats = new RepeatDetector();
    private final CutDetector cuts = new CutDetector();
    private final DrawingDetector drawings = new DrawingDetector();

    /** One for each picture that has come in; a repeat has the same as the picture before it. */
    private final Deque<InputFrame> waiting = new ArrayDeque<>();

    private final Deque<InputFrame> unsurveyedByInputSteps = new ArrayDeque<>();
    private final Deque<InputFrame> unsurveyed = new ArrayDeque<>();
    private final Deque<InputFrame> behind = new ArrayDeque<>();
    private @Nullable InputFrame newest;

    /**
     * @param like planes of the sizes and depth to come
     * @param lookahead how many later pictures a repair may use
     */
    FrameWindow(Workers workers, List<Plane> like, List<InputStep> inputSteps, int lookahead) {
        this.workers = workers;
        this.inputSteps = inputSteps;
        this.lookahead = lookahead;
        this.copies = Plane.poolLike(like);
        this.repairedPlanes =
                like.stream().map(plane -> new Pool<>(plane::blank)).toList();
    }

    /**
     * Takes in the pictures that are new, has them surveyed, and returns the frame of the first.
     *
     * @param ending whether none will follow these
     * @param survey lets the steps that follow the input steps gather a frame's evidence; called once for each frame
     */
    InputStage advance(List<Field> pictures, boolean ending, Consumer<Frame> survey) {
        for (int n = waiting.size(); n < pictures.size(); n++) {
            if (newest == null || !repeats.isRepeat(newest.planes, pictures.subList(n, pictures.size()))) {
                newest = append(pictures.get(n));
            }
            waiting.add(newest);
        }
        waiting.getLast().last = ending;
        List<InputFrame> withinReach = waiting.stream().limit(lookahead + 1L).toList();
        // A frame's survey waits for the frame after it, unless its repair is due first.
        while (isDue(unsurveyedByInputSteps, withinReach)) {
            InputFrame frame = unsurveyedByInputSteps.remove();
            inputSteps.forEach(step -> step.survey(frame));
        }
        while (isDue(unsurveyed, withinReach.subList(0, 1))) {
            survey.accept(unsurveyed.remove());
        }
        for (InputFrame frame : withinReach) {
            frame.withinReach = true;
            frame.repaired.get(inputSteps.size()).planes();
        }
        return waiting.element().repaired.get(inputSteps.size());
    }

    private static boolean isDue(Deque<InputFrame> queue, List<InputFrame> repairedNow) {
        return queue.size() > 1
                || (queue.size() == 1 && (queue.element().last || repairedNow.contains(queue.element())));
    }

    private InputFrame append(Field field) {
        InputFrame frame =
                new InputFrame(field, newest, cuts.isCutBefore(field.planes().get(0)));
        if (drawings.isDrawn(field.planes().get(0))) {
            frame.diagnosis().markDrawn();
        }
        for (int stepsDone = 0; stepsDone <= inputSteps.size(); stepsDone++) {
            frame.repaired.add(new InputStage(frame, inputSteps, stepsDone, repairedPlanes));
        }
        if (newest != null) {
            newest.after = frame;
        }
        unsurveyedByInputSteps.add(frame);
        unsurveyed.add(frame);
        return frame;
    }

    /** The caller takes the current picture back now, so a copy is kept. */
    void leave() {
        InputFrame frame = waiting.remove();
        if (frame.equals(behind.peekLast())) {
            return;
        }
        if (behind.size() == KEPT_BEHIND) {
            InputFrame oldest = behind.remove();
            copies.give(oldest.planes);
            oldest.repaired.forEach(InputStage::release);
            // A dead frame in the old generation would otherwise drag all later ones there.
            oldest.after = null;
            behind.element().before = null;
            behind.element().diagnosis().forgetEarlier();
        }
        List<Plane> copy = copies.take();
        for (int p = 0; p < copy.size(); p++) {
            workers.copy(frame.planes.get(p), copy.get(p));
        }
        frame.planes = copy;
        behind.add(frame);
    }
}

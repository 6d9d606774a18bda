package io.unspeck.filter.auto;

import io.unspeck.diagnosis.Diagnosis;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.InputStep;
import io.unspeck.picture.Plane;
import io.unspeck.picture.Pool;
import io.unspeck.picture.Quantisation;
import io.unspeck.picture.VisibleArea;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A frame as it is after the first few input steps. The last of them runs when a plane is first asked for. */
final class InputStage implements Frame {
    private final InputFrame input;
    private final List<InputStep> steps;
    private final int stepsDone;
    private final List<Pool<Plane>> pools;
    private final @Nullable Plane[] written;
    private boolean repaired;

    /** @param pools one for each plane */
    InputStage(InputFrame input, List<InputStep> steps, int stepsDone, List<Pool<Plane>> pools) {
        this.input = input;
        this.steps = steps;
        this.stepsDone = stepsDone;
        this.pools = pools;
        this.written = new Plane[pools.size()];
        this.repaired = stepsDone == 0;
    }

    /** This needs no lock: the window repairs a frame on the filter's thread, before any worker asks for it. */
    private void repair() {
        if (!repaired) {
            if (input.before != null) {
                input.before.repaired.get(stepsDone).repair();
            }
            steps.get(stepsDone - 1).repair(source(), this::output);
            repaired = true;
        }
    }

    private InputStage source() {
        return input.repaired.get(stepsDone - 1);
    }

    private Plane output(int index) {
        Plane plane = written[index];
        if (plane == null) {
            plane = pools.get(index).take();
            written[index] = plane;
        }
        return plane;
    }

    /** Whether an input step has rewritten the plane. */
    boolean isChanged(int index) {
        repair();
        return written[index] != null || (stepsDone > 0 && source().isChanged(index));
    }

    @Override
    public Plane plane(int index) {
        repair();
        Plane plane = written[index];
        return plane != null ? plane : stepsDone == 0 ? input.plane(index) : source().plane(index);
    }

    @Override
    public List<Plane> planes() {
        return IntStream.range(0, written.length).mapToObj(this::plane).toList();
    }

    @Override
    public boolean isField() {
        return input.isField();
    }

    @Override
    public Quantisation quantisation() {
        return input.quantisation();
    }

    @Override
    public VisibleArea visible() {
        return input.visible();
    }

    @Override
    public Diagnosis diagnosis() {
        return input.diagnosis();
    }

    @Override
    public @Nullable Frame before() {
        return input.before == null ? null : input.before.repaired.get(stepsDone);
    }

    /** Input steps see every frame that has come in; the steps after them only as many as the preset waits for. */
    @Override
    public @Nullable Frame after() {
        InputFrame after = input.after;
        return after == null || (stepsDone == steps.size() && !after.withinReach)
                ? null
                : after.repaired.get(stepsDone);
    }

    @Override
    public boolean isLast() {
        return input.last;
    }

    void release() {
        for (int index = 0; index < written.length; index++) {
            pools.get(index).give(written[index]);
        }
    }
}

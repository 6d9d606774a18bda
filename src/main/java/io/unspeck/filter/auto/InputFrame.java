package io.unspeck.filter.auto;

import io.unspeck.diagnosis.Diagnosis;
import io.unspeck.filter.Field;
import io.unspeck.filter.step.Frame;
import io.unspeck.picture.Plane;
import io.unspeck.picture.Quantisation;
import io.unspeck.picture.VisibleArea;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A frame as it came in, which is how the survey sees it. */
final class InputFrame implements Frame {
    /** The same frame after each input step in turn. */
    final List<InputStage> repaired = new ArrayList<>();

    private final Field field;
    private final Diagnosis diagnosis;

    /** Those of the field while it waits, and then copies of them. */
    List<Plane> planes;

    @Nullable
    InputFrame before;

    @Nullable
    InputFrame after;

    boolean last;

    /** Whether it is near enough to the current frame for the preset to use it in a repair. */
    boolean withinReach;

    InputFrame(Field field, @Nullable InputFrame before, boolean startsShot) {
        this.field = field;
        this.planes = field.planes();
        this.before = before;
        this.diagnosis = new Diagnosis(before == null ? null : before.diagnosis, startsShot);
    }

    @Override
    public List<Plane> planes() {
        return planes;
    }

    @Override
    public boolean isField() {
        return field.interlaced();
    }

    @Override
    public Quantisation quantisation() {
        return field.quantisation();
    }

    @Override
    public VisibleArea visible() {
        return field.visible();
    }

    @Override
    public Diagnosis diagnosis() {
        return diagnosis;
    }

    @Override
    public @Nullable Frame before() {
        return before;
    }

    @Override
    public @Nullable Frame after() {
        return after;
    }

    @Override
    public boolean isLast() {
        return last;
    }
}

package io.unspeck.filter.auto;

import io.unspeck.diagnosis.Diagnosis;
import io.unspeck.filter.step.Frame;
import io.unspeck.picture.Plane;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A frame as it came in, which is how the survey sees it. */
final class InputFrame implements Frame {
    /** The same frame after each input step in turn. */
    final List<RepairedFrame> repaired = new ArrayList<>();

    private final Diagnosis diagnosis;
    List<Plane> planes;

    @Nullable
    InputFrame before;

    @Nullable
    InputFrame after;

    boolean last;

    /** Whether it is near enough to the current frame for the preset to use it in a repair. */
    boolean withinReach;

    InputFrame(List<Plane> planes, @Nullable InputFrame before, boolean startsShot) {
        this.planes = planes;
        this.before = before;
        this.diagnosis = new Diagnosis(before == null ? null : before.diagnosis, startsShot);
    }

    @Override
    public List<Plane> planes() {
        return planes;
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

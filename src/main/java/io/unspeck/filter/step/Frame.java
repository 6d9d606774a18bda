package io.unspeck.filter.step;

import io.unspeck.api.model.Preset;
import io.unspeck.diagnosis.Diagnosis;
import io.unspeck.picture.Plane;
import io.unspeck.picture.Quantisation;
import io.unspeck.picture.VisibleArea;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One distinct picture, or one field of it, as the input steps left it. Steps only read its planes; what they work out, they keep. */
public interface Frame {
    /** The planes that are filtered. */
    List<Plane> planes();

    default Plane plane(int index) {
        return planes().get(index);
    }

    /** Whether the planes hold every other row of an interlaced picture. */
    default boolean isField() {
        return false;
    }

    /** How coarsely the picture was coded. */
    default Quantisation quantisation() {
        return Quantisation.NONE;
    }

    /** What alpha does not hide. The rest of the planes is flat, and must not count in a measurement. */
    default VisibleArea visible() {
        return VisibleArea.WHOLE;
    }

    /** The diagnosis of its shot, as it stands at this frame. */
    Diagnosis diagnosis();

    /** The frame before. Null if this is the first, or lies three or more frames behind the one being output. */
    @Nullable
    Frame before();

    /** Null if it has not come in yet. */
    @Nullable
    Frame after();

    /** Whether the stream is known to end here. */
    boolean isLast();

    /** The frames of the same shot on both sides; or the next two at the shot's start; or else as many as there are. */
    default List<Frame> nearestInShot() {
        Frame before = diagnosis().startsShot() ? null : before();
        Frame after = nextInShot(this);
        Frame later = before == null && after != null ? nextInShot(after) : null;
        return Stream.of(before, after, later).filter(Objects::nonNull).toList();
    }

    private static @Nullable Frame nextInShot(Frame frame) {
        Frame after = frame.after();
        return after == null || after.diagnosis().startsShot() ? null : after;
    }

    default boolean isAlone() {
        return before() == null && after() == null;
    }

    /** Whether it is beyond 720p, where keeping up with a stream is taken to matter more than the last tenths of a dB. */
    default boolean isLarge() {
        return plane(0).area() > 1280 * 720;
    }

    /** The preset to use: a still picture gets {@code best} in place of the default, since its time does not matter. */
    default Preset effectivePreset(Preset preset) {
        return isAlone() && preset == Preset.DEFAULT ? Preset.BEST : preset;
    }
}

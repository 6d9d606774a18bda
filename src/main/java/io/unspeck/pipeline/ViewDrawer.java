package io.unspeck.pipeline;

import static java.util.Objects.requireNonNullElse;

import io.unspeck.api.model.View;
import io.unspeck.filter.Views;
import io.unspeck.kernel.Kernels;
import io.unspeck.picture.Picture;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import org.jspecify.annotations.Nullable;

/** Gives the picture that is written for a frame: its result, or the view of it that was asked for. */
final class ViewDrawer implements AutoCloseable {
    private final View view;
    private final Workers drawing = new Workers(1, Kernels.best());
    private @Nullable Picture shown;

    ViewDrawer(View view) {
        this.view = view;
    }

    /** The picture is valid until the next call. */
    Picture draw(Slot slot) {
        if (view == View.RESULT) {
            return slot.result();
        }
        shown = Picture.reuse(shown, Views.formatOf(view, slot.result().format()));
        Views.draw(view, slot.noisy(), requireNonNullElse(slot.withGrain(), slot.result()), shown, drawing);
        Plane repaired = slot.source.repair().mask();
        if (view == View.DEFECTS && repaired != null) {
            Views.addRepaired(repaired, shown.plane(0));
        }
        return shown;
    }

    @Override
    public void close() {
        drawing.close();
    }
}

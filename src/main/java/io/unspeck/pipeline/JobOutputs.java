package io.unspeck.pipeline;

import static java.util.Objects.requireNonNull;

import io.unspeck.api.model.View;
import io.unspeck.filter.Views;
import io.unspeck.media.Location;
import io.unspeck.media.OutputOptions;
import io.unspeck.media.read.Grabber;
import io.unspeck.media.write.Recorder;
import io.unspeck.picture.PictureFormat;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The videos that a job writes, if any: the chosen view of its result, and the mask of its simulated noise. */
final class JobOutputs implements AutoCloseable {
    private final ViewDrawer drawer;
    private final @Nullable Recorder video;
    private @Nullable Recorder mask;
    private boolean written;

    JobOutputs(JobPlan plan, View view, Grabber grabber, BooleanSupplier givingUp, Consumer<String> warnings) {
        this.drawer = new ViewDrawer(view);
        PictureFormat format = grabber.info().format();
        Location output = plan.output();
        video = output == null
                ? null
                : new Recorder(grabber, Views.formatOf(view, format), output, plan.outputOptions(), givingUp, warnings);
        try {
            if (plan.mask() != null) {
                mask = new Recorder(
                        grabber,
                        format,
                        plan.mask(),
                        OutputOptions.lossless(plan.outputOptions().overwrite()),
                        givingUp,
                        warnings);
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    void write(Slot slot) {
        written = true;
        if (video != null) {
            video.write(slot.source, drawer.draw(slot));
        }
        if (mask != null) {
            mask.write(slot.source, slot.struck());
        }
    }

    /** That of the video; the job must have an output. */
    Recorder recorder() {
        return requireNonNull(video);
    }

    /** Returns the name under which the video now stands, if there is one. */
    Optional<String> finish(boolean whole) {
        if (video == null || !written) {
            return Optional.empty();
        }
        if (mask != null) {
            mask.finish(whole);
        }
        return Optional.of(video.finish(whole));
    }

    String codec() {
        return video == null ? "" : video.codec();
    }

    @Override
    public void close() {
        if (mask != null) {
            mask.close();
        }
        if (video != null) {
            video.close();
        }
        drawer.close();
    }
}

package io.unspeck.pipeline;

import io.unspeck.api.model.Settings;
import io.unspeck.api.model.UnspeckException;
import io.unspeck.kernel.Kernels;
import io.unspeck.media.Location;
import io.unspeck.media.VideoFrame;
import io.unspeck.media.VideoInfo;
import io.unspeck.media.read.Grabber;
import io.unspeck.picture.Picture;
import io.unspeck.report.FrameRecord;
import io.unspeck.report.JobTotals;
import io.unspeck.score.ChangedSamples;
import io.unspeck.score.Comparison;
import io.unspeck.score.ScorePair;
import io.unspeck.tile.Workers;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Makes each filtered frame's record, and hands it to the totals and the observers. */
final class FrameMeasurer implements AutoCloseable {
    private final List<JobObserver> observers;
    private final Consumer<String> warnings;
    private final Workers workers = new Workers(1, Kernels.best());
    private final JobTotals totals = new JobTotals();
    private final VideoFrame clean = new VideoFrame();
    private final @Nullable Grabber reference;
    private boolean referenceEnded;
    private String chosen = "";
    private Settings settings = Settings.defaults();

    FrameMeasurer(JobPlan plan, VideoInfo video, List<JobObserver> observers, Consumer<String> warnings) {
        this.observers = observers;
        this.warnings = warnings;
        Location location = plan.reference();
        this.reference = location == null
                ? null
                : new Grabber(location, plan.inputOptions().excerptOnly(), () -> false, warnings);
        if (reference != null && !Comparison.isPossible(reference.info().format(), video.format())) {
            close();
            throw UnspeckException.failure(
                    "the reference is " + reference.info().format() + ", but the input is " + video.format());
        }
    }

    @SuppressWarnings("EnumOrdinal") // The log counts the steps down from full effort, which is the enum's order.
    void measure(Slot slot) {
        Picture truth =
                reference != null ? referenceFor(slot, reference) : slot.simulation.isEmpty() ? null : slot.decoded();
        FrameRecord record = new FrameRecord(
                slot.source.index(),
                slot.source.seconds(),
                slot.settings.filter(),
                List.copyOf(slot.outcome.noise()),
                slot.outcome.findings(),
                ChangedSamples.fraction(
                        slot.noisy(), slot.result(), workers.kernels().samples()),
                slot.effort.ordinal(),
                slot.filterMillis,
                slot.delayMillis,
                slot.source.index() - totals.frames(),
                slot.source.isDamaged(),
                slot.source.repair().lostPackets(),
                slot.source.repair().share(),
                truth == null ? null : ScorePair.of(truth, slot.noisy(), slot.result(), workers));
        totals.add(record);
        FieldWarnings.of(slot.outcome.scan(), slot.source.fieldOrder()).ifPresent(warnings);
        chosen = slot.outcome.chosen();
        settings = slot.settings;
        observers.forEach(observer -> observer.frame(record, slot));
    }

    private @Nullable Picture referenceFor(Slot slot, Grabber frames) {
        do {
            referenceEnded = referenceEnded || !frames.read(clean);
        } while (!referenceEnded && clean.index() < slot.source.index());
        if (referenceEnded
                || !Comparison.isPossible(
                        clean.picture().format(), slot.decoded().format())) {
            warnings.accept(
                    referenceEnded
                            ? "the reference is shorter than the input; the frames past its end have no scores"
                            : "the reference and the input differ in size in some frames, which have no scores");
            return null;
        }
        return clean.picture();
    }

    /** Call when the whole input has been measured. */
    void checkReferenceLength() {
        if (reference != null && !referenceEnded && reference.read(clean)) {
            warnings.accept("the reference is longer than the input; check that they start at the same frame");
        }
    }

    JobTotals totals() {
        return totals;
    }

    /** The options in effect at the last frame, and what the filter chose for itself there. */
    String describeSettings() {
        return settings + (chosen.isEmpty() ? "" : " (" + chosen + ")");
    }

    @Override
    public void close() {
        if (reference != null) {
            reference.close();
        }
        clean.close();
        workers.close();
    }
}

package io.unspeck.pipeline;

import static java.util.Objects.requireNonNull;

import io.unspeck.filter.Views;
import io.unspeck.media.OutputOptions;
import io.unspeck.media.read.Grabber;
import io.unspeck.media.write.EncodedPacket;
import io.unspeck.media.write.PartEncoder;
import io.unspeck.parts.Part;
import io.unspeck.parts.PartBoundary;
import io.unspeck.parts.PartReceipt;
import io.unspeck.parts.PartWriter;
import io.unspeck.report.FrameRecord;
import io.unspeck.report.WorstFrames;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Encodes cleaned frames into one part after another, each with its frames' measurements and its receipt. */
final class PartCutter implements AutoCloseable {
    private final PartsContext job;
    private final boolean readFromStart;
    private final ViewDrawer view;
    private final PartEncoder encoder;
    private final WorstFrames worst;
    private volatile @Nullable OpenPart open;

    private record OpenPart(
            PartWriter writer,
            PartBoundary first,
            long faultsBefore,
            List<FrameRecord> frames,
            DistinctWarnings warnings) {}

    /** Call before the grabber is read or moved. */
    PartCutter(PartsContext job, Grabber source, OutputOptions options, boolean readFromStart) {
        this.job = job;
        this.readFromStart = readFromStart;
        this.encoder = new PartEncoder(
                source,
                Views.formatOf(job.controls().settings().view(), source.info().format()),
                requireNonNull(job.plan().output()),
                options,
                this::store,
                this::warn);
        this.view = new ViewDrawer(job.controls().settings().view());
        this.worst = new WorstFrames(source.info().fullRange());
    }

    private void store(EncodedPacket packet) {
        OpenPart part = open;
        if (part != null) {
            part.writer.add(packet);
        }
    }

    /** A warning during the warm-up is that of the part before, and is dropped. */
    void warn(String message) {
        OpenPart part = open;
        if (part != null) {
            part.warnings.accept(message);
        }
    }

    /** The part that is being written, or -1. */
    int number() {
        OpenPart part = open;
        return part == null ? -1 : part.first.part();
    }

    /** Takes a frame before the first part. The encoder's side, too, must know what came before, such as a held picture. */
    void warmUp(Slot slot) {
        encoder.warmUp(slot.source, view.draw(slot));
    }

    /** @param faults how many faults the decoder had met before this frame */
    void begin(PartBoundary first, long faults) {
        open = new OpenPart(
                job.kept().newPart(first.part()),
                first,
                faults,
                new ArrayList<>(),
                new DistinctWarnings(job.warnings()));
    }

    /** Ends the warm-up. */
    void discardTheWarmUp() {
        encoder.cut();
    }

    /** Returns the record, numbered within its part. */
    FrameRecord write(Slot slot, FrameRecord record) {
        OpenPart part = requireNonNull(open);
        FrameRecord numbered = record.renumbered(part.frames.size());
        part.frames.add(numbered);
        if (job.plan().report() != null) {
            worst.add(numbered, slot.noisy(), slot.result());
        }
        encoder.write(slot.source, view.draw(slot));
        return numbered;
    }

    /** Puts the open part on disk. */
    Part commit(PartBoundary next, long faults, String settings) {
        return commit(next, faults, settings, false);
    }

    /** Puts the open part on disk under a name of its own: it is cut short, and is good only for a partial video. */
    Part commitUnfinished(long faults, String settings) {
        return commit(PartBoundary.END, faults, settings, true);
    }

    private Part commit(PartBoundary next, long faults, String settings, boolean unfinished) {
        OpenPart part = requireNonNull(open);
        if (next.equals(PartBoundary.END)) {
            encoder.finish();
        } else {
            encoder.cut();
        }
        open = null;
        double begins = part.frames.get(0).seconds();
        try (PartWriter writer = part.writer) {
            Part.Measurements measurements = new Part.Measurements(
                    part.frames,
                    worst.stills().stream()
                            .filter(still -> still.frame().seconds() >= begins)
                            .toList());
            PartReceipt receipt = new PartReceipt(
                    job.identity().digest(),
                    encoder.signature(),
                    part.first,
                    next,
                    readFromStart,
                    part.frames.size(),
                    writer.reorderDepth(),
                    (int) (faults - part.faultsBefore),
                    (int) part.frames.stream().filter(FrameRecord::damaged).count(),
                    settings,
                    part.warnings.list());
            return unfinished ? writer.keepUnfinished(measurements, receipt) : writer.commit(measurements, receipt);
        }
    }

    @Override
    public void close() {
        OpenPart part = open;
        if (part != null) {
            part.writer.close();
        }
        encoder.close();
        view.close();
    }
}

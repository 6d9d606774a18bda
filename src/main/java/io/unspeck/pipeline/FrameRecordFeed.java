package io.unspeck.pipeline;

import io.unspeck.api.model.FrameReport;
import io.unspeck.parts.Part;
import io.unspeck.parts.PartChain;
import io.unspeck.report.FrameRecord;
import io.unspeck.report.JobReport;
import io.unspeck.report.JobTotals;
import io.unspeck.report.TableLog;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Feeds the measurements of a long job's frames to its log, report, totals and observers, in order and numbered
 * through. Those of the next part pass as they are made, and those of other parts are read from disk when their turn
 * comes.
 */
final class FrameRecordFeed implements AutoCloseable {
    private final PartChain chain;
    private final Supplier<@Nullable TableLog<FrameReport>> logs;
    private final Supplier<@Nullable JobReport> reports;
    private final List<JobObserver> observers;
    private final Consumer<String> warnings;
    private @Nullable TableLog<FrameReport> log;
    private @Nullable JobReport report;
    private JobTotals totals = new JobTotals();
    private @Nullable Part lastWhole;
    private int fedOfThisPart;
    private long toldToObservers;

    FrameRecordFeed(
            PartChain chain,
            Supplier<@Nullable TableLog<FrameReport>> logs,
            Supplier<@Nullable JobReport> reports,
            List<JobObserver> observers,
            Consumer<String> warnings) {
        this.chain = chain;
        this.logs = logs;
        this.reports = reports;
        this.observers = observers;
        this.warnings = warnings;
        this.log = logs.get();
        this.report = reports.get();
    }

    /** Takes a frame that has just been cleaned, numbered within its part, if it is the next. */
    synchronized void offer(int part, FrameRecord frame) {
        int due = lastWhole == null ? 0 : lastWhole.receipt().next().part();
        if (part == due && frame.frame() == fedOfThisPart) {
            feed(frame);
        }
    }

    /** Goes on through all the parts that are done, as far as they follow each other. */
    synchronized void catchUp() {
        while (true) {
            Optional<Part> next = lastWhole == null ? chain.get(0) : chain.after(lastWhole);
            if (next.isEmpty()) {
                return;
            }
            feedTheRest(next.get());
            lastWhole = next.get();
            fedOfThisPart = 0;
        }
    }

    private void feedTheRest(Part part) {
        part.receipt().warnings().forEach(warnings);
        if (fedOfThisPart == part.receipt().frames() && report == null) {
            return;
        }
        Part.Measurements measured = part.measurements();
        long firstFrame = totals.frames() - fedOfThisPart;
        measured.frames().stream().skip(fedOfThisPart).forEachOrdered(this::feed);
        JobReport page = report;
        if (page != null) {
            measured.stills()
                    .forEach(still -> page.worstFrames()
                            .add(
                                    still.frame()
                                            .renumbered(
                                                    firstFrame + still.frame().frame()),
                                    still::snapshot));
        }
    }

    private void feed(FrameRecord withinPart) {
        FrameRecord frame = withinPart.renumbered(totals.frames());
        fedOfThisPart++;
        totals.add(frame);
        if (log != null) {
            log.write(frame);
        }
        if (report != null) {
            report.chart(frame);
        }
        if (frame.frame() == toldToObservers) {
            toldToObservers++;
            observers.forEach(observer -> observer.frameOfAPart(frame));
        }
    }

    /** Begins the log, the report and the totals again, since frames that they had may be redone. */
    synchronized void rewind() {
        close();
        log = logs.get();
        report = reports.get();
        totals = new JobTotals();
        lastWhole = null;
        fedOfThisPart = 0;
        catchUp();
    }

    synchronized JobTotals totals() {
        return totals;
    }

    synchronized @Nullable JobReport report() {
        return report;
    }

    @Override
    public synchronized void close() {
        if (log != null) {
            log.close();
        }
    }
}

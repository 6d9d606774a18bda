package io.unspeck.pipeline;

import static java.util.Objects.requireNonNull;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.media.OutputOptions;
import io.unspeck.media.VideoFrame;
import io.unspeck.media.read.Grabber;
import io.unspeck.media.read.InputSeeker;
import io.unspeck.media.read.PacketRelay;
import io.unspeck.parts.Part;
import io.unspeck.parts.PartBoundary;
import io.unspeck.parts.PartGrid;
import io.unspeck.parts.Section;
import io.unspeck.report.FrameRecord;
import java.util.List;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Cleans one section of a long job with a pipeline of its own. It seeks to a key frame before the section, warms the
 * filter up, and commits each part as the next begins. If the seek proves wrong, it decodes from the start instead.
 */
final class SectionRun {
    private final PartsContext job;
    private final Section section;
    private final int threads;
    private final OutputOptions encoding;
    private final SectionListener listener;
    private volatile @Nullable Pipeline pipeline;
    private volatile boolean stopped;

    /** Is told of the work, on the section's threads. */
    interface SectionListener {
        /** Whether a part that a seek has reached may begin with this frame, as far as the part before is known. */
        boolean fits(PartBoundary first);

        /** @param frame numbered within its part */
        void cleaned(int part, FrameRecord frame);

        void committed(Part part);

        /** Takes the frames that were done of the part in which the run was stopped, or the input failed. */
        void leftUnfinished(Part part);

        /** Frames that were reported are about to be cleaned again. */
        void beginningAgain();
    }

    /** The input could not be read on. What came before that has been finished. */
    static final class InputFailedException extends RuntimeException {
        private static final long serialVersionUID = 1;

        InputFailedException(UnspeckException cause) {
            super(cause);
        }

        UnspeckException failure() {
            return (UnspeckException) requireNonNull(getCause());
        }
    }

    /** Breaks the pipeline off, so that the frames after the section, which the filter has looked at, are not cleaned. */
    private static final class SectionEndException extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    SectionRun(PartsContext job, Section section, int threads, OutputOptions encoding, SectionListener listener) {
        this.job = job;
        this.section = section;
        this.threads = threads;
        this.encoding = encoding;
        this.listener = listener;
    }

    /** May be called from any thread. */
    void stop() {
        stopped = true;
        Pipeline running = pipeline;
        if (running != null) {
            running.stop();
        }
    }

    void run(boolean maySeek) {
        if (maySeek && section.first() > 0 && job.maySeek()) {
            try {
                new InputPass(true).run(OptionalLong.empty());
                return;
            } catch (InputSeeker.SeekFailedException e) {
                listener.beginningAgain();
            }
        }
        new InputPass(false).run(OptionalLong.empty());
    }

    /** One opening of the input, and the pipeline behind it. */
    private final class InputPass implements Pipeline.Source {
        private final boolean seeks;
        private final Grabber grabber;
        private final PacketRelay relay;
        private final InputSeeker seeker;
        private final PartGrid grid;
        private final Queue<Long> faultsAtEachFrame = new ConcurrentLinkedQueue<>();
        private final Queue<FrameRecord> measured = new ConcurrentLinkedQueue<>();
        private final DistinctWarnings stageWarnings = new DistinctWarnings(job.warnings());
        private boolean ownsTheInput = true;
        private boolean warmedUp;
        private OptionalLong lastSkipped = OptionalLong.empty();
        private boolean skippedTheWarmUp;

        InputPass(boolean seeks) {
            this.seeks = seeks;
            // Sound takes part in the repair of a clock that jumps. After a seek the index has the repaired times.
            // The warnings about the input come from the reading that joins the parts.
            this.grabber = new Grabber(job.plan().input(), job.plan().inputOptions(), !seeks, () -> stopped, any -> {});
            grabber.overrideFieldOrder(job.controls().settings().fieldOrder());
            this.relay = PartsContext.discardOtherStreams(grabber);
            this.seeker = new InputSeeker(grabber);
            this.grid = new PartGrid(seeker.firstFrameMicros(), grabber.info().frameRate());
        }

        /** @param earlierStart where the warm-up begins, if the video pauses for all of the usual one */
        void run(OptionalLong earlierStart) {
            try (CleaningStages cleaning = new CleaningStages(job.plan(), job.controls(), threads, stageWarnings);
                    FrameMeasurer measurer = new FrameMeasurer(
                            job.plan(),
                            grabber.info(),
                            List.of((record, slot) -> measured.add(record)),
                            stageWarnings);
                    PartCutter cutter = new PartCutter(job, grabber, encoding, !seeks)) {
                if (section.first() > 0) {
                    goTo(earlierStart.orElse(grid.warmUpStartOf(section.first())));
                }
                clean(cleaning, measurer, cutter);
            } finally {
                if (ownsTheInput) {
                    close();
                }
            }
            if (skippedTheWarmUp && earlierStart.isEmpty()) {
                new InputPass(seeks).run(lastSkipped);
            }
        }

        private void goTo(long micros) {
            if (seeks && !seeker.jumpBefore(micros, job.index(seeker))) {
                throw new InputSeeker.SeekFailedException();
            }
            for (OptionalLong skipped = seeker.skipFrameBefore(micros);
                    skipped.isPresent() && !stopped;
                    skipped = seeker.skipFrameBefore(micros)) {
                lastSkipped = skipped;
            }
        }

        private void clean(CleaningStages cleaning, FrameMeasurer measurer, PartCutter cutter) {
            Stage measure = Stage.of("measure", slot -> {
                if (partOf(slot.source) >= section.first()) {
                    measurer.measure(slot);
                }
            });
            Stage encode = Stage.of("encode", slot -> encode(slot, measurer, cutter));
            Pipeline running = cleaning.pipeline(this, grabber.info(), List.of(measure, encode));
            ownsTheInput = false;
            pipeline = running;
            if (stopped) {
                running.stop();
            }
            try {
                running.run();
            } catch (SectionEndException e) {
                leaveUnfinished(measurer, cutter);
                return;
            } catch (UnspeckException e) {
                if (running.wasAborted()) {
                    throw e;
                }
                leaveUnfinished(measurer, cutter);
                throw new InputFailedException(e);
            }
            if (!running.reachedEnd()) {
                leaveUnfinished(measurer, cutter);
            } else if (cutter.number() >= 0) {
                measurer.checkReferenceLength();
                commit(PartBoundary.END, grabber.damage().decoderFaults(), measurer, cutter);
            } else if (seeks && !warmedUp && lastSkipped.isEmpty()) {
                throw new InputSeeker.SeekFailedException();
            }
        }

        private int partOf(VideoFrame frame) {
            return grid.partAt(Math.round(1e6 * frame.seconds()));
        }

        private void encode(Slot slot, FrameMeasurer measurer, PartCutter cutter) {
            long faults = faultsAtEachFrame.remove();
            int part = partOf(slot.source);
            if (part < section.first()) {
                warmedUp = true;
                cutter.warmUp(slot);
                return;
            }
            boolean first = cutter.number() < 0;
            // After a stop the filter lacks the later frames, so what it still hands out must not be kept.
            if (part != cutter.number() && (first || !stopped)) {
                PartBoundary seam = PartBoundary.of(part, Math.round(1e6 * slot.source.seconds()), slot.source);
                if (!first) {
                    commit(seam, faults, measurer, cutter);
                } else if (section.first() > 0) {
                    endTheWarmUp(seam, cutter);
                }
                if (part < section.end()) {
                    cutter.begin(seam, part == 0 ? 0 : faults);
                }
            }
            if (part >= section.end()) {
                throw new SectionEndException();
            }
            listener.cleaned(cutter.number(), cutter.write(slot, measured.remove()));
        }

        private void endTheWarmUp(PartBoundary first, PartCutter cutter) {
            if (!warmedUp && lastSkipped.isPresent()) {
                skippedTheWarmUp = true;
                throw new SectionEndException();
            }
            if (seeks && (!warmedUp || !listener.fits(first))) {
                throw new InputSeeker.SeekFailedException();
            }
            cutter.discardTheWarmUp();
        }

        private void commit(PartBoundary next, long faults, FrameMeasurer measurer, PartCutter cutter) {
            stageWarnings.list().forEach(cutter::warn);
            listener.committed(cutter.commit(next, faults, measurer.describeSettings()));
        }

        private void leaveUnfinished(FrameMeasurer measurer, PartCutter cutter) {
            if (cutter.number() >= 0 && job.plan().keepsPartial()) {
                listener.leftUnfinished(
                        cutter.commitUnfinished(grabber.damage().decoderFaults(), measurer.describeSettings()));
            }
        }

        @Override
        public boolean read(Slot slot) {
            boolean more = grabber.read(slot.source);
            faultsAtEachFrame.add(grabber.damage().decoderFaults());
            relay.deliverUpTo(Long.MAX_VALUE);
            return more;
        }

        @Override
        public void close() {
            relay.connect(null);
            grabber.close();
        }
    }
}

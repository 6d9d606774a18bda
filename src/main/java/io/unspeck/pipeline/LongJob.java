package io.unspeck.pipeline;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.media.read.Grabber;
import io.unspeck.media.read.InputSeeker;
import io.unspeck.media.read.PacketIndex;
import io.unspeck.media.write.Recorder;
import io.unspeck.parts.JobIdentity;
import io.unspeck.parts.Part;
import io.unspeck.parts.PartBoundary;
import io.unspeck.parts.PartChain;
import io.unspeck.parts.PartGrid;
import io.unspeck.parts.PartJoiner;
import io.unspeck.parts.Section;
import io.unspeck.report.FrameRecord;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;

/** A job that works in parts: it takes over those that were kept, cleans the others, and joins them into its output. */
final class LongJob {
    private static final Section WHOLE = new Section(0, Section.NO_END);

    /** Chosen: no part is smaller on disk. It bounds the count of parts where a file states an absurd length. */
    private static final int LEAST_INPUT_BYTES_A_PART = 100;

    private final PartsContext job;
    private final Grabber grabber;
    private final InputSeeker seeker;
    private final Recorder recorder;
    private final List<JobObserver> observers;
    private final PartGrid grid;
    private final PartChain chain;
    private final List<Part> unfinished = new CopyOnWriteArrayList<>();

    /**
     * Call with the lock of the kept work held.
     *
     * @param grabber unread: it gives the recorder the other streams when the parts are joined
     */
    LongJob(PartsContext job, Grabber grabber, InputSeeker seeker, Recorder recorder, List<JobObserver> observers) {
        this.job = job;
        this.grabber = grabber;
        this.seeker = seeker;
        this.recorder = recorder;
        this.observers = observers;
        this.grid = new PartGrid(seeker.firstFrameMicros(), grabber.info().frameRate());
        job.kept().begin(job.identity(), job.plan().log(), job.plan().report(), job.warnings());
        this.chain = job.kept().load(job.identity(), WHOLE, job.warnings());
        dropUnusableParts();
    }

    private void dropUnusableParts() {
        for (Part part : chain.all()) {
            boolean foreign = !recorder.encoderSignature()
                    .equals(Optional.of(part.receipt().encoder()));
            if (foreign) {
                job.warnings().accept("kept parts that another machine encoded with other headers are redone");
            }
            if (foreign || !Files.exists(part.file())) {
                chain.removeAll(new Section(part.number(), part.number() + 1));
            }
        }
        chain.dropMismatchedParts();
    }

    /** The numbers of the parts that are missing, as far as the input's length is known; none if it cannot be shared. */
    List<Integer> partsToShare() {
        if (!job.maySeek()) {
            return List.of();
        }
        PacketIndex index = job.index(seeker);
        long length = seeker.lengthBy(index);
        long most = job.plan().input().path().toFile().length() / LEAST_INPUT_BYTES_A_PART;
        int count = (int) Math.min(most, grid.partAt(grid.originMicros() + length - 1) + 1);
        if (!seeker.canJumpBefore(grid.originMicros() + length, index)) {
            return List.of();
        }
        return chain.gaps(new Section(0, count)).stream()
                .flatMap(gap -> IntStream.range(gap.first(), gap.end()).boxed())
                .toList();
    }

    JobOutcome run(FrameRecordFeed feed) {
        if (job.controls().isCancelled()) {
            // The search for the input's tracks may have been cut short, so nothing may be joined.
            return new JobOutcome(Optional.empty(), true, "", feed.totals(), 0, null);
        }
        long keptFrames = chain.frames();
        if (keptFrames > 0) {
            int next = chain.gaps(WHOLE).stream().mapToInt(Section::first).min().orElse(Section.NO_END);
            double seconds = next == Section.NO_END ? lastSeconds() : grid.startOf(next) / 1e6;
            observers.forEach(observer -> observer.resumed(keptFrames, Duration.ofMillis(Math.round(1e3 * seconds))));
        }
        feed.catchUp();
        try {
            cleanWhatIsMissing(feed, new SectionScheduler(job, new ProgressRecorder(feed, keptFrames), false));
        } catch (SectionRun.InputFailedException e) {
            Optional<String> saved = job.plan().inputOptions().strict() ? Optional.empty() : joinPartial(feed);
            throw JobRun.withSavedFrames(e.failure(), saved);
        }
        boolean whole = chain.gaps(WHOLE).isEmpty();
        Optional<String> output = whole ? joinWhole() : joinPartial(feed);
        List<Part> parts = chain.fromTheStart();
        String settings = parts.isEmpty()
                ? job.controls().settings().toString()
                : parts.get(parts.size() - 1).receipt().settings();
        boolean cancelled = !whole || output.isEmpty();
        long kept = Math.min(keptFrames, feed.totals().frames());
        return new JobOutcome(output, cancelled, settings, feed.totals(), kept, feed.report());
    }

    PartChain chain() {
        return chain;
    }

    private double lastSeconds() {
        List<Part> parts = chain.fromTheStart();
        List<FrameRecord> frames = parts.get(parts.size() - 1).measurements().frames();
        return frames.get(frames.size() - 1).seconds();
    }

    /**
     * The first round seeks. If that leaves parts that do not fit their neighbours, the second decodes from the start to
     * redo them, and the third, if even that is not enough, redoes all from there on.
     */
    private void cleanWhatIsMissing(FrameRecordFeed feed, SectionScheduler lanes) {
        for (int round = 0; !job.controls().isCancelled(); round++) {
            List<Section> gaps = chain.gaps(WHOLE);
            if (gaps.isEmpty()) {
                return;
            }
            if (round == 0) {
                int count = job.plan().inputOptions().realtime()
                        ? 1
                        : SectionScheduler.countFor(
                                job.plan().threads(), grabber.info().format());
                lanes.clean(count == 1 ? gaps : shareOut(gaps, count), count, true);
            } else if (round <= 3) {
                int end = round == 1 ? gaps.get(gaps.size() - 1).end() : Section.NO_END;
                Section redone = new Section(round == 3 ? 0 : gaps.get(0).first(), end);
                List<Section> sections = round == 1 && gaps.size() <= 2 ? gaps : List.of(redone);
                sections.forEach(chain::removeAll);
                feed.rewind();
                lanes.clean(sections, 1, false);
            } else {
                throw UnspeckException.failure(
                        job.plan().input() + " decodes differently each time; --no-parts cleans it");
            }
            dropUnusableParts();
        }
    }

    private List<Section> shareOut(List<Section> gaps, int lanes) {
        List<Integer> parts = partsToShare();
        if (parts.isEmpty()) {
            return gaps;
        }
        List<Section> sections = new ArrayList<>(Section.of(parts, Section.lengthFor(parts.size(), lanes)));
        Section last = sections.remove(sections.size() - 1);
        // The video may be longer than its file says.
        for (Section gap : gaps) {
            if (gap.end() > last.first()) {
                sections.add(new Section(Math.max(gap.first(), last.first()), gap.end()));
            }
        }
        return sections;
    }

    /** A partial video would take as long to join as the whole one, so a stop ends this only where none is wanted. */
    private Optional<String> joinWhole() {
        if (!JobIdentity.fingerprint(job.plan().input().path())
                .equals(job.identity().input())) {
            job.warnings().accept(job.plan().input() + " was changed while it was being cleaned");
        }
        if (!join(chain.fromTheStart())) {
            return Optional.empty();
        }
        seeker.relayTheRest(job.plan().input());
        return Optional.of(recorder.finish(true));
    }

    private Optional<String> joinPartial(FrameRecordFeed feed) {
        List<Part> done = chain.fromTheStart();
        int next =
                done.isEmpty() ? 0 : done.get(done.size() - 1).receipt().next().part();
        unfinished.stream().filter(part -> part.number() == next).forEach(chain::add);
        feed.catchUp();
        List<Part> parts = chain.fromTheStart();
        Optional<String> name = parts.isEmpty() || !job.plan().keepsPartial() || !join(parts)
                ? Optional.empty()
                : Optional.of(recorder.finish(false));
        name.map(Path::of).ifPresent(job.kept()::notePartial);
        return name;
    }

    private boolean join(List<Part> parts) {
        if (!job.plan().inputOptions().strict()) {
            parts.forEach(this::countDamage);
        }
        job.kept().removePartial();
        return new PartJoiner(seeker, recorder)
                .join(parts, () -> job.controls().isCancelled() && !job.plan().keepsPartial());
    }

    /** In a strict job, this throws if there was any. */
    private void countDamage(Part part) {
        grabber.damage()
                .addDecoded(part.receipt().decoderFaults(), part.receipt().damagedFrames());
    }

    /** Enters the sections' work in the chain, and passes it on to the feed. */
    private final class ProgressRecorder implements SectionRun.SectionListener {
        private final FrameRecordFeed feed;
        private long framesDone;

        ProgressRecorder(FrameRecordFeed feed, long keptFrames) {
            this.feed = feed;
            this.framesDone = keptFrames;
            if (job.plan().inputOptions().strict()) {
                chain.all().forEach(LongJob.this::countDamage);
            }
        }

        @Override
        public boolean fits(PartBoundary first) {
            return chain.mayBeginWith(first);
        }

        @Override
        public void cleaned(int part, FrameRecord frame) {
            synchronized (feed) {
                long done = ++framesDone;
                observers.forEach(observer -> observer.advanced(done));
                feed.offer(part, frame);
            }
        }

        @Override
        public void committed(Part part) {
            if (job.plan().inputOptions().strict()) {
                countDamage(part);
            }
            chain.add(part);
            feed.catchUp();
        }

        @Override
        public void leftUnfinished(Part part) {
            unfinished.add(part);
        }

        @Override
        public void beginningAgain() {
            feed.rewind();
        }
    }
}

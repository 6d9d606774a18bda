package io.unspeck.api;

import static java.util.Objects.requireNonNull;

import io.unspeck.api.model.Filter;
import io.unspeck.api.model.Planes;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.api.model.Summary;
import io.unspeck.api.model.UnspeckException;
import io.unspeck.media.InputOptions;
import io.unspeck.media.Location;
import io.unspeck.media.LossRepair;
import io.unspeck.media.LossyChannel;
import io.unspeck.media.OutputOptions;
import io.unspeck.media.VideoInfo;
import io.unspeck.parts.Section;
import io.unspeck.pipeline.ClusterSectionRunner;
import io.unspeck.pipeline.JobControls;
import io.unspeck.pipeline.JobObserver;
import io.unspeck.pipeline.JobPlan;
import io.unspeck.pipeline.JobRun;
import io.unspeck.pipeline.Slot;
import io.unspeck.preview.PreviewServer;
import io.unspeck.report.FrameRecord;
import io.unspeck.simulate.Simulation;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Cleans one video from an input to an output. Set it up by chaining calls, then {@link #run} it once.
 *
 * <pre>{@code
 * Summary summary = Job.from("tape.ts").to("clean.mkv").run();
 * }</pre>
 *
 * <p>A job prints nothing and never exits the JVM. Only {@link #cancel} may be called from another thread.
 */
public final class Job {
    private static final int MOST_THREADS = 1024;

    private final Location input;
    private final JobControls controls = new JobControls(Settings.defaults(), Simulation.NONE);
    private final Map<String, String> inputOptions = new LinkedHashMap<>();
    private final Map<String, String> encoderOptions = new LinkedHashMap<>();
    private final List<Listener> listeners = new ArrayList<>();
    private @Nullable Location output;
    private @Nullable Location reference;
    private @Nullable Location mask;
    private @Nullable Path caFile;
    private @Nullable Path log;
    private @Nullable Path report;
    private @Nullable String inputFormat;
    private @Nullable String format;
    private @Nullable String codec;
    private @Nullable String pixelFormat;
    private @Nullable Double crf;
    private @Nullable LossyChannel channel;
    private @Nullable Integer program;
    private @Nullable Duration duration;
    private @Nullable InetSocketAddress preview;
    private Duration start = Duration.ZERO;
    private Duration timeout = InputOptions.DEFAULTS.timeout();
    private Duration reconnectFor = InputOptions.DEFAULTS.reconnectFor();
    private int threads = Runtime.getRuntime().availableProcessors();
    private boolean lossless;
    private boolean overwrite;
    private boolean strict;
    private boolean followPlaylists;
    private boolean realtime;
    private boolean loop;
    private boolean repairLosses = true;
    private boolean inParts = true;
    private boolean keepPartial = true;
    private boolean ran;

    private Job(Location input) {
        this.input = input;
    }

    /** Reads a file, a sequence such as {@code f%04d.png}, a URL, {@code camera:0}, or {@code -} for standard input. */
    public static Job from(String input) {
        return new Job(Location.parse(input));
    }

    /** Reads a file, whatever its name looks like. */
    public static Job from(Path file) {
        return new Job(Location.of(file));
    }

    /** Writes a file, a sequence, a URL, or {@code -} for standard output. Without an output, a job only measures. */
    public Job to(String target) {
        output = Location.parse(target);
        return this;
    }

    /** Writes a file; its extension chooses the container and the codec. */
    public Job to(Path file) {
        output = Location.of(file);
        return this;
    }

    /** How to filter; {@link Settings#defaults} unless set. */
    public Job settings(Settings settings) {
        controls.change(requireNonNull(settings), controls.simulation());
        return this;
    }

    /** Allows replacing an existing output, log or report. The input is never replaced. */
    public Job overwrite(boolean allowed) {
        overwrite = allowed;
        return this;
    }

    /**
     * Whether a long job on a file keeps its work in parts beside the output, so that the same job, run again, goes on
     * where it stopped. It does unless set.
     */
    public Job inParts(boolean wanted) {
        inParts = wanted;
        return this;
    }

    /** Whether a cancelled job leaves its frames under a name that says "partial"; it does unless set. */
    public Job keepPartial(boolean wanted) {
        keepPartial = wanted;
        return this;
    }

    /**
     * How many threads filter; one for each processor unless set. The output does not depend on it, except that above 8 a
     * long job cleans several sections at once, whose first frames can differ by a trace.
     */
    public Job threads(int count) {
        threads = checkThreads(count);
        return this;
    }

    static int checkThreads(int count) {
        if (count < 1 || count > MOST_THREADS) {
            throw UnspeckException.wrongCall("threads must be from 1 to " + MOST_THREADS + ", not " + count);
        }
        return count;
    }

    /** FFmpeg's name for the output's container, where its name does not say. */
    public Job format(String name) {
        format = name;
        return this;
    }

    /** FFmpeg's name for the video encoder or codec. */
    public Job codec(String name) {
        codec = name;
        return this;
    }

    /** FFmpeg's name for the output's pixel format, such as {@code yuv420p}; the one that loses least unless set. */
    public Job pixelFormat(String name) {
        pixelFormat = name;
        return this;
    }

    /** The encoder's constant-quality level; lower is better. */
    public Job crf(double level) {
        crf = level;
        return this;
    }

    /** Stores the cleaned pixels exactly, or fails if the output cannot. */
    public Job lossless(boolean wanted) {
        lossless = wanted;
        return this;
    }

    /** Passes an option to the video encoder. */
    public Job encoderOption(String name, String value) {
        encoderOptions.put(name, value);
        return this;
    }

    /** FFmpeg's name for the input's container or capture device. */
    public Job inputFormat(String name) {
        inputFormat = name;
        return this;
    }

    /** Passes an option to the demuxer or device, such as {@code video_size} or {@code framerate}. */
    public Job inputOption(String name, String value) {
        inputOptions.put(name, value);
        return this;
    }

    /** The program of a broadcast multiplex; the first that holds pictures unless set. */
    public Job program(int number) {
        program = number;
        return this;
    }

    /** Begins with the first frame at or after this time. */
    public Job start(Duration time) {
        start = atLeast(Duration.ZERO, "start", time);
        return this;
    }

    /** Ends this long after the first frame. */
    public Job duration(Duration length) {
        duration = atLeast(Duration.ofMillis(1), "duration", length);
        return this;
    }

    /** How long opening or reading a network stream may stall; 10 seconds unless set. */
    public Job timeout(Duration length) {
        timeout = atLeast(Duration.ofMillis(1), "timeout", length);
        return this;
    }

    /** How long to keep trying to reach a live stream that stopped, before the job ends; a minute unless set. */
    public Job reconnectFor(Duration length) {
        reconnectFor = atLeast(Duration.ZERO, "reconnect", length);
        return this;
    }

    private static Duration atLeast(Duration least, String name, Duration given) {
        if (given.compareTo(least) < 0 || given.toDays() > 10_000) {
            throw UnspeckException.wrongCall(name + " must be from " + least.toMillis() + " ms to 10000 days");
        }
        return given;
    }

    /** Fails on damaged input, instead of decoding what can be decoded. */
    public Job strict(boolean wanted) {
        strict = wanted;
        return this;
    }

    /** Whether {@code auto} repairs what lost packets do to an MPEG-2 or H.264 broadcast; it does unless set. */
    public Job repairLosses(boolean wanted) {
        repairLosses = wanted;
        return this;
    }

    private LossRepair lossRepair() {
        Settings settings = controls.settings();
        if (!repairLosses || settings.filter() != Filter.AUTO) {
            return LossRepair.OFF;
        }
        boolean live = settings.preset().map(Preset.LIVE::equals).orElse(loop);
        return live ? LossRepair.FROM_THE_PAST : LossRepair.FROM_BOTH_SIDES;
    }

    /** Lets a local playlist open the files and network addresses that it names. */
    public Job followPlaylists(boolean allowed) {
        followPlaylists = allowed;
        return this;
    }

    /**
     * Trusts the certificates in a PEM file for the input and the output, besides those of the system: a camera's own, or
     * that of a private authority.
     */
    public Job caFile(Path certificates) {
        caFile = certificates;
        return this;
    }

    /** Reads a file no faster than its own frame rate. */
    public Job realtime(boolean wanted) {
        realtime = wanted;
        return this;
    }

    /** Plays a file again and again at its own rate, as a live source, until cancelled. */
    public Job loop(boolean wanted) {
        loop = wanted;
        return this;
    }

    /** A clean version of the input, against which each frame is scored. */
    public Job reference(String clean) {
        reference = Location.parse(clean);
        return this;
    }

    /**
     * Damages the input before it is filtered, and scores the result against the input.
     *
     * @param noise layers such as {@code salt-pepper:10%} and {@code gaussian:8}, applied in order
     * @param planes which planes are damaged
     * @param seed the same seed gives the same noise
     */
    public Job simulate(List<String> noise, Planes planes, long seed) {
        controls.change(controls.settings(), Simulation.parse(noise, seed, planes));
        return this;
    }

    /**
     * Sends an MPEG-TS output over a simulated channel, on which impulse noise knocks out bursts of packets.
     *
     * @param lost the share of the packets that never arrive
     * @param flagged the share that arrive garbled, with the transport error indicator set
     * @param burst how many packets in a row one impulse takes
     * @param seed the same seed strikes the same packets
     */
    public Job losePackets(double lost, double flagged, int burst, long seed) {
        channel = new LossyChannel(lost, flagged, burst, seed);
        return this;
    }

    /** Writes a second, lossless video that is white where the simulated noise struck. */
    public Job noiseMask(String target) {
        mask = Location.parse(target);
        return this;
    }

    /** Writes a row for each frame: JSON Lines if the name ends in {@code .jsonl}, otherwise CSV. */
    public Job log(Path file) {
        log = file;
        return this;
    }

    /** Writes an HTML page with charts and the worst frames. */
    public Job report(Path file) {
        report = file;
        return this;
    }

    /** Serves the live page while the job runs; port 0 takes a free one. {@link Listener#previewing} gets its URL. */
    public Job preview(InetSocketAddress address) {
        preview = address;
        return this;
    }

    /** Adds a listener. */
    public Job listener(Listener listener) {
        listeners.add(listener);
        return this;
    }

    /**
     * Does the work, and returns when it is done or cancelled. The output appears under its name only when complete.
     *
     * @throws UnspeckException if the job is set up wrongly or cannot be done
     */
    public Summary run() {
        JobPlan plan = planOnce();
        List<JobObserver> observers = notifiers();
        try (PreviewServer server = preview == null ? null : new PreviewServer(preview, plan, controls)) {
            if (server != null) {
                observers.add(server);
                observers.add(new Announcer(server.page(), listeners));
            }
            return JobRun.run(plan, controls, observers);
        }
    }

    /**
     * In place of {@link #run}: readies a long job to be shared out over machines that see the same files. Jobs that are
     * set up alike then call {@link #cleanParts}, and a last one {@link #run}, which cleans what is left and joins it all.
     *
     * @return the numbers of the parts that are not done, rising; none if the job is short or cannot be shared
     */
    public List<Integer> prepareParts() {
        return JobRun.prepareParts(planOnce(), controls, notifiers());
    }

    /**
     * In place of {@link #run}: cleans the parts from {@code first} to {@code last} of a job that {@link #prepareParts} has
     * readied. It is safe to do so twice, even at once.
     *
     * @return false if it was cancelled
     */
    public boolean cleanParts(int first, int last) {
        if (first < 0 || last < first || last == Section.NO_END) {
            throw UnspeckException.wrongCall("there are no parts from " + first + " to " + last);
        }
        return ClusterSectionRunner.clean(planOnce(), controls, new Section(first, last + 1));
    }

    private JobPlan planOnce() {
        if (ran) {
            throw new IllegalStateException("a job runs once");
        }
        ran = true;
        return new JobPlan(
                input.trusting(caFile),
                new InputOptions(
                        inputFormat,
                        Map.copyOf(inputOptions),
                        program,
                        start,
                        duration,
                        strict,
                        lossRepair(),
                        followPlaylists,
                        realtime,
                        loop,
                        timeout,
                        reconnectFor),
                output == null ? null : output.trusting(caFile),
                new OutputOptions(
                        format, codec, pixelFormat, crf, lossless, Map.copyOf(encoderOptions), channel, overwrite),
                mask,
                reference,
                log,
                report,
                threads,
                preview != null,
                inParts,
                keepPartial);
    }

    private List<JobObserver> notifiers() {
        return new ArrayList<>(listeners.stream().map(Notifier::new).toList());
    }

    /** Stops reading, finishes the frames under way, and keeps them under a name that says "partial". */
    public void cancel() {
        controls.cancel();
    }

    /** Gives the page's address only once the input has opened, since the page ends with the job. */
    private record Announcer(URI page, List<Listener> listeners) implements JobObserver {
        @Override
        public void started(VideoInfo video) {
            listeners.forEach(listener -> listener.previewing(page));
        }

        @Override
        public void frame(FrameRecord record, Slot slot) {}
    }

    private record Notifier(Listener listener) implements JobObserver {
        @Override
        public void started(VideoInfo video) {
            listener.started(video.expectedFrames());
        }

        @Override
        public void frame(FrameRecord record, Slot slot) {
            listener.frame(record);
        }

        @Override
        public void frameOfAPart(FrameRecord record) {
            listener.frame(record);
        }

        @Override
        public void resumed(long keptFrames, Duration at) {
            listener.resumed(keptFrames, at);
        }

        @Override
        public void advanced(long frames) {
            listener.advanced(frames);
        }

        @Override
        public void warning(String message) {
            listener.warning(message);
        }
    }
}

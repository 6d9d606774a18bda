package io.unspeck.media.write;

import static java.util.Objects.requireNonNull;
import static org.bytedeco.ffmpeg.global.avcodec.FF_COMPLIANCE_UNOFFICIAL;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_rescale_ts;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_from_context;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_NOFILE;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_TS_NONSTRICT;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_ATTACHED_PIC;
import static org.bytedeco.ffmpeg.global.avformat.av_interleaved_write_frame;
import static org.bytedeco.ffmpeg.global.avformat.av_write_trailer;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_output_context2;
import static org.bytedeco.ffmpeg.global.avformat.avformat_free_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_new_stream;
import static org.bytedeco.ffmpeg.global.avformat.avformat_write_header;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EPIPE;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EXIT;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_strdup;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.DiskSync;
import io.unspeck.files.TargetGuard;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.FfmpegOptions;
import io.unspeck.media.Location;
import io.unspeck.media.LossyChannel;
import io.unspeck.media.NestedIo;
import io.unspeck.media.live.Watchdog;
import io.unspeck.media.read.Grabber;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.bytedeco.javacpp.BytePointer;
import org.jspecify.annotations.Nullable;

/** Owns an output container. The video is its first stream. */
public final class Muxer implements Destination {
    /** Chosen: a receiver that takes nothing for this long has gone away. */
    private static final Duration NETWORK_TIMEOUT = Duration.ofSeconds(30);

    /** Chosen: a job that was told to stop waits only this long for a receiver that takes nothing. */
    private static final Duration TIMEOUT_WHEN_STOPPING = Duration.ofSeconds(5);

    /** The reader of a pipe may be a slow encoder or a paused player, so it has all the time it wants. */
    private static final Duration NO_TIMEOUT = Duration.ofDays(10_000);

    /** Chosen: a muxer may hold this much of a recording in memory, where a crash would take it. */
    private static final Duration LONGEST_FRAGMENT = Duration.ofSeconds(1);

    private final Location target;
    private final Container container;
    private final AVFormatContext context = new AVFormatContext(null);
    private final Map<Integer, Long> lastDts = new HashMap<>();
    private final Watchdog watchdog;
    private final OutputSinks sinks;
    private final NestedIo nestedIo;
    private BooleanSupplier stopping = () -> false;
    private boolean irreplaceable;
    private boolean holdsVideo;
    private boolean ended;
    private @Nullable AVIOContext io;
    private @Nullable OutputStaging staging;
    private @Nullable DiskSync sync;
    private @Nullable LossyChannel channel;
    private @Nullable LossyOutput lossyOutput;

    /** @param cancelled once true, waiting for a receiver ends at once */
    public Muxer(Location target, Container container, BooleanSupplier cancelled) {
        this.target = target;
        this.container = container;
        Ffmpeg.check(
                avformat_alloc_output_context2(context, container.format(), (String) null, null),
                "cannot write " + target);
        this.watchdog = new Watchdog(this::timeout, cancelled);
        this.sinks = new OutputSinks(target, watchdog, NETWORK_TIMEOUT);
        this.nestedIo = new NestedIo(context, sinks);
        // No random identifiers, so the same job gives the same bytes. Y4M counts depths above 8 as unofficial.
        context.flags(context.flags() | AVFormatContext.AVFMT_FLAG_BITEXACT)
                .strict_std_compliance(FF_COMPLIANCE_UNOFFICIAL);
    }

    private Duration timeout() {
        if (isRegularFile()) {
            return NO_TIMEOUT;
        }
        return stopping.getAsBoolean()
                ? TIMEOUT_WHEN_STOPPING
                : target.kind() == Location.Kind.URL ? NETWORK_TIMEOUT : NO_TIMEOUT;
    }

    private boolean isRegularFile() {
        return target.isOnDisk() && !TargetGuard.isSpecial(target.path());
    }

    /** Call before any stream is added. A recording of an input that cannot be read again survives every failure. */
    void recordFrom(Grabber source) {
        irreplaceable = source.isIrreplaceable();
        stopping = source::isCancelled;
    }

    /** Whether the header must be complete when it is first written, because the muxer may never return to it. */
    boolean writesHeaderOnce() {
        return irreplaceable || !isRegularFile() || container.isPlaylist();
    }

    public AVFormatContext context() {
        return context;
    }

    public Container container() {
        return container;
    }

    /** Adds the stream that an encoder makes of a source stream. */
    AVStream addStream(AVCodecContext encoder, AVStream source) {
        AVStream stream = Ffmpeg.allocated(avformat_new_stream(context, null));
        Ffmpeg.check(avcodec_parameters_from_context(stream.codecpar(), encoder), "cannot add a stream");
        Tags.copy(source, stream);
        return stream.time_base(encoder.time_base());
    }

    /** Whether a copy of the stream can follow those that were added. */
    boolean holds(AVStream source) {
        return container.holds(context, source.codecpar().codec_id(), trial -> Container.copyOf(source, trial));
    }

    boolean holds(AVCodecContext encoder) {
        return container.holds(
                context,
                encoder.codec_id(),
                trial -> avcodec_parameters_from_context(
                        Ffmpeg.allocated(avformat_new_stream(trial, null))
                                .time_base(encoder.time_base())
                                .codecpar(),
                        encoder));
    }

    /** Whether MP4's tags can be free keys. The other form alone has a place for a cover. */
    boolean takesCustomTags() {
        return IntStream.range(0, context.nb_streams())
                .noneMatch(i -> (context.streams(i).disposition() & AV_DISPOSITION_ATTACHED_PIC) != 0);
    }

    /** Call before {@link #start}. */
    void sendOver(@Nullable LossyChannel lossy) {
        channel = lossy;
    }

    /** Opens the target and writes the header. All streams must have been added. */
    public void start(boolean overwrite, boolean live) {
        try (FfmpegOptions options = new FfmpegOptions()) {
            String url = isRegularFile() ? "file:" + stage(options, overwrite) : directUrl();
            try (BytePointer name = Location.encode(url)) {
                context.url(av_strdup(name));
            }
            Ffmpeg.loadAndClearError();
            connect(url, options);
            tune(options, live);
            watchdog.arm();
            int code = avformat_write_header(context, options.dictionary());
            // On a network, FFmpeg's own words could repeat the password.
            if (target.kind() == Location.Kind.URL || sinks.error() < 0) {
                check(code);
            }
            Ffmpeg.checkWithLoggedError(code, "cannot write " + target);
        }
    }

    private void connect(String url, FfmpegOptions options) {
        if (target.kind() == Location.Kind.URL) {
            context.interrupt_callback(watchdog.callback());
            options.set("hls_list_size", 0);
        }
        if (!container.has(AVFMT_NOFILE)) {
            check(sinks.open(url, Map.of(), opened -> io = opened));
            lossyOutput = channel == null ? null : new LossyOutput(channel, requireNonNull(io));
            context.pb(lossyOutput == null ? io : lossyOutput.io());
        } else if (container.isRtsp()) {
            check(sinks.prepare(url, options));
        }
    }

    private String directUrl() {
        return target.kind() == Location.Kind.URL
                ? target.name()
                : target.isOnDisk() ? "file:" + target.name() : "pipe:1";
    }

    /** Returns the file to write in the target's place. */
    private Path stage(FfmpegOptions options, boolean overwrite) {
        staging = new OutputStaging(target, container, overwrite, irreplaceable, options);
        if (irreplaceable) {
            sync = new DiskSync();
            sinks.syncWith(sync);
            if (!container.has(AVFMT_NOFILE)) {
                sync.follow(staging.written());
            }
        }
        return staging.written();
    }

    private void tune(FfmpegOptions options, boolean live) {
        if (container.isQuickTime()) {
            // An ordinary MP4 is unreadable until its end is written.
            boolean fragments = !isRegularFile() || irreplaceable;
            // Fragments cannot hold chapters or a cover, so such a file becomes an ordinary one when it is complete.
            boolean hybrid = isRegularFile() && irreplaceable && (context.nb_chapters() > 0 || !takesCustomTags());
            if (irreplaceable) {
                options.set("frag_duration", LONGEST_FRAGMENT.toNanos() / 1000);
            }
            // The default of 1000 rounds a track's start to milliseconds.
            options.set("movie_timescale", 90_000);
            options.set(
                    "movflags",
                    (fragments ? "+write_colr+frag_keyframe+delay_moov" : "+write_colr")
                            + (hybrid ? "+hybrid_fragmented" : "")
                            + (takesCustomTags()
                                            && !Tags.customKeys(context.metadata(), container)
                                                    .isEmpty()
                                    ? "+use_metadata_tags"
                                    : ""));
        }
        if (irreplaceable) {
            options.set("cluster_time_limit", LONGEST_FRAGMENT.toMillis());
            context.flush_packets(1);
        }
        if (container.isBroadcast() || container.isRtsp()) {
            context.max_delay(live ? 100_000 : 700_000);
            options.set("mpegts_m2ts_mode", 0);
        }
        if (live) {
            // By default a silent subtitle stream holds all the others back for ten seconds.
            context.max_interleave_delta(200_000).flush_packets(1);
        }
    }

    @Override
    public void writeVideo(AVPacket packet) {
        check(send(0, packet));
        holdsVideo = true;
    }

    /** Writes a packet of another stream. Returns false if the container found it garbled. */
    public synchronized boolean write(int stream, AVPacket packet) {
        int code = send(stream, packet);
        boolean garbled = code < 0 && code != AVERROR_EXIT && code != AVERROR_EPIPE() && sinks.error() == 0;
        if (!garbled) {
            check(code);
        }
        return !garbled;
    }

    private synchronized int send(int stream, AVPacket packet) {
        if (ended) {
            return AVERROR_EXIT;
        }
        AVRational timeBase = context.streams(stream).time_base();
        av_packet_rescale_ts(packet, packet.time_base(), timeBase);
        packet.stream_index(stream).pos(-1).time_base(timeBase);
        Long last = lastDts.get(stream);
        long earliest = last == null ? Long.MIN_VALUE + 1 : container.has(AVFMT_TS_NONSTRICT) ? last : last + 1;
        long dts = packet.dts() != AV_NOPTS_VALUE ? packet.dts() : packet.pts();
        if (dts == AV_NOPTS_VALUE) {
            dts = last == null ? 0 : last + packet.duration();
        }
        packet.dts(Math.max(dts, earliest)).pts(Math.max(packet.pts(), packet.dts()));
        lastDts.put(stream, packet.dts());
        watchdog.arm();
        return av_interleaved_write_frame(context, packet);
    }

    /** Fails if the call did, or if any file or connection of the output has. */
    private synchronized void check(int code) {
        if (sinks.error() == 0 && sinks.note(code, Optional.empty()) >= 0) {
            return;
        }
        if (sinks.error() == AVERROR_EPIPE() && target.kind() != Location.Kind.URL) {
            throw new OutputClosedException();
        }
        throw UnspeckException.failure("cannot write " + target + ": " + sinks.reason()
                + rescue().map(place -> "; " + place).orElse(""));
    }

    @Override
    public synchronized String finish(boolean whole) {
        check(ended ? AVERROR_EXIT : end());
        if (sync != null) {
            sync.close();
            check(0);
        }
        String name = staging == null ? target.toString() : staging.finish(whole);
        holdsVideo = false;
        return name;
    }

    /** Writes the trailer and closes the target. Returns the first error code, or 0. */
    private int end() {
        ended = true;
        watchdog.arm();
        int code = av_write_trailer(context);
        if (lossyOutput != null) {
            lossyOutput.finish();
        }
        context.pb(null);
        int closed = io == null || code < 0 ? 0 : sinks.close(io);
        return code < 0 ? code : closed;
    }

    @Override
    public synchronized Optional<String> rescue() {
        if (!irreplaceable || !holdsVideo || staging == null) {
            return Optional.empty();
        }
        holdsVideo = false;
        if (!ended) {
            // On a full disk this fails too, and the recording plays without its trailer.
            end();
        }
        return staging.rescue().map(Destination::describeRescue);
    }

    @Override
    public synchronized void close() {
        rescue();
        if (!context.isNull()) {
            avformat_free_context(context);
            context.setNull();
        }
        sinks.close();
        nestedIo.close();
        if (lossyOutput != null) {
            lossyOutput.close();
        }
        watchdog.close();
        if (sync != null) {
            sync.close();
        }
        if (staging != null) {
            staging.close();
        }
    }
}

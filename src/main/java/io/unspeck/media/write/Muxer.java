package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avcodec.FF_COMPLIANCE_UNOFFICIAL;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_rescale_ts;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_from_context;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_NOFILE;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_TS_NONSTRICT;
import static org.bytedeco.ffmpeg.global.avformat.AVIO_FLAG_WRITE;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_ATTACHED_PIC;
import static org.bytedeco.ffmpeg.global.avformat.av_interleaved_write_frame;
import static org.bytedeco.ffmpeg.global.avformat.av_write_trailer;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_output_context2;
import static org.bytedeco.ffmpeg.global.avformat.avformat_free_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_new_stream;
import static org.bytedeco.ffmpeg.global.avformat.avformat_write_header;
import static org.bytedeco.ffmpeg.global.avformat.avio_closep;
import static org.bytedeco.ffmpeg.global.avformat.avio_open2;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EPIPE;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EXIT;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_strdup;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.StagedFile;
import io.unspeck.files.StagedFolder;
import io.unspeck.files.Targets;
import io.unspeck.media.Channel;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.Location;
import io.unspeck.media.Options;
import io.unspeck.media.live.Watchdog;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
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
    private static final Duration NETWORK_TIMEOUT = Duration.ofSeconds(30);

    /** An address such as tee:// or crypto:// could otherwise write a file that no guard has seen. */
    private static final String LOCAL_PROTOCOLS = "file,pipe,fd";

    private final Location target;
    private final Container container;
    private final AVFormatContext context = new AVFormatContext(null);
    private final AVIOContext io = new AVIOContext(null);
    private final Map<Integer, Long> lastDts = new HashMap<>();
    private final Watchdog watchdog;
    private @Nullable StagedFile file;
    private @Nullable StagedFolder folder;
    private @Nullable Channel channel;
    private @Nullable NoisyWire wire;

    public Muxer(Location target, Container container, BooleanSupplier cancelled) {
        this.target = target;
        this.container = container;
        Ffmpeg.check(
                avformat_alloc_output_context2(context, container.format(), (String) null, null),
                "cannot write " + target);
        this.watchdog = new Watchdog(NETWORK_TIMEOUT, cancelled);
        // No random identifiers, so the same job gives the same bytes. Y4M counts depths above 8 as unofficial.
        context.flags(context.flags() | AVFormatContext.AVFMT_FLAG_BITEXACT)
                .strict_std_compliance(FF_COMPLIANCE_UNOFFICIAL);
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
    void sendOver(@Nullable Channel lossy) {
        channel = lossy;
    }

    /** Opens the target and writes the header. All streams must have been added. */
    public void start(boolean overwrite, boolean live) {
        boolean network = target.kind() == Location.Kind.URL;
        boolean regularFile = target.isOnDisk() && !Targets.isSpecial(target.path());
        try (Options options = new Options();
                BytePointer name =
                        Location.encode(regularFile ? "file:" + stage(options, overwrite, live) : directUrl())) {
            context.url(av_strdup(name));
            if (network) {
                context.interrupt_callback(watchdog.callback());
                options.set("protocol_blacklist", LOCAL_PROTOCOLS).set("hls_list_size", 0);
            }
            watchdog.arm();
            if (!container.has(AVFMT_NOFILE)) {
                if (target.scheme().equals("udp") || target.scheme().equals("srt")) {
                    options.set("pkt_size", 7 * 188);
                }
                check(avio_open2(
                        io, name, AVIO_FLAG_WRITE, network ? watchdog.callback() : null, options.dictionary()));
                wire = channel == null ? null : new NoisyWire(channel, io);
                context.pb(wire == null ? io : wire.io());
            }
            tune(options, regularFile, live);
            Ffmpeg.loadAndForgetComplaint();
            int code = avformat_write_header(context, options.dictionary());
            if (network || code == AVERROR_EPIPE()) {
                check(code); // FFmpeg's own words could repeat the password
            }
            Ffmpeg.checkWithComplaint(code, "cannot write " + target);
        }
    }

    private String directUrl() {
        return target.kind() == Location.Kind.URL
                ? target.name()
                : target.isOnDisk() ? "file:" + target.name() : "pipe:1";
    }

    /** Returns the file to write in the target's place. A live playlist is written where its viewers find it. */
    private Path stage(Options options, boolean overwrite, boolean live) {
        if (!container.isPlaylist()) {
            file = container.has(AVFMT_NOFILE) ? null : new StagedFile(target.path(), overwrite);
            return file == null ? target.path() : file.temporary();
        }
        Playlist playlist = new Playlist(target.path());
        playlist.checkName();
        if (!live) {
            folder = new StagedFolder(target.path(), playlist.parts(), overwrite);
            playlist = new Playlist(folder.temporaryIndex());
        } else if (overwrite) {
            // The muxer would write through a link, and leave the segments that it does not reach.
            playlist.parts().existing().forEach(StagedFolder::remove);
        }
        playlist.describe(options, live);
        return playlist.index();
    }

    private void tune(Options options, boolean seekable, boolean live) {
        if (container.isQuickTime()) {
            // The default of 1000 rounds a track's start to milliseconds.
            options.set("movie_timescale", 90_000);
            options.set(
                    "movflags",
                    (seekable ? "+write_colr" : "+frag_keyframe+delay_moov")
                            + (takesCustomTags()
                                            && !Tags.customKeys(context.metadata(), container)
                                                    .isEmpty()
                                    ? "+use_metadata_tags"
                                    : ""));
        }
        if (container.isBroadcast()) {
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
    }

    /** Writes a packet of another stream. Returns false if the container found it garbled. */
    public boolean write(int stream, AVPacket packet) {
        int code = send(stream, packet);
        boolean garbled = code < 0 && code != AVERROR_EXIT && (io.isNull() || io.error() >= 0);
        if (!garbled) {
            check(code);
        }
        return !garbled;
    }

    private synchronized int send(int stream, AVPacket packet) {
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

    private void check(int code) {
        if (code == AVERROR_EPIPE() && target.kind() != Location.Kind.URL) {
            throw new OutputClosedException();
        }
        if (code < 0) {
            String reason = target.kind() == Location.Kind.URL ? watchdog.describe(code) : Ffmpeg.describe(code);
            throw UnspeckException.failure("cannot write " + target + ": " + reason);
        }
    }

    @Override
    public synchronized String finish(boolean whole) {
        watchdog.arm();
        check(av_write_trailer(context));
        if (wire != null) {
            wire.finish();
        }
        if (!io.isNull()) {
            context.pb(null);
            check(avio_closep(io));
        }
        if (file != null && whole) {
            file.commit();
        } else if (folder != null && whole) {
            folder.commit();
        } else if (file != null) {
            return file.keepAs("partial").toString();
        } else if (folder != null) {
            return folder.keepAs("partial").toString();
        }
        return target.toString();
    }

    @Override
    public synchronized void close() {
        if (!context.isNull()) {
            avformat_free_context(context);
            context.setNull();
        }
        if (!io.isNull()) {
            avio_closep(io);
        }
        if (wire != null) {
            wire.close();
        }
        watchdog.close();
        if (file != null) {
            file.close();
        }
        if (folder != null) {
            folder.close();
        }
    }
}

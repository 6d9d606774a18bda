package io.unspeck.media.write;

import static java.util.Objects.requireNonNull;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_HEVC;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.TargetGuard;
import io.unspeck.media.Codecs;
import io.unspeck.media.DpxHeader;
import io.unspeck.media.Location;
import io.unspeck.media.OutputOptions;
import io.unspeck.media.SideData;
import io.unspeck.media.VideoFrame;
import io.unspeck.media.read.Grabber;
import io.unspeck.media.read.InputConnection;
import io.unspeck.media.read.PacketRelay;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVProgram;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.jspecify.annotations.Nullable;

/** Writes cleaned pictures together with everything else that their grabber's input holds. */
public final class Recorder implements AutoCloseable {
    /** Protocols without flow control. */
    private static final Set<String> UNPACED_PROTOCOLS = Set.of("udp", "rtp", "rtsp", "srt");

    private final VideoEncoder.Setup setup;
    private final Consumer<String> warnings;
    private final PacketRelay relay;
    private final Destination destination;
    private @Nullable CompanionTracks others;
    private @Nullable VideoTrack video;
    private boolean joinsParts;

    /**
     * Opens the output. Call it before the first frame is read. The first recorder of a grabber gets its other streams.
     *
     * @param format of the pictures to come
     * @param cancelled once true, waiting for a network peer ends
     */
    public Recorder(
            Grabber source,
            PictureFormat format,
            Location target,
            OutputOptions options,
            BooleanSupplier cancelled,
            Consumer<String> warnings) {
        InputConnection input = source.connection();
        Container container = Container.choose(target, options.format());
        if (options.channel() != null && !container.name().equals("mpegts")) {
            throw UnspeckException.wrongCall(
                    "only a transport stream has packets to lose; end the output's name in .ts");
        }
        this.setup = new VideoEncoder.Setup(container, target, options, source.info(), input.frameRate(), false);
        this.warnings = warnings;
        this.relay = source.takeRelay();

        this.destination = container.isStills()
                ? new StillWriter(
                        source.isOneStill() ? target.forOneStill() : target,
                        source.firstNumber(),
                        options.overwrite(),
                        source.isIrreplaceable(),
                        dpxHeadersOf(source),
                        warnings)
                : new Muxer(target, container, cancelled);
        try {
            AVStream stream = input.choice().video();
            CropAndRotation reframer = new CropAndRotation(
                    stream.codecpar(), container, input.demuxer().readsStills(), warnings);
            video = new VideoTrack(setup, reframer, format, source.firstFrame(), warnings);
            if (destination instanceof Muxer muxer) {
                muxer.recordFrom(source);
                addVideo(muxer, stream, video.encoder().context());
                addTheRest(muxer, source);
            } else {
                source.tracks()
                        .forEach(track -> warnings.accept(
                                Codecs.describe(track.description()) + " is left out: stills cannot hold it"));
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Makes the header for each frame of a DPX sequence whose input has none to pass on. */
    private static LongFunction<DpxHeader> dpxHeadersOf(Grabber source) {
        Optional<Timecode> timecode = Timecode.of(source);
        int transfer = source.firstFrame().color_trc();
        int primaries = source.firstFrame().color_primaries();
        double rate = source.info().frameRate();
        return frame -> DpxHeader.ofVideo(
                transfer,
                primaries,
                rate,
                timecode.map(start -> start.bitsOf(frame)).orElse(OptionalInt.empty()));
    }

    /** Checks that the job may write every file that a recorder could make of this target. */
    public static void claim(TargetGuard targets, String role, Location target, OutputOptions options) {
        if (!target.isOnDisk()) {
            return;
        }
        Container container = Container.choose(target, options.format());
        if (container.isStills() && target.kind() == Location.Kind.SEQUENCE) {
            targets.claim(role, target.numbered(1), target.members());
        } else if (container.isPlaylist()) {
            targets.claim(role, target.path(), new PlaylistOutput(target.path()).parts());
        } else {
            targets.claim(role, target.path());
        }
    }

    private void addVideo(Muxer muxer, AVStream source, AVCodecContext codec) {
        AVStream stream = muxer.addStream(codec, source);
        stream.avg_frame_rate(setup.frameRate()).sample_aspect_ratio(codec.sample_aspect_ratio());
        if (codec.codec_id() == AV_CODEC_ID_HEVC && setup.container().isQuickTime()) {
            stream.codecpar().codec_tag(CompanionTracks.fourCc("hvc1")); // the only tag that Apple's players take
        }
        SideData.copy(source.codecpar(), stream.codecpar(), setup.container().keepsGeometry());
    }

    private void addTheRest(Muxer muxer, Grabber source) {
        InputConnection input = source.connection();
        AVFormatContext from = input.demuxer().context();
        AVFormatContext to = muxer.context();
        to.metadata(Tags.merge(from.metadata(), to.metadata()));
        AVProgram program = input.choice().program();
        if (program != null) {
            to.metadata(Tags.merge(program.metadata(), to.metadata()));
        }
        long origin = input.origin();
        long end = source.excerpt().end();
        Tags.copyChapters(from, to, origin + source.excerpt().zero(), end == Long.MAX_VALUE ? end : origin + end);
        if (to.nb_chapters() > 0
                && !setup.container().isMatroska()
                && !setup.container().isQuickTime()) {
            warnings.accept("the chapters are left out: " + setup.container().name() + " cannot hold them");
        }
        others = new CompanionTracks(muxer, source.excerpt(), source.damage(), warnings);
        others.addAll(source.feeds(relay) ? source.tracks() : List.of());
        Timecode.carry(source, muxer, warnings);
        List<String> custom = Tags.customKeys(to.metadata(), setup.container());
        if (setup.container().isQuickTime() && !muxer.takesCustomTags() && !custom.isEmpty()) {
            warnings.accept(
                    "MP4 cannot hold a cover beside these tags, which are left out: " + String.join(", ", custom));
        }
        muxer.sendOver(setup.options().channel());
        muxer.start(setup.options().overwrite(), source.info().live());
        others.writeCovers();
        if (!source.isPaced() && UNPACED_PROTOCOLS.contains(setup.target().scheme())) {
            warnings.accept(
                    setup.target().scheme() + " does not wait for its receiver, which may lose most of a file that"
                            + " is sent at full speed; --realtime sends it at its own rate");
        }
        relay.connect(others::write);
    }

    /** The encoder's name, its pixel format and its settings, for the summary. */
    public String codec() {
        return requireNonNull(video).encoder().description(joinsParts);
    }

    /** Writes a picture with the time and properties of the frame that it was made from. */
    public void write(VideoFrame source, Picture picture) {
        relay.deliverUpTo(source.index());
        requireNonNull(video).write(source, picture, destination::writeVideo);
    }

    /** What the packets given to {@link #writeEncoded} must have been made by; empty if none can be. */
    public Optional<String> encoderSignature() {
        return destination instanceof Muxer
                ? EncoderSignature.of(requireNonNull(video).encoder().context(), setup.options())
                : Optional.empty();
    }

    /** Writes video that a {@link PartEncoder} made, after all that the grabber has read of the other streams. */
    public void writeEncoded(EncodedPacket packet) {
        relay.deliverUpTo(Long.MAX_VALUE);
        joinsParts = true;
        packet.sendTo(destination::writeVideo);
    }

    /**
     * Completes the output.
     *
     * @param whole false keeps what is done under a name that says it is partial
     * @return the name under which the output now stands
     */
    public String finish(boolean whole) {
        if (whole) {
            relay.deliverUpTo(Long.MAX_VALUE);
        }
        relay.connect(null);
        requireNonNull(video).encoder().drain(destination::writeVideo);
        if (others != null) {
            others.drain();
        }
        return destination.finish(whole);
    }

    /** Releases everything. An output that was not finished is removed, unless its input cannot be read again. */
    @Override
    public void close() {
        relay.connect(null);
        relay.close();
        if (video != null) {
            video.close();
        }
        if (others != null) {
            others.close();
        }
        try (Destination unfinished = destination) {
            unfinished.rescue().ifPresent(warnings);
        }
    }
}

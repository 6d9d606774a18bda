package io.unspeck.media.write;

import static java.util.Objects.requireNonNull;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_HEVC;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PNG;
import static org.bytedeco.ffmpeg.global.avformat.av_guess_sample_aspect_ratio;
import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_DISPLAYMATRIX;
import static org.bytedeco.ffmpeg.global.avutil.av_display_rotation_get;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_side_data;

import io.unspeck.files.Targets;
import io.unspeck.media.Location;
import io.unspeck.media.OutputOptions;
import io.unspeck.media.SideData;
import io.unspeck.media.VideoFrame;
import io.unspeck.media.read.Connection;
import io.unspeck.media.read.Grabber;
import io.unspeck.media.read.PacketRelay;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import java.util.List;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVProgram;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVFrameSideData;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.bytedeco.javacpp.IntPointer;
import org.jspecify.annotations.Nullable;

/** Writes cleaned pictures together with everything else that their grabber's input holds. */
public final class Recorder implements AutoCloseable {
    private final VideoEncoder.Setup setup;
    private final Consumer<String> warnings;
    private final PacketRelay relay;
    private final Destination destination;
    private @Nullable Companions companions;
    private @Nullable VideoEncoder encoder;
    private PictureFormat lastFormat;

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
        Connection input = source.connection();
        Container container = Container.choose(target, options.format());
        this.setup = new VideoEncoder.Setup(container, target, options, source.info(), input.frameRate());
        this.warnings = warnings;
        this.relay = source.takeRelay();
        this.lastFormat = format;
        this.destination = container.isStills()
                ? new StillWriter(
                        source.isOneStill() ? target.forOneStill() : target,
                        source.firstNumber(),
                        options.overwrite(),
                        warnings)
                : new Muxer(target, container, cancelled);
        try {
            AVStream video = input.choice().video();
            AVRational aspect = av_guess_sample_aspect_ratio(input.demuxer().context(), video, source.firstFrame());
            encoder = new VideoEncoder(setup, format, source.firstFrame(), aspect, warnings);
            if (destination instanceof Muxer muxer) {
                addVideo(muxer, video, encoder.context());
                addTheRest(muxer, source);
            }
            warnOfLostRotation(source.firstFrame(), encoder.context());
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Checks that the job may write every file that a recorder could make of this target. */
    public static void claim(Targets targets, String role, Location target, OutputOptions options) {
        if (!target.isOnDisk()) {
            return;
        }
        Container container = Container.choose(target, options.format());
        if (container.isStills() && target.kind() == Location.Kind.SEQUENCE) {
            targets.claim(role, target.numbered(1), target.members());
        } else if (container.isPlaylist()) {
            targets.claim(role, target.path(), new Playlist(target.path()).parts());
        } else {
            targets.claim(role, target.path());
        }
    }

    private void addVideo(Muxer muxer, AVStream source, AVCodecContext codec) {
        AVStream stream = muxer.addStream(codec, source);
        stream.avg_frame_rate(setup.frameRate()).sample_aspect_ratio(codec.sample_aspect_ratio());
        if (codec.codec_id() == AV_CODEC_ID_HEVC && setup.container().isQuickTime()) {
            stream.codecpar().codec_tag(Companions.fourCc("hvc1")); // the only tag that Apple's players take
        }
        SideData.copy(source.codecpar(), stream.codecpar());
    }

    private void addTheRest(Muxer muxer, Grabber source) {
        Connection input = source.connection();
        AVFormatContext from = input.demuxer().context();
        AVFormatContext to = muxer.context();
        to.metadata(Tags.merge(from.metadata(), to.metadata()));
        AVProgram program = input.choice().program();
        if (program != null) {
            to.metadata(Tags.merge(program.metadata(), to.metadata()));
        }
        long origin = input.reader().origin();
        long end = source.excerpt().end();
        Tags.copyChapters(from, to, origin + source.excerpt().zero(), end == Long.MAX_VALUE ? end : origin + end);
        if (to.nb_chapters() > 0
                && !setup.container().isMatroska()
                && !setup.container().isQuickTime()) {
            warnings.accept("the chapters are left out: " + setup.container().name() + " cannot hold them");
        }
        companions = new Companions(muxer, source.excerpt(), source.damage(), warnings);
        companions.addAll(source.feeds(relay) ? input.choice().companions() : List.of());
        muxer.start(setup.options().overwrite(), source.info().live());
        companions.writeCovers();
        relay.connect(companions::write);
    }

    private void warnOfLostRotation(AVFrame first, AVCodecContext codec) {
        AVFrameSideData matrix = av_frame_get_side_data(first, AV_FRAME_DATA_DISPLAYMATRIX);
        boolean kept = setup.container().isMatroska()
                || setup.container().isQuickTime()
                || codec.codec_id() == AV_CODEC_ID_PNG;
        if (matrix != null && !kept && av_display_rotation_get(new IntPointer(matrix.data())) != 0) {
            warnings.accept("the rotation tag is left out: this output cannot hold it");
        }
    }

    /** The encoder's name, for the summary. */
    public String codec() {
        return requireNonNull(encoder).shownName();
    }

    /** Writes a picture with the time and properties of the frame that it was made from. */
    public void write(VideoFrame source, Picture picture) {
        relay.deliverUpTo(source.index());
        if (!picture.format().equals(lastFormat)) {
            changeFormat(picture.format(), source);
        }
        requireNonNull(encoder).encode(picture, source.properties(), destination::writeVideo);
    }

    /** MPEG-TS and stills describe each picture as it comes. Other containers have one size for all. */
    private void changeFormat(PictureFormat format, VideoFrame source) {
        lastFormat = format;
        String change = String.format(Locale.ROOT, "the picture changes to %s at %.2f s", format, source.seconds());
        if (setup.container().isBroadcast() || setup.container().isStills()) {
            VideoEncoder old = requireNonNull(encoder);
            old.drain(destination::writeVideo);
            encoder = new VideoEncoder(
                    setup, format, source.properties(), source.properties().sample_aspect_ratio(), warnings);
            old.close();
        } else {
            warnings.accept(change + " and is converted to the first format; an MPEG-TS output keeps both");
        }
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
        requireNonNull(encoder).drain(destination::writeVideo);
        if (companions != null) {
            companions.drain();
        }
        return destination.finish(whole);
    }

    /** Releases everything, and removes an output that was not finished. */
    @Override
    public void close() {
        relay.connect(null);
        relay.close();
        if (encoder != null) {
            encoder.close();
        }
        if (companions != null) {
            companions.close();
        }
        destination.close();
    }
}

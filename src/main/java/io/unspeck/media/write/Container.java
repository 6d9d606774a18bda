package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_AAC;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_AC3;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_NONE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PCM_S16LE;
import static org.bytedeco.ffmpeg.global.avcodec.FF_COMPLIANCE_NORMAL;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_type;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_copy;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_NOFILE;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_NOTIMESTAMPS;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_VARIABLE_FPS;
import static org.bytedeco.ffmpeg.global.avformat.av_guess_format;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_output_context2;
import static org.bytedeco.ffmpeg.global.avformat.avformat_free_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_new_stream;
import static org.bytedeco.ffmpeg.global.avformat.avformat_query_codec;
import static org.bytedeco.ffmpeg.global.avformat.avformat_write_header;
import static org.bytedeco.ffmpeg.global.avformat.avio_close_dyn_buf;
import static org.bytedeco.ffmpeg.global.avformat.avio_open_dyn_buf;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_ATTACHMENT;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_SUBTITLE;
import static org.bytedeco.ffmpeg.global.avutil.av_free;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.TargetGuard;
import io.unspeck.media.Codecs;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.Location;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.AVOutputFormat;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/** An output format, and what it can hold. */
public record Container(AVOutputFormat format) {
    /** MPEG-TS would accept any other codec too, as private data that no player can use. */
    private static final Set<String> BROADCAST_CODECS = Set.of(
            "mpeg1video",
            "mpeg2video",
            "mpeg4",
            "h264",
            "hevc",
            "vvc",
            "mp2",
            "mp3",
            "aac",
            "aac_latm",
            "ac3",
            "eac3",
            "dts",
            "truehd",
            "opus",
            "s302m",
            "dvb_subtitle",
            "dvb_teletext",
            "klv",
            "timed_id3",
            "smpte_2038");

    /** The codecs for which FFmpeg has an RTP payload format that players know. */
    private static final Set<String> RTP_CODECS = Set.of(
            "mpeg1video",
            "mpeg2video",
            "mpeg4",
            "h263",
            "h264",
            "hevc",
            "vp8",
            "mjpeg",
            "aac",
            "mp2",
            "mp3",
            "opus",
            "vorbis",
            "pcm_alaw",
            "pcm_mulaw",
            "pcm_s16be",
            "pcm_s24be",
            "adpcm_g722");

    /** The formats that are MPEG-TS, in one piece or in several. */
    private static final Set<String> BROADCAST = Set.of("mpegts", "hls", "rtp_mpegts");

    private static final Set<String> QUICKTIME = Set.of("mov", "mp4", "ipod", "3gp", "3g2", "f4v", "psp");

    public static Container choose(Location target, @Nullable String requested) {
        Ffmpeg.loadAndClearError();
        String name = requested != null ? requested : implied(target);
        // Only the extension is offered: FFmpeg would read a % elsewhere in the name as a frame number.
        String extension = target.name().replaceFirst("(?s)^.*\\.", "x.").replaceFirst("\\?.*", "");
        AVOutputFormat format = name == null
                ? av_guess_format(null, extension, null)
                : av_guess_format(name.equals("y4m") ? "yuv4mpegpipe" : name, null, null);
        if (format == null && name != null) {
            format = av_guess_format(null, "x." + name, null);
        }
        if (format == null) {
            throw UnspeckException.wrongCall(
                    name != null
                            ? "unknown output format " + name
                            : "the name " + target
                                    + " does not say which format to write; end it in .mkv, say, or use --format");
        }
        if (Ffmpeg.text(format.name()).endsWith("segment")) {
            throw UnspeckException.wrongCall("segments are written with a playlist: end the name in .m3u8 or .mpd");
        }
        if (format.video_codec() == AV_CODEC_ID_NONE
                || Set.of("mp3", "flac", "aiff").contains(Ffmpeg.text(format.name()))) {
            throw UnspeckException.wrongCall("the format " + Ffmpeg.text(format.name()) + " cannot hold video");
        }
        Container container = new Container(format);
        if (container.isPlaylist()
                && target.kind() != Location.Kind.URL
                && (!target.isOnDisk() || TargetGuard.isSpecial(target.path()))) {
            throw UnspeckException.wrongCall(
                    "the format " + container.name() + " is made of many files, which cannot go to a pipe or a device");
        }
        return container;
    }

    private static @Nullable String implied(Location target) {
        if (target.kind() == Location.Kind.PIPE || target.name().equals("/dev/null")) {
            return "y4m";
        }
        if (target.name().toLowerCase(Locale.ROOT).endsWith(".m4v")) {
            return "mp4";
        }
        return switch (target.scheme()) {
            case "udp", "tcp", "tls", "srt" -> "mpegts";
            case "rtp" -> "rtp_mpegts";
            case "rtmp", "rtmps" -> "flv";
            case "rtsp", "rtsps" -> "rtsp";
            default -> null;
        };
    }

    String name() {
        return Ffmpeg.text(format.name());
    }

    public boolean has(int flag) {
        return (format.flags() & flag) != 0;
    }

    boolean isStills() {
        return name().equals("image2");
    }

    /** Whether the muxer opens files of its own, as those of HLS and DASH do. */
    boolean isPlaylist() {
        return has(AVFMT_NOFILE) && !isStills() && !name().equals("null");
    }

    boolean isBroadcast() {
        return BROADCAST.contains(name());
    }

    /** RTSP sends each track by itself over RTP, and describes them all once, beforehand. */
    boolean isRtsp() {
        return name().equals("rtsp");
    }

    boolean isQuickTime() {
        return QUICKTIME.contains(name());
    }

    boolean isMatroska() {
        return name().equals("matroska") || name().equals("webm");
    }

    /** Whether each frame has a time of its own, and not just a place on a fixed grid. */
    public boolean keepsFrameTimes() {
        return isQuickTime() || isBroadcast() || isRtsp() || name().equals("dash") || has(AVFMT_VARIABLE_FPS);
    }

    /** Whether it is a video that stores no times at all, so that a frame's time follows from its number. */
    boolean countsFrames() {
        boolean pictures = name().startsWith("image2") || name().equals("null");
        return !pictures && (has(AVFMT_NOTIMESTAMPS) || name().matches("yuv4mpegpipe|mxf.*|dv|gxf"));
    }

    /** Whether a pause must be filled with pictures, because the sound would otherwise fall out of step. */
    boolean needsEveryFrame() {
        return countsFrames() && hasSound();
    }

    /** Whether it has tags for a rotation and a crop. */
    boolean keepsGeometry() {
        return isQuickTime() || isMatroska();
    }

    /** Whether each picture describes itself, so that size, aspect, colour and fields may change on the way. */
    boolean followsChanges() {
        return isBroadcast() || isStills();
    }

    boolean hasSound() {
        return format.audio_codec() != AV_CODEC_ID_NONE && !name().equals("null");
    }

    /** The encoders for sound that cannot be copied, in order of preference. */
    List<AVCodec> soundEncoders() {
        String usual = switch (name()) {
            case "webm" -> "libopus";
            case "matroska" -> "flac";
            case "avi", "mxf" -> "pcm_s24le";
            default -> "";
        };
        boolean aac = isRtsp() || isQuickTime() || isBroadcast() || name().equals("flv");
        return Stream.of(
                        avcodec_find_encoder_by_name(usual),
                        avcodec_find_encoder(aac ? AV_CODEC_ID_AAC : format.audio_codec()),
                        avcodec_find_encoder(AV_CODEC_ID_AC3),
                        avcodec_find_encoder(AV_CODEC_ID_PCM_S16LE))
                .filter(codec -> codec != null && mayHold(codec.id()))
                .toList();
    }

    /** False only if the codec certainly does not fit. */
    boolean mayHold(int codec) {
        if (isRtsp()) {
            return RTP_CODECS.contains(Codecs.name(codec));
        }
        if (name().equals("hls") && avcodec_get_type(codec) == AVMEDIA_TYPE_SUBTITLE) {
            // The HLS muxer takes any subtitles for WebVTT, and fails on those of a broadcast.
            return false;
        }
        return isBroadcast()
                ? BROADCAST_CODECS.contains(Codecs.name(codec))
                : avformat_query_codec(format, codec, FF_COMPLIANCE_NORMAL) != 0;
    }

    /**
     * Muxers refuse more than their tables say, so this writes a header into memory.
     *
     * @param output whose streams so far come first: some muxers want a video, or take one track of sound
     * @param addStream adds the stream in question to the trial
     */
    boolean holds(AVFormatContext output, int codec, Consumer<AVFormatContext> addStream) {
        if (!mayHold(codec) || isBroadcast() || isRtsp()) {
            return mayHold(codec);
        }
        // DASH opens its own files, and writes MP4 into them.
        AVOutputFormat muxer = has(AVFMT_NOFILE) ? av_guess_format("mp4", null, null) : format;
        AVFormatContext trial = new AVFormatContext(null);
        AVIOContext memory = new AVIOContext(null);
        Ffmpeg.check(avformat_alloc_output_context2(trial, muxer, (String) null, null), "cannot set up " + name());
        try {
            Ffmpeg.check(avio_open_dyn_buf(memory), "cannot set up " + name());
            trial.pb(memory).strict_std_compliance(output.strict_std_compliance());
            for (int i = 0; i < output.nb_streams(); i++) {
                if (output.streams(i).codecpar().codec_type() != AVMEDIA_TYPE_ATTACHMENT) {
                    copyOf(output.streams(i), trial);
                }
            }
            addStream.accept(trial);
            return avformat_write_header(trial, (AVDictionary) null) >= 0;
        } finally {
            avformat_free_context(trial);
            BytePointer written = new BytePointer((Pointer) null);
            avio_close_dyn_buf(memory, written);
            av_free(written);
        }
    }

    /** Adds a stream with the same codec parameters. The codec tag belongs to the old container. */
    static AVStream copyOf(AVStream source, AVFormatContext output) {
        AVStream copy = Ffmpeg.allocated(avformat_new_stream(output, null));
        Ffmpeg.check(avcodec_parameters_copy(copy.codecpar(), source.codecpar()), "cannot copy a stream");
        copy.codecpar().codec_tag(0);
        copy.time_base(source.time_base()).disposition(source.disposition());
        copy.avg_frame_rate(source.avg_frame_rate()).sample_aspect_ratio(source.sample_aspect_ratio());
        return copy;
    }
}

package io.unspeck.media;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_GLOBAL_HEADER;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_EIA_608;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_SUBRIP;
import static org.bytedeco.ffmpeg.global.avcodec.av_new_packet;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_side_data_new;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_from_context;
import static org.bytedeco.ffmpeg.global.avformat.AVFMT_GLOBALHEADER;
import static org.bytedeco.ffmpeg.global.avformat.avformat_new_stream;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_SUBTITLE;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_S16;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_S32P;
import static org.bytedeco.ffmpeg.global.avutil.av_calloc;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_copy;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_from_string;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_set;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_buffer;
import static org.bytedeco.ffmpeg.global.avutil.av_get_bytes_per_sample;
import static org.bytedeco.ffmpeg.global.avutil.av_get_pix_fmt;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;
import static org.bytedeco.ffmpeg.global.avutil.av_mallocz;

import io.unspeck.media.write.Container;
import io.unspeck.media.write.EncoderTuning;
import io.unspeck.media.write.Muxer;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import io.unspeck.support.Scene;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avcodec.AVPacketSideData;
import org.bytedeco.ffmpeg.avformat.AVChapter;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.javacpp.PointerPointer;
import org.jspecify.annotations.Nullable;

/** Writes a small video file with whatever a test needs in it, straight through FFmpeg. */
public final class Fixture {
    private final List<Picture> pictures;
    private final List<Sound> sounds = new ArrayList<>();
    private final Map<String, String> encoderOptions = new HashMap<>();
    private Consumer<AVCodecContext> encoderSetUp = encoder -> {};
    private Consumer<AVFormatContext> containerSetUp = container -> {};
    private Consumer<AVFrame> frameSetUp = frame -> {};
    private IntToLongFunction millis = frame -> 40L * frame;
    private String codec = "ffv1";
    private String pixelFormat = "";
    private boolean subtitles;
    private long soundTailMillis;
    private long soundShiftMillis;
    private String speakers = "mono";
    private int samplesAMillisecond = 48;
    private Map<Integer, String> captions = Map.of();

    private record Sound(String codec, String language) {}

    public Fixture(List<Picture> pictures) {
        Ffmpeg.loadAndClearError();
        this.pictures = pictures;
    }

    public static Fixture small(int frames) {
        return new Fixture(new Scene(96, 64, PixelLayout.YUV420).frames(frames));
    }

    /** @param options NAME=VALUE */
    public Fixture codec(String name, String... options) {
        codec = name;
        Stream.of(options).map(option -> option.split("=", 2)).forEach(pair -> encoderOptions.put(pair[0], pair[1]));
        return this;
    }

    /** MPEG-2 with B-frames and MP2 sound, as a broadcast has. */
    public Fixture broadcast() {
        return codec("mpeg2video", "g=6", "bf=2", "flags=+qscale", "global_quality=236")
                .sound("mp2", "deu");
    }

    public Fixture pixelFormat(String name) {
        pixelFormat = name;
        return this;
    }

    public Fixture sound(String soundCodec, String language) {
        sounds.add(new Sound(soundCodec, language));
        return this;
    }

    public Fixture soundGoesOnFor(long tailMillis) {
        soundTailMillis = tailMillis;
        return this;
    }

    public Fixture soundStartsAfter(long shiftMillis) {
        soundShiftMillis = shiftMillis;
        return this;
    }

    /** Only the last of the speakers sounds. */
    public Fixture speakers(String layout) {
        speakers = layout;
        return this;
    }

    /** Gives the streams of a broadcast these PIDs, in order. */
    public Fixture pids(int... pids) {
        return container(file ->
                IntStream.range(0, pids.length).forEach(i -> file.streams(i).id(pids[i])));
    }

    Fixture samplesAMillisecond(int count) {
        samplesAMillisecond = count;
        return this;
    }

    /** Adds a track of line 21 captions, with these bytes, in hexadecimal, at these frames. */
    Fixture captions(Map<Integer, String> bytesAtFrame) {
        captions = bytesAtFrame;
        return this;
    }

    /** Gives the file one chapter, over its first 200 ms. */
    Fixture chapter(String title) {
        return container(file -> addChapter(file, title));
    }

    static void addChapter(AVFormatContext file, String title) {
        AVChapter chapter = new AVChapter(av_mallocz(Loader.sizeof(AVChapter.class)))
                .id(1)
                .time_base(av_make_q(1, 1000))
                .end(200)
                .metadata(tag("title", title));
        file.chapters(new PointerPointer<>(av_calloc(1, 8)))
                .chapters(0, chapter)
                .nb_chapters(1);
    }

    public Fixture subtitles() {
        subtitles = true;
        return this;
    }

    public Fixture times(IntToLongFunction millisOfFrame) {
        millis = millisOfFrame;
        return this;
    }

    public Fixture encoder(Consumer<AVCodecContext> setUp) {
        encoderSetUp = setUp;
        return this;
    }

    public Fixture container(Consumer<AVFormatContext> setUp) {
        containerSetUp = setUp;
        return this;
    }

    public Fixture eachFrame(Consumer<AVFrame> setUp) {
        frameSetUp = setUp;
        return this;
    }

    public Path write(Path file) {
        Location target = Location.of(file);
        List<AVCodecContext> encoders = new ArrayList<>();
        AVPacket packet = av_packet_alloc();
        try (Muxer muxer = new Muxer(target, Container.choose(target, null), () -> false)) {
            encoders.add(openVideo(muxer));
            sounds.forEach(sound -> encoders.add(openSound(muxer, sound)));
            if (subtitles || !captions.isEmpty()) {
                avformat_new_stream(muxer.context(), null)
                        .time_base(av_make_q(1, 1000))
                        .codecpar()
                        .codec_type(AVMEDIA_TYPE_SUBTITLE)
                        .codec_id(subtitles ? AV_CODEC_ID_SUBRIP : AV_CODEC_ID_EIA_608);
            }
            containerSetUp.accept(muxer.context());
            muxer.start(true, false);
            writeStreams(muxer, encoders, packet);
            muxer.finish(true);
        } finally {
            encoders.forEach(encoder -> avcodec_free_context(encoder));
            av_packet_free(packet);
        }
        return file;
    }

    private AVCodecContext openVideo(Muxer muxer) {
        PictureFormat format = pictures.get(0).format();
        try (FfmpegOptions options = new FfmpegOptions()) {
            return open(muxer, codec, options.setAll(encoderOptions), encoder -> {
                encoder.width(format.width()).height(format.height()).framerate(av_make_q(25, 1));
                encoder.pix_fmt(
                        pixelFormat.isEmpty() ? PixelFormats.formatOf(format.layout()) : av_get_pix_fmt(pixelFormat));
                encoder.time_base(av_make_q(
                        1, muxer.container().keepsFrameTimes() && !EncoderTuning.needsFixedRate(codec) ? 1000 : 25));
                encoderSetUp.accept(encoder);
            });
        }
    }

    private AVCodecContext openSound(Muxer muxer, Sound sound) {
        AVCodecContext opened = open(muxer, sound.codec, null, encoder -> {
            encoder.sample_rate(1000 * samplesAMillisecond)
                    .time_base(av_make_q(1, 1000 * samplesAMillisecond))
                    .sample_fmt(sound.codec.equals("ac3_fixed") ? AV_SAMPLE_FMT_S32P : AV_SAMPLE_FMT_S16)
                    .bit_rate(96_000);
            av_channel_layout_from_string(encoder.ch_layout(), speakers);
        });
        AVStream stream = muxer.context().streams(muxer.context().nb_streams() - 1);
        stream.metadata(tag("language", sound.language));
        return opened;
    }

    static BytePointer addSideData(AVFormatContext file, int type, int size) {
        AVCodecParameters codec = file.streams(0).codecpar();
        AVPacketSideData array = codec.nb_coded_side_data() > 0 ? codec.coded_side_data() : new AVPacketSideData(null);
        int[] count = {codec.nb_coded_side_data()};
        BytePointer data = av_packet_side_data_new(array, count, type, size, 0).data();
        codec.coded_side_data(array).nb_coded_side_data(count[0]);
        return data;
    }

    /** Writes this and then another broadcast into one file. */
    public Path writeBefore(Fixture second, Path file) throws IOException {
        Path other = second.write(file.resolveSibling("second.ts"));
        return Files.write(write(file), Files.readAllBytes(other), StandardOpenOption.APPEND);
    }

    static AVDictionary tag(String key, String value) {
        AVDictionary tags = new AVDictionary(null);
        av_dict_set(tags, key, value, 0);
        return tags;
    }

    private static AVCodecContext open(
            Muxer muxer, String name, @Nullable FfmpegOptions options, Consumer<AVCodecContext> setUp) {
        AVCodecContext encoder = Codecs.open(
                avcodec_find_encoder_by_name(name),
                options,
                "cannot open " + name,
                setUp.andThen(context -> context.flags(context.flags()
                        | (muxer.container().has(AVFMT_GLOBALHEADER) ? AV_CODEC_FLAG_GLOBAL_HEADER : 0))));
        AVStream stream = avformat_new_stream(muxer.context(), null)
                .time_base(encoder.time_base())
                .avg_frame_rate(encoder.framerate())
                .sample_aspect_ratio(encoder.sample_aspect_ratio());
        avcodec_parameters_from_context(stream.codecpar(), encoder);
        return encoder;
    }

    private void writeStreams(Muxer muxer, List<AVCodecContext> encoders, AVPacket packet) {
        AVCodecContext video = encoders.get(0);
        long[] samples = new long[encoders.size()];
        Arrays.fill(samples, samplesAMillisecond * (millis.applyAsLong(0) + soundShiftMillis));
        try (SampleCopier copier = new SampleCopier()) {
            for (int t = 0; t < pictures.size(); t++) {
                AVFrame frame = av_frame_alloc()
                        .format(video.pix_fmt())
                        .width(video.width())
                        .height(video.height());
                av_frame_get_buffer(frame, 0);
                copier.write(pictures.get(t), frame);
                frame.pts(millis.applyAsLong(t) * video.time_base().den() / 1000)
                        .quality(video.global_quality())
                        .sample_aspect_ratio(video.sample_aspect_ratio());
                frame.color_range(video.color_range())
                        .colorspace(video.colorspace())
                        .color_primaries(video.color_primaries())
                        .color_trc(video.color_trc());
                frameSetUp.accept(frame);
                Codecs.encode(
                        video,
                        frame,
                        packet,
                        encoded -> muxer.writeVideo(
                                encoded.duration(video.time_base().den() / 25)));
                av_frame_free(frame);
                long until = samplesAMillisecond
                        * (millis.applyAsLong(t) + 40 + (t == pictures.size() - 1 ? soundTailMillis : 0));
                for (int track = 1; track < encoders.size(); track++) {
                    while (samples[track] < until) {
                        samples[track] += writeSound(muxer, encoders.get(track), track, samples[track], packet);
                    }
                }
                if (subtitles && t % 5 == 1) {
                    writeSubtitle(muxer, encoders.size(), t, ("line " + t).getBytes(UTF_8), packet);
                } else if (captions.containsKey(t)) {
                    writeSubtitle(muxer, encoders.size(), t, HexFormat.of().parseHex(captions.get(t)), packet);
                }
            }
        }
        IntStream.range(0, encoders.size())
                .forEach(track ->
                        Codecs.encode(encoders.get(track), null, packet, encoded -> muxer.write(track, encoded)));
    }

    /** A plucked arpeggio, a note every quarter of a second. */
    private static int writeSound(Muxer muxer, AVCodecContext encoder, int track, long first, AVPacket packet) {
        int count = encoder.frame_size() > 0 ? encoder.frame_size() : 960;
        AVFrame frame = av_frame_alloc()
                .format(encoder.sample_fmt())
                .nb_samples(count)
                .sample_rate(encoder.sample_rate())
                .pts(first);
        av_channel_layout_copy(frame.ch_layout(), encoder.ch_layout());
        av_frame_get_buffer(frame, 0);
        Pointer.memset(frame.data(0), 0, frame.linesize(0));
        long step = (long) encoder.ch_layout().nb_channels() * av_get_bytes_per_sample(encoder.sample_fmt());
        for (int i = 0; i < count; i++) {
            double time = (first + i) % 12_000 / 48_000.0;
            double pitch = 65.4 * new int[] {4, 5, 6, 8}[(int) ((first + i) / 12_000 % 4)];
            frame.data(0).putShort(step * (i + 1) - 2, (short)
                    (7000 * Math.exp(-16 * time) * Math.sin(2 * Math.PI * pitch * time)));
        }
        Codecs.encode(encoder, frame, packet, encoded -> muxer.write(track, encoded));
        av_frame_free(frame);
        return count;
    }

    private void writeSubtitle(Muxer muxer, int track, int frame, byte[] text, AVPacket packet) {
        av_new_packet(packet, text.length);
        packet.data().put(text, 0, text.length);
        muxer.write(
                track,
                packet.pts(millis.applyAsLong(frame))
                        .dts(millis.applyAsLong(frame))
                        .duration(120)
                        .time_base(av_make_q(1, 1000)));
    }
}

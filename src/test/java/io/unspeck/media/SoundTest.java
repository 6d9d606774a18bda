package io.unspeck.media;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_MJPEG;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_packet;
import static org.bytedeco.ffmpeg.global.avformat.avformat_new_stream;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_ATTACHMENT;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_AUDIO;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_FLTP;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_S32;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_set;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_mallocz;

import io.unspeck.media.read.Demuxer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.javacpp.BytePointer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sound and covers find a place in any container that has one. */
final class SoundTest extends Copying {
    @ParameterizedTest
    @CsvSource({
        "quad, out.webm, opus, 0 0 0 1",
        "quad, out.mkv, flac, 0 0 0 1",
        "2.1, out.webm, opus, 0 0 0 1 0 0",
        "5.1(side), out.ts, aac, 0 0 0 0 0 1",
        "5.1(side), out.mpg, ac3, 0 0 0 0 0 1",
        "stereo, out.mxf, pcm_s24le, 0 1"
    })
    void eachChannelKeepsItsSpeaker(String layout, String name, String codec, String sounding) {
        copy(
                Fixture.small(10)
                        .codec("mpeg4")
                        .sound("pcm_s24le".equals(codec) ? "mp2" : "pcm_s16le", "eng")
                        .speakers(layout)
                        .write(file(codec.startsWith("pcm") ? "in.mkv" : "in.mov")),
                name);
        assertThat(Probed.of(file(name)).sound().get(0).codec()).isEqualTo(codec);
        assertThat(soundingChannels(file(name))).isEqualTo(sounding);
    }

    /** For each channel, 1 if it is loud and 0 if it is silent. */
    private static String soundingChannels(Path file) {
        AVPacket packet = av_packet_alloc();
        AVFrame frame = av_frame_alloc();
        try (Demuxer demuxer = new Demuxer(Location.of(file), InputOptions.DEFAULTS, () -> false)) {
            AVStream stream = demuxer.streams().stream()
                    .filter(each -> each.codecpar().codec_type() == AVMEDIA_TYPE_AUDIO)
                    .findFirst()
                    .orElseThrow();
            AVCodecContext decoder = Codecs.openDecoder(stream, context -> {});
            int[] loud = new int[stream.codecpar().ch_layout().nb_channels()];
            while (demuxer.read(packet) >= 0) {
                boolean sent = packet.stream_index() == stream.index() && avcodec_send_packet(decoder, packet) >= 0;
                while (sent && avcodec_receive_frame(decoder, frame) >= 0) {
                    for (int i = 0; i < frame.nb_samples() * loud.length; i++) {
                        loud[i % loud.length] |=
                                Math.abs(sample(frame, i / loud.length, i % loud.length)) > 0.02 ? 1 : 0;
                    }
                }
                av_packet_unref(packet);
            }
            avcodec_free_context(decoder);
            return Arrays.stream(loud).mapToObj(String::valueOf).collect(joining(" "));
        } finally {
            av_packet_free(packet);
            av_frame_free(frame);
        }
    }

    private static double sample(AVFrame frame, long index, int channel) {
        long packed = index * frame.ch_layout().nb_channels() + channel;
        return switch (frame.format()) {
            case AV_SAMPLE_FMT_FLTP -> frame.data(channel).getFloat(4 * index);
            case AV_SAMPLE_FMT_S32 -> frame.data(0).getInt(4 * packed) / 0x1p31;
            default -> frame.data(0).getShort(2 * packed) / 0x1p15;
        };
    }

    @Test
    void soundThatHasNoPlaceIsNamed() {
        Path input = Fixture.small(2).sound("mp2", "eng").write(file("in.mkv"));
        assertThat(copy(input, "out.y4m", "--strict")).contains("(audio, mp2, eng) is left out");
        assertThat(copy(input, "out%d.png", "--strict")).contains("(audio, mp2, eng) is left out");
    }

    @Test
    void aCoverStaysBesideAnyTag() throws IOException {
        copy(Fixture.small(1).write(file("one.mkv")), "cover.jpg");
        byte[] cover = Files.readAllBytes(file("cover.jpg"));
        Path input = Fixture.small(2)
                .container(file -> {
                    AVDictionary tags = Fixture.tag("track", "3");
                    av_dict_set(tags, "camera", "attic", 0);
                    avformat_new_stream(file.metadata(tags), null)
                            .metadata(Fixture.tag("filename", "cover.jpg"))
                            .codecpar()
                            .codec_type(AVMEDIA_TYPE_ATTACHMENT)
                            .codec_id(AV_CODEC_ID_MJPEG)
                            .extradata(new BytePointer(av_mallocz(cover.length + 64L)).put(cover, 0, cover.length))
                            .extradata_size(cover.length);
                })
                .write(file("in.mkv"));

        assertThat(copy(input, "out.mp4")).contains("which are left out: CAMERA");
        assertThat(Probed.of(file("out.mp4")).tracks())
                .extracting(Probed.Track::codec)
                .containsExactly("h264", "mjpeg");
    }
}

package io.unspeck.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.bytedeco.ffmpeg.global.avcodec.av_get_exact_bits_per_sample;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;

import io.unspeck.media.read.Demuxer;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import io.unspeck.support.Clips;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sound, subtitles, captions and timecode keep their place beside the pictures, whatever the rates and the trim. */
final class ClockTest extends Copying {
    private static final int DPX_TRANSFER = 801;
    private static final int DPX_FILM_RATE = 1724;
    private static final int DPX_TIMECODE = 1920;
    private static final int DPX_HEADER_BYTES = 2048;

    private static <T> T inspect(Path file, Function<Demuxer, T> question) {
        try (Demuxer demuxer = new Demuxer(Location.of(file), InputOptions.DEFAULTS, () -> false)) {
            return question.apply(demuxer);
        }
    }

    /** How long the PCM of the second stream plays at the rate that its header states. */
    private static double pcmSeconds(Path file) {
        return inspect(file, demuxer -> {
            AVPacket packet = av_packet_alloc();
            double bits = 0;
            for (; demuxer.read(packet) >= 0; av_packet_unref(packet)) {
                bits += packet.stream_index() == 1 ? 8.0 * packet.size() : 0;
            }
            av_packet_free(packet);
            AVCodecParameters sound = demuxer.streams().get(1).codecpar();
            return bits
                    / av_get_exact_bits_per_sample(sound.codec_id())
                    / sound.ch_layout().nb_channels()
                    / sound.sample_rate();
        });
    }

    private static List<String> tags(Path file, String key) {
        return inspect(
                file,
                demuxer -> Stream.concat(
                                Stream.of(demuxer.context().metadata()),
                                demuxer.streams().stream().map(stream -> stream.metadata()))
                        .map(tags -> Ffmpeg.tag(tags, key))
                        .filter(value -> !value.isEmpty())
                        .distinct()
                        .toList());
    }

    private static Fixture dv(int samplesAMillisecond) {
        return new Fixture(Collections.nCopies(10, new Picture(new PictureFormat(720, 576, PixelLayout.YUV420))))
                .codec("dvvideo")
                .sound("pcm_s16le", "eng")
                .speakers("stereo")
                .soundGoesOnFor(40)
                .samplesAMillisecond(samplesAMillisecond);
    }

    @ParameterizedTest
    @CsvSource({"48, 32", "32, 48"})
    void dvSoundThatChangesItsRateKeepsItsPitch(int first, int second) throws IOException {
        Path tape = dv(first).write(file("in.dv"));
        Files.write(tape, Files.readAllBytes(dv(second).write(file("second.dv"))), StandardOpenOption.APPEND);

        copy(tape, "out.mkv", "--encoder-option", "preset=ultrafast");

        assertThat(pcmSeconds(file("out.mkv"))).isCloseTo(0.8, within(0.02));
    }

    @Test
    void aPauseIsFilledWhereSoundWouldSlipAndNamedWhereThereIsNone() {
        Path input = Fixture.small(20)
                .times(frame -> 40L * frame + (frame >= 10 ? 1000 : 0))
                .sound("pcm_s16le", "eng")
                .write(file("in.mkv"));

        assertThat(copy(input, "out.mxf")).contains("pictures are repeated");
        assertThat(copy(input, "out.y4m")).contains("the pauses between pictures are lost");

        assertThat(Probed.of(file("out.mxf")).video().millis()).hasSize(45);
        assertThat(pcmSeconds(file("out.mxf"))).isCloseTo(1.8, within(0.02));
    }

    @Test
    void aTrimInsideAHeldPictureKeepsThePictureAndTheSound() {
        Path input = Fixture.small(20)
                .times(frame -> 40L * frame + (frame >= 10 ? 2000 : 0))
                .sound("pcm_s16le", "eng")
                .write(file("in.mkv"));

        copy(input, "out.mkv", "--start", 1, "--duration", 1.6, "--lossless");

        assertThat(Probed.of(file("out.mkv")).video().millis()).startsWith(0L, 1400L);
        assertThat(Clips.largestDifference(
                        Clips.read(file("out.mkv")), Clips.read(input).subList(9, 15)))
                .isZero();
        assertThat(pcmSeconds(file("out.mkv"))).isCloseTo(1.6, within(0.001));
    }

    @Test
    void subtitlesAreCutAtBothEndsOfATrim() {
        // The subtitles show from 40 to 160 ms and from 240 to 360 ms.
        copy(Fixture.small(12).subtitles().write(file("in.mkv")), "out.mkv", "--start", 0.08, "--duration", 0.2);

        assertThat(Probed.of(file("out.mkv")).tracks().get(1).millis()).containsExactly(0L, 160L);
        assertThat(inspect(file("out.mkv"), demuxer -> demuxer.context().duration())
                        .longValue())
                .isEqualTo(200_000);
    }

    @Test
    void aCaptionShowsFromItsOwnCommandAndNotFromTheOneThatErasesIt() {
        // Pop-on: resume loading, erase the hidden memory, go to a row, "Hi", swap the memories. Then erase the screen.
        Path input = Fixture.small(50)
                .codec("libx264")
                .captions(Map.of(10, "fc9420fc94aefc9470fcc8e9fc942f", 35, "fc942c"))
                .write(file("in.mov"));

        copy(input, "out.mkv");

        assertThat(Probed.of(file("out.mkv")).tracks().get(1).millis()).containsExactly(400L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"out.mov", "out.mkv", "out.mxf"})
    void timecodeFollowsATrimAndTheReelKeepsItsName(String output) {
        Path input = Fixture.small(40)
                .codec("libx264")
                .container(file -> {
                    file.metadata(Fixture.tag("timecode", "01:00:00:00"));
                    file.streams(0).metadata(Fixture.tag("reel_name", "TAPE7"));
                })
                .write(file("in.mov"));

        copy(input, output, "--start", 1.2);

        assertThat(tags(file(output), "timecode")).containsExactly("01:00:01:05");
        assertThat(tags(file(output), "reel_name")).containsExactly("TAPE7");
    }

    private ByteBuffer dpx(String name) throws IOException {
        byte[] bytes = Files.readAllBytes(file(name));
        return ByteBuffer.wrap(bytes).order(bytes[0] == 'S' ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }

    @Test
    void aScanKeepsItsTransferRateAndTimecode() throws IOException {
        copy(Fixture.small(3).write(file("source.mkv")), "in%d.dpx", "--pix-fmt", "gbrp10le");
        for (int n = 1; n <= 3; n++) {
            ByteBuffer scan = dpx("in" + n + ".dpx");
            assertThat(scan.getInt(4)).isEqualTo(DPX_HEADER_BYTES);
            scan.put(DPX_TRANSFER, (byte) 1).putFloat(DPX_FILM_RATE, 24).putInt(DPX_TIMECODE, 0x01000000 + n);
            byte[] bytes = new byte[scan.capacity()];
            scan.get(0, bytes);
            Files.write(file("in" + n + ".dpx"), bytes);
        }

        copy(file("in%d.dpx"), "out%d.dpx");
        assertThat(copy(file("in%d.dpx"), "out.mkv", "--lossless")).contains("logarithmic");

        assertThat(dpx("out3.dpx")).isEqualTo(dpx("in3.dpx"));
        assertThat(Probed.of(file("out.mkv")).video().millis()).containsExactly(0L, 42L, 83L);
        assertThat(tags(file("out.mkv"), "timecode")).containsExactly("01:00:00:01");
    }
}

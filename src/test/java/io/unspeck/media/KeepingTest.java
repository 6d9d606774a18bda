package io.unspeck.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_INTERLACED_DCT;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_TTF;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_CONTENT_LIGHT_LEVEL;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_DISPLAYMATRIX;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_MASTERING_DISPLAY_METADATA;
import static org.bytedeco.ffmpeg.global.avformat.avformat_new_stream;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_PRI_BT2020;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_BT2020_NCL;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_TRC_SMPTE2084;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_ATTACHMENT;
import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_A53_CC;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_GBRP;
import static org.bytedeco.ffmpeg.global.avutil.av_display_rotation_set;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_buffer;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_side_data;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_new_side_data;
import static org.bytedeco.ffmpeg.global.avutil.av_get_pix_fmt;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;
import static org.bytedeco.ffmpeg.global.avutil.av_mallocz;

import io.unspeck.cli.Cli;
import io.unspeck.media.read.Grabber;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.IntPointer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Apart from the noise, what comes out is what went in. */
final class KeepingTest {
    @TempDir
    Path folder;

    private Path convert(Path input, String name, Object... options) {
        Cli.succeed(Stream.concat(Stream.of("denoise", input, "-o", folder.resolve(name)), Stream.of(options))
                .toArray());
        return folder.resolve(name);
    }

    private Path copy(Path input) {
        return convert(input, "copy.mkv", "--filter", "none", "--lossless");
    }

    private static List<Long> fromFirst(List<Long> millis) {
        return millis.stream().map(time -> time - millis.get(0)).toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "gray",
                "gray16be",
                "yuv411p",
                "yuv420p",
                "yuv422p10le",
                "yuv444p16le",
                "yuva420p",
                "nv12",
                "yuyv422",
                "uyvy422",
                "bgr24",
                "rgba",
                "rgb48le",
                "gbrp10le"
            })
    void everyPixelOfEveryLayoutAtAnOddSize(String pixelFormat) {
        List<Picture> pictures = new Scene(
                        pixelFormat.contains("yv") || pixelFormat.contains("vy") ? 38 : 37,
                        23,
                        PixelFormats.layoutOf(av_get_pix_fmt(pixelFormat)).orElseThrow())
                .frames(2);
        Path input =
                new Fixture(pictures).codec("rawvideo").pixelFormat(pixelFormat).write(folder.resolve("in.nut"));
        assertThat(Clips.largestDifference(pictures, Clips.read(copy(input)))).isZero();
    }

    @Test
    void aBottomUpPictureComesOutUpright() {
        List<Picture> pictures = new Scene(37, 23, new PixelLayout(PixelLayout.Family.RGB, 8, 0, 0, false)).frames(1);
        AVFrame frame = av_frame_alloc().format(AV_PIX_FMT_GBRP).width(37).height(23);
        av_frame_get_buffer(frame, 0);
        Picture read = new Picture(pictures.get(0).format());
        try (SampleCopier copier = new SampleCopier()) {
            copier.write(pictures.get(0), frame);
            for (int p = 0; p < 3; p++) {
                frame.data(p, frame.data(p).position(22L * frame.linesize(p))).linesize(p, -frame.linesize(p));
            }
            copier.read(frame, read);
        }
        av_frame_free(frame);
        assertThat(read.plane(0).get(5, 0)).isEqualTo(pictures.get(0).plane(0).get(5, 22));
        assertThat(read.plane(2).get(36, 22)).isEqualTo(pictures.get(0).plane(2).get(36, 0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"out.mkv", "out.mp4", "out.ts", "out.webm"})
    void everyFrameKeepsItsOwnTime(String name) {
        Path input = Fixture.small(12)
                .times(frame -> 40L * frame + 7L * frame * frame)
                .write(folder.resolve("in.mkv"));
        assertThat(fromFirst(Probed.of(convert(input, name)).video().millis()))
                .isEqualTo(Probed.of(input).video().millis());
    }

    @Test
    void soundThatOutlastsThePictureIsKept() {
        Path input = Fixture.small(3).sound("mp2", "eng").soundGoesOnFor(1000).write(folder.resolve("in.mkv"));
        assertThat(Probed.of(copy(input)).sound()).isEqualTo(Probed.of(input).sound());
    }

    @Test
    void tracksChaptersAttachmentsAndTagsAreCopied() {
        Path input = Fixture.small(12)
                .sound("mp2", "ger")
                .sound("flac", "fre")
                .subtitles()
                .container(KeepingTest::addExtras)
                .write(folder.resolve("in.mkv"));
        Probed before = Probed.of(input);
        assertThat(before.tracks()).hasSize(5);
        assertThat(before.chapters()).containsExactly("Opening");
        assertThat(Probed.of(copy(input)))
                .usingRecursiveComparison()
                .ignoringFields("tracks")
                .isEqualTo(before);
        assertThat(Probed.of(folder.resolve("copy.mkv")).tracks().subList(1, 5))
                .isEqualTo(before.tracks().subList(1, 5));
    }

    private static void addExtras(AVFormatContext file) {
        file.metadata(Fixture.tag("title", "Holiday"));
        Fixture.addChapter(file, "Opening");
        AVStream font = avformat_new_stream(file, null).metadata(Fixture.tag("filename", "a.ttf"));
        font.codecpar()
                .codec_type(AVMEDIA_TYPE_ATTACHMENT)
                .codec_id(AV_CODEC_ID_TTF)
                .extradata(new BytePointer(av_mallocz(100)))
                .extradata_size(10);
    }

    @Test
    void whatAContainerCannotHoldIsConvertedOrNamed() {
        Path input = Fixture.small(12)
                .sound("pcm_s16le", "eng")
                .subtitles()
                .container(KeepingTest::addExtras)
                .write(folder.resolve("in.mkv"));
        assertThat(Cli.succeed("denoise", input, "-o", folder.resolve("out.ts")).err())
                .contains(
                        "(audio, pcm_s16le, eng) is converted to aac",
                        "(subtitle, subrip) is left out",
                        "chapters are left out");
        assertThat(Probed.of(convert(input, "out.mp4")).tracks())
                .extracting(Probed.Track::codec)
                .contains("h264", "mov_text");
        assertThat(Probed.of(convert(input, "out.webm")).tracks())
                .extracting(Probed.Track::codec)
                .containsExactly("vp9", "opus", "webvtt");
    }

    @Test
    void hdrColourAspectAndRotationAreKept() {
        Path input = new Fixture(new Scene(96, 64, new PixelLayout(PixelLayout.Family.YUV, 10, 1, 1, false)).frames(3))
                .encoder(encoder -> encoder.color_range(AVCOL_RANGE_JPEG)
                        .colorspace(AVCOL_SPC_BT2020_NCL)
                        .color_primaries(AVCOL_PRI_BT2020)
                        .color_trc(AVCOL_TRC_SMPTE2084)
                        .sample_aspect_ratio(av_make_q(4, 3)))
                .container(file -> {
                    av_display_rotation_set(
                            new IntPointer(Fixture.addSideData(file, AV_PKT_DATA_DISPLAYMATRIX, 36)), 90);
                    new IntPointer(Fixture.addSideData(file, AV_PKT_DATA_CONTENT_LIGHT_LEVEL, 8))
                            .put(new int[] {1000, 400});
                    new IntPointer(Fixture.addSideData(file, AV_PKT_DATA_MASTERING_DISPLAY_METADATA, 88))
                            .put(IntStream.range(0, 22)
                                    .map(i -> i == 18 ? 1000 : i % 2 == 0 || i == 21 ? 1 : 2)
                                    .toArray());
                })
                .write(folder.resolve("in.mkv"));
        String look = Probed.of(input).video().look().replace("fields 0", "fields 1");
        assertThat(look).contains("yuv420p10le", "4:3", "Display Matrix", "Content light", "Mastering");
        assertThat(Probed.of(copy(input)).video().look()).isEqualTo(look);
        assertThat(Probed.of(convert(input, "out.mp4")).video().look()).isEqualTo(look);
    }

    @Test
    void fieldsAndCaptionsAreKept() {
        byte[] caption = {(byte) 0xFC, (byte) 0xC8, (byte) 0xE9};
        Path input = Fixture.small(6)
                .broadcast()
                .encoder(encoder -> encoder.flags(encoder.flags() | AV_CODEC_FLAG_INTERLACED_DCT))
                .eachFrame(frame -> {
                    frame.flags(AVFrame.AV_FRAME_FLAG_INTERLACED);
                    av_frame_new_side_data(frame, AV_FRAME_DATA_A53_CC, caption.length)
                            .data()
                            .put(caption);
                })
                .write(folder.resolve("in.ts"));
        try (Grabber grabber =
                new Grabber(Location.of(convert(input, "out.ts")), InputOptions.DEFAULTS, () -> false, warning -> {})) {
            AVFrame first = grabber.firstFrame();
            assertThat(first.flags() & (AVFrame.AV_FRAME_FLAG_INTERLACED | AVFrame.AV_FRAME_FLAG_TOP_FIELD_FIRST))
                    .isEqualTo(AVFrame.AV_FRAME_FLAG_INTERLACED);
            assertThat(av_frame_get_side_data(first, AV_FRAME_DATA_A53_CC)
                            .data()
                            .get(1))
                    .isEqualTo(caption[1]);
        }
    }

    @Test
    void startAndDurationAreExactToTheFrame() {
        Path input = Fixture.small(30).broadcast().write(folder.resolve("in.ts"));
        long lead = Probed.of(input).video().millis().get(0)
                - Probed.of(input).sound().get(0).millis().get(0);
        Path piece = convert(
                input,
                "piece.mkv",
                "--filter",
                "none",
                "--lossless",
                "--start",
                (lead + 400) + "ms",
                "--duration",
                "0.2");
        assertThat(Clips.largestDifference(Clips.read(input).subList(10, 15), Clips.read(piece)))
                .isZero();
        assertThat(Probed.of(piece).sound().get(0).millis()).hasSizeBetween(8, 9);
    }

    @Test
    void aWrapAndAJumpOfTheClockLeaveNoGap() throws IOException {
        long beforeWrap = ((1L << 33) / 90 - 2000) / 40 * 40;
        Path joined = join(
                Fixture.small(75).broadcast().times(frame -> beforeWrap + 40L * frame),
                Fixture.small(25).broadcast().times(frame -> 3_600_000 + 40L * frame));
        Probed result = Probed.of(copy(joined));
        assertThat(result.video().millis()).hasSize(100);
        assertThat(fromFirst(result.video().millis()).get(99)).isCloseTo(99 * 40, within(60L));
        assertThat(Collections.max(result.sound().get(0).millis()))
                .isCloseTo(result.video().millis().get(99), within(60L));
    }

    @Test
    void aChangeOfSizeIsKeptOrConverted() throws IOException {
        Path joined = join(
                Fixture.small(6).codec("libx264"),
                new Fixture(new Scene(128, 96, PixelLayout.YUV420).frames(6))
                        .codec("libx264")
                        .times(frame -> 240 + 40L * frame));
        assertThat(Clips.read(convert(joined, "out.ts")).stream()
                        .map(picture -> picture.format().width()))
                .containsExactly(96, 96, 96, 96, 96, 96, 128, 128, 128, 128, 128, 128);
        assertThat(Cli.succeed("denoise", joined, "-o", folder.resolve("out.mkv"))
                        .err())
                .contains("the picture changes to 128x96", "12 frames");
    }

    @Test
    void aStartInMidGopKeepsEveryFrameThatCanBeDecoded() throws IOException {
        byte[] whole = Files.readAllBytes(Fixture.small(40)
                .codec("libx264", "g=10", "x264-params=open-gop=1:scenecut=0")
                .write(folder.resolve("whole.ts")));
        Path cut = Files.write(
                folder.resolve("cut.ts"), Arrays.copyOfRange(whole, whole.length / 188 / 3 * 188, whole.length));

        List<Picture> original = Clips.read(folder.resolve("whole.ts"));
        List<Picture> result = Clips.read(copy(cut));
        assertThat(Clips.largestDifference(original.subList(20, 40), result.subList(result.size() - 20, result.size())))
                .isZero();
    }

    private Path join(Fixture first, Fixture second) throws IOException {
        return first.writeBefore(second, folder.resolve("joined.ts"));
    }
}

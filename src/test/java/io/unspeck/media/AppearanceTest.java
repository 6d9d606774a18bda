package io.unspeck.media;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_DISPLAYMATRIX;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_FRAME_CROPPING;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_BT709;
import static org.bytedeco.ffmpeg.global.avutil.av_display_matrix_flip;
import static org.bytedeco.ffmpeg.global.avutil.av_display_rotation_set;

import io.unspeck.cli.Cli;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.bytedeco.javacpp.IntPointer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A player shows the output as it shows the input, whichever tags the output can carry. */
final class AppearanceTest extends Copying {
    private static final PixelLayout RGB = new PixelLayout(PixelLayout.Family.RGB, 8, 0, 0, false);

    private List<Picture> shown(Path video) {
        copy(video, "shown.nut", "--codec", "png", "--pix-fmt", "rgb24");
        return Clips.read(file("shown.nut"));
    }

    @ParameterizedTest
    @CsvSource({"out.avi, ffv1", "out.mpg, mpeg2video", "out.mov, prores_ks", "out.jpg, mjpeg", "out.mp4, libx264"})
    void rangeAndMatrixAreTaggedOrConverted(String name, String codec) {
        Path input = Fixture.small(1)
                .encoder(encoder -> encoder.color_range(AVCOL_RANGE_JPEG).colorspace(AVCOL_SPC_BT709))
                .write(file("in.mkv"));
        copy(input, name, "--codec", codec);
        assertThat(colourError(shown(input), shown(Fixture.small(1).write(file("untagged.mkv")))))
                .isGreaterThan(4);
        assertThat(colourError(shown(input), shown(file(name)))).isLessThan(1.5);
    }

    @Test
    void exactSamplesAreKeptAndTheLostTagIsNamed() {
        Path input = Fixture.small(1)
                .encoder(encoder -> encoder.color_range(AVCOL_RANGE_JPEG))
                .write(file("in.mkv"));
        assertThat(copy(input, "out.avi", "--lossless")).contains("no tag for full-range");
        assertThat(Clips.largestDifference(Clips.read(input), Clips.read(file("out.avi"))))
                .isZero();
    }

    @ParameterizedTest
    @CsvSource({"0, 0, 0", "3, 3, 3", "1, 9, 8"})
    void reservedAndRareTagsDoNotStopAConversion(int primaries, int transfer, int matrix) {
        Path input = Fixture.small(1)
                .codec("libx264")
                .encoder(encoder ->
                        encoder.color_primaries(primaries).color_trc(transfer).colorspace(matrix))
                .write(file("in.ts"));
        assertThat(shown(input)).hasSize(1);
    }

    /** The source's top left pixel, after the crop, must land at (x, y). */
    @ParameterizedTest
    @CsvSource({"90, false, 60, 59, 0", "180, false, 88, 87, 59", "270, false, 60, 0, 87", "0, true, 88, 87, 0"})
    void aRotationAndACropAreAppliedWhereNoTagHoldsThem(int clockwise, boolean mirrored, int width, int x, int y) {
        List<Picture> pictures = new Scene(96, 64, PixelLayout.YUV420).frames(1);
        pictures.get(0).plane(0).set(8, 4, 0);
        Path input = new Fixture(pictures)
                .container(file -> {
                    IntPointer matrix = new IntPointer(Fixture.addSideData(file, AV_PKT_DATA_DISPLAYMATRIX, 36));
                    av_display_rotation_set(matrix, clockwise);
                    av_display_matrix_flip(matrix, mirrored ? 1 : 0, 0);
                    new IntPointer(Fixture.addSideData(file, AV_PKT_DATA_FRAME_CROPPING, 16))
                            .put(new int[] {4, 0, 8, 0});
                })
                .write(file("in.mkv"));
        copy(input, "out.avi");
        Plane luma = Clips.read(file("out.avi")).get(0).plane(0);
        assertThat(luma.width()).isEqualTo(width);
        assertThat(luma.get(x, y)).isZero();
    }

    @Test
    void theDecodersCropOnTheLeftIsApplied() {
        Path input = Fixture.small(1)
                .codec("libx264", "qp=0", "x264-params=crop-rect=16,0,0,0")
                .write(file("in.ts"));
        Plane luma = Clips.read(input).get(0).plane(0);
        assertThat(luma.width()).isEqualTo(80);
        assertThat(luma.sameSamples(
                        new Scene(96, 64, PixelLayout.YUV420).frame(0).plane(0).columns(16, 80)))
                .isTrue();
    }

    @Test
    void alphaInWebmIsKept() {
        List<Picture> pictures = new Scene(96, 64, new PixelLayout(PixelLayout.Family.YUV, 8, 1, 1, true)).frames(2);
        pictures.forEach(picture -> picture.plane(3).fill(40));
        copy(new Fixture(pictures).codec("libvpx-vp9").write(file("in.webm")), "out.webm");
        assertThat(Clips.read(file("out.webm")).get(1).plane(3).get(9, 9)).isCloseTo(40, within(3));
    }

    @Test
    void hdrMetadataInsideAv1IsKept() {
        Path input = Fixture.small(2)
                .codec(
                        "libsvtav1",
                        "svtav1-params=content-light=1000,400:mastering-display=G(0.265,0.69)B(0.15,0.06)R(0.68,0.32)WP(0.3127,0.329)L(1000,0.005)")
                .write(file("in.ivf"));
        copy(input, "out.mkv");
        assertThat(Probed.of(input).video().look()).doesNotContain("Mastering");
        assertThat(Probed.of(file("out.mkv")).video().look()).contains("Mastering", "Content light");
    }

    @Test
    void aPhotographIsTurnedUprightAndKeepsItsDate() throws IOException {
        String date = "2001:02:03 04:05:06";
        byte[] exif = HexFormat.of()
                .parseHex("ffe100424578696600004d4d002a000000080002" + "011200030000000100060000"
                        + "01320002000000140000002600000000");
        copy(Fixture.small(1).write(file("in.mkv")), "plain.jpg");
        byte[] plain = Files.readAllBytes(file("plain.jpg"));
        Files.write(
                file("in.jpg"),
                ByteBuffer.allocate(plain.length + exif.length + 20)
                        .put(plain, 0, 2)
                        .put(exif)
                        .put((date + "\0").getBytes(US_ASCII))
                        .put(plain, 2, plain.length - 2)
                        .array());

        copy(file("in.jpg"), "once.png");
        copy(file("once.png"), "twice.jpg");
        Plane before = Clips.read(file("plain.jpg")).get(0).plane(0);
        Plane after = Clips.read(file("twice.jpg")).get(0).plane(0);
        assertThat(after.width()).isEqualTo(before.height());
        assertThat(after.get(63, 0)).isCloseTo(before.get(0, 0), within(6));
        assertThat(Files.readString(file("twice.jpg"), ISO_8859_1)).contains(date);
        assertThat(copy(file("in.jpg"), "out.bmp")).contains("EXIF data");
    }

    @Test
    void aGifKeepsItsColoursAndTimes() {
        copy(
                new Fixture(new Scene(96, 64, RGB).frames(3))
                        .codec("png")
                        .pixelFormat("rgb24")
                        .write(file("in.mkv")),
                "in.gif");
        copy(file("in.gif"), "out.gif");
        assertThat(Clips.largestDifference(Clips.read(file("in.gif")), Clips.read(file("out.gif"))))
                .isZero();
        assertThat(Probed.of(file("out.gif")).video().millis()).containsExactly(0L, 40L, 80L);
    }

    @Test
    void aRarePixelFormatGetsANoteAndAnotherCanBeChosen() throws IOException {
        Path input = new Fixture(new Scene(96, 64, RGB).frames(2))
                .codec("png")
                .pixelFormat("rgb24")
                .write(file("in.mkv"));
        assertThat(copy(input, "out.mp4")).contains("--pix-fmt yuv420p");
        assertThat(copy(input, "out.mp4", "--config", Files.writeString(file("phone.toml"), "pix-fmt = \"yuv420p\"")))
                .isEmpty();
        assertThat(Probed.of(file("out.mp4")).video().look()).contains(" yuv420p ");
        tryCopy(input, "out.mp4", "--pix-fmt", "yuv420").assertRefused(2, "unknown pixel format");
        tryCopy(input, "out.webm", "--pix-fmt", "rgb48le").assertRefused(2, "it takes yuv420p");
        tryCopy(input, "out.mkv", "--pix-fmt", "yuv420p", "--lossless").assertRefused(2, "without loss");
        tryCopy(input, "out.mkv", input).assertRefused(2, "two inputs");
    }

    @ParameterizedTest
    @ValueSource(strings = {"out.mkv", "out.mov", "out.webm", "out.avi", "out.nut"})
    void alphaIsKeptByDefaultWhereverItFits(String output) {
        PixelLayout withAlpha = new PixelLayout(PixelLayout.Family.YUV, 8, 1, 1, true);
        Path input = new Fixture(new Scene(96, 64, withAlpha).frames(2)).write(file("in.mkv"));

        copy(input, output);

        assertThat(Clips.read(file(output)).get(0).layout().alpha()).isTrue();
        assertThat(copy(input, "out.mp4")).contains("without alpha");
    }

    @Test
    void theSummaryAndTheReportGiveTheEncodersSettings() throws IOException {
        Path input = Fixture.small(2).write(file("in.mkv"));

        Cli.Outcome outcome = Cli.succeed(
                "denoise",
                input,
                "-o",
                file("out.mp4"),
                "--filter",
                "none",
                "--crf",
                23,
                "--report",
                file("report.html"));

        assertThat(List.of(outcome.err(), Files.readString(file("report.html"))))
                .allMatch(text -> text.contains("libx264, yuv420p, crf=23.0, preset=medium"));
    }

    @Test
    void aPngThatLoadsProgressivelyHasNoFields() throws IOException {
        int interlaceMethodAt = 28;
        copy(Fixture.small(1).write(file("in.mkv")), "adam7.png", "--encoder-option", "flags=+ildct");

        assertThat(Files.readAllBytes(file("adam7.png"))[interlaceMethodAt]).isEqualTo((byte) 1);
        assertThat(Clips.read(file("adam7.png")).get(0).isInterlaced()).isFalse();
    }
}

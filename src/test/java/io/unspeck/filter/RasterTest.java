package io.unspeck.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.bytedeco.ffmpeg.global.avcodec.AV_FIELD_BB;

import io.unspeck.api.model.FieldOrder;
import io.unspeck.cli.Cli;
import io.unspeck.filter.raster.CombDetector;
import io.unspeck.filter.raster.DataLines;
import io.unspeck.filter.raster.ScanType;
import io.unspeck.media.Fixture;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a raster holds besides a plain picture: fields that no flag tells of, lines of data, and what alpha hides. */
final class RasterTest {
    private static final int FRAMES = 10;
    private static final Picture WIDE = new Scene(720, 192, PixelLayout.GREY8).frame(0);

    /** A fast pan, in which each field is taken at the moment that is given for its frame. */
    private static List<Picture> woven(IntUnaryOperator topMoment, IntUnaryOperator bottomMoment) {
        return IntStream.range(0, FRAMES)
                .mapToObj(t -> Clips.drawn(
                        320,
                        192,
                        8,
                        (x, y) -> WIDE.plane(0).get(x + 7 * (y % 2 == 0 ? topMoment : bottomMoment).applyAsInt(t), y)))
                .toList();
    }

    private static List<Picture> topFieldFirst() {
        return woven(t -> 2 * t, t -> 2 * t + 1);
    }

    private static List<Picture> progressive() {
        return woven(t -> t, t -> t);
    }

    private static ScanType scanOf(List<Picture> clip) {
        CombDetector detector = new CombDetector();
        clip.forEach(picture -> detector.add(picture.plane(0)));
        return detector.scan();
    }

    @ParameterizedTest
    @ValueSource(strings = {"gaussian:0", "dropouts:1% tape:5", "mpeg2:6"})
    void theMotionShowsHowVideoWasScanned(String noise) {
        String[] layers = noise.split(" ");
        assertThat(scanOf(Clips.damaged(topFieldFirst(), layers))).isEqualTo(new ScanType(FieldOrder.TFF, false));
        assertThat(scanOf(Clips.damaged(woven(t -> 2 * t + 1, t -> 2 * t), layers)))
                .isEqualTo(new ScanType(FieldOrder.BFF, false));
        assertThat(scanOf(Clips.damaged(progressive(), layers))).isEqualTo(new ScanType(FieldOrder.PROGRESSIVE, false));
        List<Picture> pulledDown = woven(t -> (4 * t + 1) / 5, t -> (4 * t + 3) / 5);
        assertThat(scanOf(Clips.damaged(pulledDown, layers))).isEqualTo(new ScanType(FieldOrder.TFF, true));
    }

    @Test
    void fieldsThatHardlyDifferAreLeftTogether() {
        List<Picture> creeping = IntStream.range(0, FRAMES)
                .mapToObj(t -> Clips.drawn(
                        320,
                        192,
                        8,
                        (x, y) -> (WIDE.plane(0).get(x + t, y) + WIDE.plane(0).get(x + t + y % 2, y)) / 2))
                .toList();
        assertThat(scanOf(creeping).hasFields()).isFalse();
        assertThat(scanOf(Clips.damaged(creeping, "random:5%")).hasFields()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 3})
    void fineHorizontalLinesAreNotInterlace(int rowsAFrame) {
        Clips.Region blinds = (x, y, t) -> x > 60 && (y + rowsAFrame * t) % 2 == 0;
        assertThat(scanOf(Clips.overlaid(progressive(), blinds, () -> 230)).hasFields())
                .isFalse();
    }

    @Test
    void interlaceWithoutAFlagIsCleanedAsIfItHadOne() {
        List<Picture> noisy = Clips.damaged(topFieldFirst(), "dropouts:1%", "tape:4");
        List<Picture> unflagged = Clips.cleaned(noisy);
        noisy.forEach(picture -> picture.setInterlaced(true));
        assertThat(Clips.largestDifference(unflagged, Clips.cleaned(noisy))).isZero();
        assertThat(unflagged).noneMatch(Picture::isInterlaced);
    }

    @Test
    void aWarningNamesTheOptionThatSetsTheFlag(@TempDir Path folder) throws IOException {
        Path input = new Fixture(topFieldFirst()).write(folder.resolve("in.mkv"));
        Path found = folder.resolve("found.y4m");
        assertThat(Cli.succeed("denoise", input, "-o", found).err())
                .contains("looks interlaced", "--field-order tff", "interlace without a flag");
        assertThat(header(found)).contains(" Ip");
        Path told = folder.resolve("told.y4m");
        assertThat(Cli.succeed("denoise", input, "-o", told, "--field-order", "bff")
                        .err())
                .doesNotContain("warning");
        assertThat(header(told)).contains(" Ib");
    }

    @Test
    void aWrongFlagIsReportedAndCanBeTakenOff(@TempDir Path folder) throws IOException {
        Path input = new Fixture(topFieldFirst())
                .encoder(encoder -> encoder.field_order(AV_FIELD_BB))
                .eachFrame(frame -> frame.flags(AVFrame.AV_FRAME_FLAG_INTERLACED))
                .write(folder.resolve("in.mkv"));
        assertThat(Cli.succeed("analyze", input).err()).contains("looks like tff though it is flagged bff");
        Path told = folder.resolve("told.y4m");
        Cli.succeed("denoise", input, "-o", told, "--field-order", "progressive");
        assertThat(header(told)).contains(" Ip");
    }

    private static String header(Path y4m) throws IOException {
        return new String(Files.readAllBytes(y4m), 0, 60, StandardCharsets.ISO_8859_1);
    }

    /** Two rows of other random bits in each frame, amid blanking. Bits are averaged over each pixel. */
    private static List<Picture> withData(double pixelsABit, boolean top) {
        return IntStream.range(0, 6)
                .mapToObj(t -> Clips.drawn(720, 96, 8, (x, y) -> {
                    int depth = top ? y : 95 - y;
                    if (depth != 5 && depth != 6) {
                        return depth < 8 ? 16 : WIDE.plane(0).getMirrored(x + t, y + 80);
                    }
                    int level = 16;
                    for (double part = 0.125; part < 1; part += 0.25) {
                        int bit = (int) ((x + part) / pixelsABit);
                        boolean high =
                                bit < 14 ? bit % 2 == 1 : new SplittableRandom(bit * 999L + 9L * t + y).nextBoolean();
                        level += high ? 32 : 0;
                    }
                    return level;
                }))
                .toList();
    }

    /** The clocks of captions, VITC and teletext. */
    @ParameterizedTest
    @ValueSource(doubles = {13.4, 7.46, 1.946})
    void linesOfDataPassUnchangedWhileThePictureIsCleaned(double pixelsABit) {
        for (boolean top : List.of(true, false)) {
            List<Picture> clean = withData(pixelsABit, top);
            List<Picture> noisy = Clips.damaged(clean, "dropouts:0.5%", "tape:4");
            List<Picture> result = Clips.cleaned(noisy);
            Clips.Region edge = (x, y, t) -> (top ? y : 95 - y) < 7;
            assertThat(Clips.psnr(noisy, result, edge)).isInfinite();
            Clips.Region picture = (x, y, t) -> (top ? y : 95 - y) >= 8;
            assertThat(Clips.psnr(clean, result, picture)).isGreaterThan(Clips.psnr(clean, noisy, picture) + 4);
        }
    }

    @Test
    void aRowOfLampsIsNotData() {
        DataLines top = new DataLines(true);
        Picture lamps = Clips.drawn(720, 192, 8, (x, y) -> y / 2 == 3 && x % 20 < 9 ? 200 : 16);
        IntStream.range(0, 30).forEach(t -> top.add(lamps.plane(0)));
        assertThat(top.rows()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"salt-pepper:30%", "random:20%", "sparkle:1%", "snow:1%", "streaks:5%"})
    void neitherNoiseOnABlackBarNorAFenceIsData(String noise) {
        DataLines top = new DataLines(true);
        DataLines bottom = new DataLines(false);
        Picture barAndFence = Clips.drawn(720, 192, 8, (x, y) -> y > 100 && x % 16 < 8 ? 200 : 16);
        for (Picture picture : Clips.damaged(Collections.nCopies(30, barAndFence), noise)) {
            top.add(picture.plane(0));
            assertThat(top.rows()).isZero();
        }
        IntStream.range(0, 30).forEach(t -> bottom.add(barAndFence.plane(0)));
        assertThat(bottom.rows()).isZero();
    }
}

package io.unspeck.filter;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.api.model.Filter;
import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Planes;
import io.unspeck.api.model.Settings;
import io.unspeck.api.model.View;
import io.unspeck.kernel.Kernels;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import io.unspeck.tile.Workers;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.bytedeco.opencv.global.opencv_core;
import org.bytedeco.opencv.global.opencv_imgproc;
import org.bytedeco.opencv.opencv_core.Mat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

final class PapersTest {
    private static final List<Picture> CLEAN = Clips.scene(1);

    private static Settings using(Filter filter) {
        return Settings.defaults().with(filter);
    }

    @ParameterizedTest
    @CsvSource({
        "FUZZY, salt-pepper:20%, 19",
        "FUZZY, salt-pepper:10%:low=16:high=235, 17",
        "TRILATERAL, random:20%, 13",
        "TRILATERAL, random:50%, 12",
        "TRILATERAL, gaussian:15, 3",
        "MSBF, salt-pepper:30%, 21",
        "MSBF, salt-pepper:90%, 17",
        "BILATERAL, gaussian:15, 3",
        "MEDIAN, random:10%, 9"
    })
    void aFilterPicksItsOwnSettingsAndGains(Filter filter, String noise, double leastGain) {
        List<Picture> noisy = Clips.damaged(CLEAN, noise);
        assertThat(Clips.psnr(CLEAN, Clips.cleaned(noisy, using(filter))) - Clips.psnr(CLEAN, noisy))
                .isGreaterThan(leastGain);
    }

    @ParameterizedTest
    @EnumSource(names = {"FUZZY", "MSBF"})
    void aBlackBarIsNoPepper(Filter filter) {
        List<Picture> barred = List.of(Clips.drawn(
                320, 192, 8, (x, y) -> y < 30 ? 0 : CLEAN.get(0).plane(0).get(x, y)));
        assertThat(Clips.largestDifference(barred, Clips.cleaned(barred, using(filter))))
                .isZero();
        Plane result = Clips.cleaned(Clips.damaged(barred, "salt-pepper:10%"), using(filter))
                .get(0)
                .plane(0);
        assertThat(IntStream.range(0, 320).filter(x -> result.get(x, 26) == 0).count())
                .isGreaterThan(310);
    }

    /** Rounding could tip a later pass's flags, so several passes are tried only with flags of 0 or 1. */
    @ParameterizedTest
    @CsvSource({"15, 60, 1", "15, 16, 4"})
    void fuzzyGivesTheSameInBytesAsInWords(int t1, int t2, int passes) {
        Settings settings = using(Filter.FUZZY)
                .with(Parameter.T1, t1)
                .with(Parameter.T2, t2)
                .with(Parameter.PASSES, passes);
        List<Picture> noisy = Clips.damaged(CLEAN, "salt-pepper:40%");
        List<Picture> bytes = Clips.cleaned(noisy, settings);
        assertThat(Clips.psnr(CLEAN, bytes)).isGreaterThan(Clips.psnr(CLEAN, noisy) + 3);
        assertThat(Clips.largestDifference(deepened(bytes), Clips.cleaned(deepened(noisy), settings)))
                .isLessThanOrEqualTo(128);
    }

    private static List<Picture> deepened(List<Picture> still) {
        Plane plane = still.get(0).plane(0);
        return List.of(Clips.drawn(plane.width(), plane.height(), 16, (x, y) -> plane.get(x, y) << 8));
    }

    @Test
    void roadOfGarnettsExampleIs88() {
        int[] window = {154, 183, 83, 160, 210, 222, 115, 190, 75};
        Picture example = Clips.drawn(3, 3, 8, (x, y) -> window[3 * y + x]);
        Picture shown = new Picture(example.format());
        try (Workers workers = new Workers(1, Kernels.best())) {
            Views.draw(View.ROAD, example, example, shown, workers);
        }
        assertThat(shown.plane(0).get(1, 1)).isEqualTo(12 + 20 + 27 + 50);
    }

    @Test
    void fieldsAreNeverMixed() {
        Picture combed = Clips.drawn(64, 48, 8, (x, y) -> y % 2 == 0 ? 40 : 200);
        combed.setInterlaced(true);
        assertThat(Clips.largestDifference(List.of(combed), Clips.cleaned(List.of(combed), using(Filter.MEDIAN))))
                .isZero();
    }

    @Test
    void colourIsFilteredOnRequestAndRgbAlways() {
        List<Picture> yuv = Clips.damaged(new Scene(96, 64, PixelLayout.YUV420).frames(1), Planes.ALL, "random:10%");
        assertThat(Clips.psnr(yuv, Clips.cleaned(yuv, using(Filter.MEDIAN)), 2)).isInfinite();
        assertThat(Clips.psnr(yuv, Clips.cleaned(yuv, using(Filter.MEDIAN).with(Planes.ALL)), 2))
                .isFinite();
        List<Picture> rgba = Clips.damaged(
                new Scene(96, 64, new PixelLayout(PixelLayout.Family.RGB, 8, 0, 0, true)).frames(1), "random:10%");
        assertThat(Clips.psnr(rgba, Clips.cleaned(rgba, using(Filter.MEDIAN)), 2))
                .isFinite();
        assertThat(Clips.psnr(rgba, Clips.cleaned(rgba, using(Filter.MEDIAN)), 3))
                .isInfinite();
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 5})
    void theMedianIsOpenCvs(int side) {
        assertThat(distanceFromOpenCv(
                        using(Filter.MEDIAN).with(Parameter.WINDOW, side),
                        (in, out) -> opencv_imgproc.medianBlur(in, out, side)))
                .isZero();
    }

    @Test
    void theBilateralFilterIsOpenCvs() {
        Settings settings = using(Filter.BILATERAL).with(Parameter.SIGMA_R, 30).with(Parameter.SIGMA_S, 1.5);
        assertThat(distanceFromOpenCv(settings, (in, out) -> opencv_imgproc.bilateralFilter(in, out, 5, 30, 1.5)))
                .isLessThanOrEqualTo(1);
    }

    /** Away from the edges, which OpenCV's median repeats and ours mirrors. */
    private static int distanceFromOpenCv(Settings settings, BiConsumer<Mat, Mat> peer) {
        List<Picture> noisy = Clips.damaged(CLEAN, "gaussian:12", "random:10%");
        Plane ours = Clips.cleaned(noisy, settings).get(0).plane(0);
        Plane theirs = ours.blank();
        try (Mat in = new Mat(192, 320, opencv_core.CV_8UC1);
                Mat out = new Mat()) {
            in.data().put(noisy.get(0).plane(0).bytes());
            peer.accept(in, out);
            out.data().get(theirs.bytes());
        }
        return IntStream.range(0, 316 * 188)
                .map(i -> Math.abs(ours.get(2 + i % 316, 2 + i / 316) - theirs.get(2 + i % 316, 2 + i / 316)))
                .max()
                .orElseThrow();
    }
}

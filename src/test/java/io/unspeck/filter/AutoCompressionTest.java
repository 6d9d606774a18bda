package io.unspeck.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.kernel.Kernels;
import io.unspeck.media.CodecLoop.Codec;
import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Blocks, ringing and frozen grain, from every everyday codec. */
final class AutoCompressionTest {
    private static final List<Picture> CLEAN = filmed(272, 144, PixelLayout.YUV420, 6);
    private static final List<Picture> BLOCKY = Clips.coded(CLEAN, Codec.MPEG2, 10);

    /** The scene is drawn a pixel at a time and is sharper than any lens, so it is softened a little. */
    private static List<Picture> filmed(int width, int height, PixelLayout layout, int frames) {
        List<Picture> clip = new Scene(width, height, layout).frames(frames);
        for (Picture picture : clip) {
            for (int p = 0; p < layout.colourPlanes(); p++) {
                FloatPlane sharp = FloatPlane.of(picture.plane(p));
                sharp.blurred(0.6, 0.6).plus(-1, sharp).addTo(picture.plane(p));
            }
        }
        return clip;
    }

    private static double gain(List<Picture> clean, List<Picture> coded, List<Picture> result, int plane) {
        return Clips.psnr(clean, result, plane) - Clips.psnr(clean, coded, plane);
    }

    @ParameterizedTest
    @CsvSource({
        "MPEG2, 10, 0.3",
        "MPEG4, 10, 0.2",
        "MJPEG, 12, 0.6",
        "H264, 32, 0",
        "HEVC, 32, 0",
        "VP9, 50, 0",
        "AV1, 50, 0"
    })
    void everyCodecsPicturesGetCloserToTheOriginal(Codec codec, double quantiser, double leastGain) {
        List<Picture> coded = Clips.coded(CLEAN, codec, quantiser);
        List<Picture> result = Clips.cleaned(coded);

        assertThat(gain(CLEAN, coded, result, 0)).isGreaterThan(leastGain);
        assertThat(gain(CLEAN, coded, result, 1)).isGreaterThan(leastGain);
    }

    @ParameterizedTest
    @EnumSource
    void everyPresetTakesBlocksAndGivesTheSamePixelsOnAnyThreads(Preset preset) {
        Settings settings = Settings.defaults().with(preset);
        List<Picture> result = Clips.filter(BLOCKY, settings, Kernels.best(), 3).pictures();

        assertThat(gain(CLEAN, BLOCKY, result, 0)).isGreaterThan(0.25);
        assertThat(Clips.largestDifference(
                        result,
                        Clips.filter(BLOCKY, settings, Kernels.best(), 1).pictures()))
                .isZero();
    }

    @Test
    void aLargePictureGetsTheQuickNetwork() {
        List<Picture> clean = new Scene(832, 544, PixelLayout.YUV420).frames(3);
        List<Picture> coded = Clips.coded(clean, Codec.MPEG2, 12);

        assertThat(gain(clean, coded, Clips.cleaned(coded), 0)).isGreaterThan(0.25);
    }

    @Test
    void grainThatACodecFrozeGoesToo() {
        List<Picture> coded = Clips.coded(Clips.damaged(CLEAN, "camera:7"), Codec.H264, 30);

        assertThat(gain(CLEAN, coded, Clips.cleaned(coded), 0)).isGreaterThan(0.3);
    }

    /** Where no other frame matches the texture, the network could only blur it. */
    @Test
    void textureThatNoOtherFrameMatchesIsMostlySpared() {
        SplittableRandom random = new SplittableRandom(5);
        List<Picture> water = CLEAN.stream().map(Picture::copy).toList();
        water.forEach(frame -> FloatPlane.drawn(272, 144, () -> 90 * random.nextGaussian())
                .blurred(1, 1)
                .addTo(frame.plane(0)));
        List<Picture> coded = Clips.coded(water, Codec.H264, 36);
        Settings compressionAlone = Settings.defaults()
                .with(Parameter.GRAIN, 0)
                .with(Parameter.COMPRESSION, 1)
                .with(Parameter.IMPULSES, 0);
        assertThat(Clips.psnr(coded, Clips.cleaned(coded, compressionAlone))).isGreaterThan(36);
    }

    @Test
    void aFinelyCodedClipIsCopied() {
        List<Picture> coded = Clips.coded(CLEAN, Codec.H264, 4);

        assertThat(Clips.largestDifference(coded, Clips.cleaned(coded))).isZero();
    }

    @Test
    void aCopyOfACopyIsFoundOffItsGrid() {
        List<Picture> clean = CLEAN.stream().map(AutoCompressionTest::cropped).toList();
        List<Picture> copy =
                Clips.coded(BLOCKY.stream().map(AutoCompressionTest::cropped).toList(), Codec.H264, 8);

        assertThat(gain(clean, copy, Clips.cleaned(copy), 0)).isGreaterThan(0.2);
    }

    private static Picture cropped(Picture picture) {
        Picture result = new Picture(new PictureFormat(256, 128, picture.layout()));
        for (int p = 0; p < 3; p++) {
            Plane target = result.plane(p);
            int scale = p == 0 ? 2 : 1;
            target.copyFrom(picture.plane(p).columns(scale, target.width()).rows(3 * scale, target.height()));
        }
        return result;
    }

    @Test
    void theStrengthScalesTheChangeAndFollowsTheGrainsUnlessItIsSet() {
        Settings keepingGrain = Settings.defaults().with(Parameter.GRAIN, 0);
        List<Picture> whole = Clips.cleaned(BLOCKY);
        List<Picture> half = Clips.cleaned(BLOCKY, Settings.defaults().with(Parameter.COMPRESSION, 0.5));

        assertThat(Math.pow(10, (Clips.psnr(BLOCKY, whole) - Clips.psnr(BLOCKY, half)) / 20))
                .isCloseTo(0.5, within(0.1));
        assertThat(Clips.largestDifference(BLOCKY, Clips.cleaned(BLOCKY, keepingGrain)))
                .isZero();
        assertThat(Clips.largestDifference(whole, Clips.cleaned(BLOCKY, keepingGrain.with(Parameter.COMPRESSION, 1))))
                .isZero();
    }

    static List<PixelLayout> layouts() {
        return AutoGrainTest.layouts();
    }

    /** The simulator hides its quantisers, so these are found from the grid. */
    @ParameterizedTest
    @MethodSource("layouts")
    void everyLayoutIsCleanedAtAnOddSize(PixelLayout layout) {
        List<Picture> clean = filmed(253, 141, layout, 4);
        List<Picture> coded = Clips.damaged(clean, "mjpeg:12");
        List<Picture> result = Clips.cleaned(coded);

        // Colour of a quarter of the width has lost more than it can get back.
        double leastColourGain = layout.chromaShiftX() > 1 ? 0.03 : 0.2;
        for (int p = 0; p < layout.colourPlanes(); p++) {
            assertThat(gain(clean, coded, result, p)).isGreaterThan(layout.isChroma(p) ? leastColourGain : 0.2);
        }
    }

    @Test
    void fieldsAreCleanedToo() {
        List<Picture> coded = BLOCKY.stream().map(Picture::copy).toList();
        coded.forEach(frame -> frame.setInterlaced(true));

        assertThat(gain(CLEAN, coded, Clips.cleaned(coded), 0)).isGreaterThan(0.1);
    }
}

package io.unspeck.filter;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.filter.step.LiveEffort;
import io.unspeck.kernel.Kernels;
import io.unspeck.media.CodecLoop.Codec;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Where the frame before explains a picture, strips are blended without a transform and tiles skip the network. Large
 * pictures get those shortcuts, and so do small ones at reduced effort, which are quicker to test.
 */
final class ShortcutsTest {
    /** The last tile of a row is narrow, so that what another tile left in a buffer would show. */
    private static final Picture STILL =
            new Scene(520, 192, PixelLayout.YUV420).frames(1).get(0);

    private static final List<Picture> CLEAN =
            IntStream.range(0, 9).mapToObj(t -> STILL.copy()).toList();

    private static List<Picture> cleaned(List<Picture> clip, int threads) {
        List<Picture> results = new ArrayList<>();
        try (Workers workers = new Workers(threads, Kernels.best())) {
            PictureFilter filter = new PictureFilter(Settings.defaults().with(Preset.LIVE), workers);
            filter.setEffort(LiveEffort.REDUCED);
            for (Picture picture : clip) {
                Picture result = new Picture(picture.format());
                filter.filter(List.of(picture), result);
                results.add(result);
            }
        }
        return results;
    }

    private static double gain(List<Picture> clean, List<Picture> damaged, List<Picture> result, Clips.Region region) {
        return Clips.psnr(clean, result, region) - Clips.psnr(clean, damaged, region);
    }

    @Test
    void grainStaysDownInEveryFrameOnAnyThreads() {
        List<Picture> noisy = Clips.damaged(CLEAN, "camera:7");

        List<Picture> result = cleaned(noisy, 3);

        double[] gains = IntStream.range(4, CLEAN.size())
                .mapToDouble(frame -> gain(CLEAN, noisy, result, (x, y, t) -> t == frame))
                .toArray();
        for (int n = 1; n < gains.length; n++) {
            assertThat(gains[n]).as("frame " + (4 + n)).isGreaterThan(6).isGreaterThan(gains[n - 1] - 0.2);
        }
        assertThat(Clips.largestDifference(result, cleaned(noisy, 1))).isZero();
    }

    @Test
    void aFastBallLeavesNoGhostInTheGrain() {
        Clips.Region ball = (x, y, t) -> Math.hypot(x - 30 - 56 * t, y - 170 + 17 * t) <= 4;
        List<Picture> clean = Clips.overlaid(CLEAN, ball, () -> 30);
        List<Picture> noisy = Clips.damaged(clean, "camera:6");

        List<Picture> result = cleaned(noisy, 2);

        assertThat(gain(clean, noisy, result, ball)).isGreaterThan(-2);
        assertThat(gain(clean, noisy, result, (x, y, t) -> ball.has(x, y, t - 1)))
                .isGreaterThan(0);
    }

    @Test
    void aRepairOfBlocksIsCarriedToEveryTileOnAnyThreads() {
        List<Picture> coded = Clips.coded(CLEAN, Codec.MPEG2, 12);

        List<Picture> result = cleaned(coded, 3);

        for (int n = 0; n < CLEAN.size(); n++) {
            int frame = n;
            double ofOneTile = gain(CLEAN, coded, result, (x, y, t) -> t == frame && x < 240 && y >= 64 && y < 128);
            assertThat(ofOneTile).as("frame " + n).isGreaterThan(0.1);
        }
        assertThat(Clips.largestDifference(result, cleaned(coded, 1))).isZero();
    }

    @Test
    void aFastBallIsNotCarriedOnWithTheRepair() {
        Clips.Region ball = (x, y, t) -> Math.hypot(x - 30 - 56 * t, y - 170 + 17 * t) <= 4;
        List<Picture> clean = Clips.overlaid(CLEAN, ball, () -> 30);
        List<Picture> coded = Clips.coded(clean, Codec.MPEG2, 12);

        List<Picture> result = cleaned(coded, 2);

        assertThat(gain(clean, coded, result, ball)).isGreaterThan(-0.5);
        assertThat(gain(clean, coded, result, (x, y, t) -> ball.has(x, y, t - 1)))
                .isGreaterThan(-0.5);
    }
}

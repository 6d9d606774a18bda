package io.unspeck.filter;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.filter.step.LiveEffort;
import io.unspeck.kernel.Kernels;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import io.unspeck.tile.Workers;
import java.util.List;
import org.junit.jupiter.api.Test;

final class LiveEffortTest {
    @Test
    void everyFrameIsCleanedWhileTheEffortFallsAndRises() {
        LiveEffort[] levels = LiveEffort.values();
        List<Picture> clean = new Scene(320, 192, PixelLayout.YUV420).frames(4 * levels.length);
        List<Picture> noisy = Clips.damaged(clean, "camera:9");
        try (Workers workers = new Workers(2, Kernels.best())) {
            PictureFilter filter = new PictureFilter(Settings.defaults().with(Preset.LIVE), workers);
            for (int t = 0; t < noisy.size(); t++) {
                LiveEffort effort = levels[Math.min(t, noisy.size() - 1 - t) / 2];
                List<Picture> truth = clean.subList(t, t + 1);
                List<Picture> input = noisy.subList(t, t + 1);
                List<Picture> result = List.of(new Picture(noisy.get(t).format()));
                filter.setEffort(effort);
                filter.filter(input, result.get(0));

                assertThat(Clips.psnr(truth, result) - Clips.psnr(truth, input))
                        .as("frame " + t)
                        .isGreaterThan(2);
                assertThat(result.get(0).plane(1).sameSamples(input.get(0).plane(1)))
                        .as("colour of frame " + t)
                        .isEqualTo(effort == LiveEffort.LEAST);
            }
        }
    }
}

package io.unspeck.media.loss.conceal;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import java.util.List;
import org.junit.jupiter.api.Test;

final class HoleFillerTest {
    private final List<Picture> scene = new Scene(128, 96, PixelLayout.YUV420).frames(3);

    /** Blackens rows 32 to 63 of the middle picture, or those of its bottom field, fills them, and scores a plane. */
    private double filled(boolean oneField, List<TimedPicture> neighbours, int plane) {
        Picture picture = scene.get(1).copy();
        picture.setInterlaced(oneField);
        Plane holes = new Plane(128, 96, 8);
        for (int y = oneField ? 33 : 32; y < 64; y += oneField ? 2 : 1) {
            for (int x = 0; x < 128; x++) {
                holes.set(x, y, 255);
                picture.plane(0).set(x, y, 0);
                picture.plane(1).set(x / 2, oneField ? y / 2 | 1 : y / 2, 0);
            }
        }
        HoleFiller.fill(new TimedPicture(picture, 1), holes, neighbours, true);
        assertThat(Clips.differences(picture.plane(0), scene.get(1).plane(0)).limit(32 * 128))
                .containsOnly(0);
        return Clips.psnr(scene.subList(1, 2), List.of(picture), plane);
    }

    @Test
    void theOtherFieldFillsAFieldThatHasNoNeighbours() {
        for (int plane = 0; plane < 2; plane++) {
            assertThat(filled(true, List.of(), plane)).isGreaterThan(filled(false, List.of(), plane) + 6);
        }
    }

    @Test
    void aCopyTakesOnlyTheHoles() {
        Picture picture = scene.get(1).copy();
        Plane holes = new Plane(128, 96, 8);
        holes.columns(0, 64).fill(255);
        HoleFiller.copy(scene.get(0), holes, picture);
        for (int plane = 0; plane < 3; plane++) {
            int half = picture.plane(plane).width() / 2;
            assertThat(picture.plane(plane)
                            .columns(0, half)
                            .sameSamples(scene.get(0).plane(plane).columns(0, half)))
                    .isTrue();
            assertThat(picture.plane(plane)
                            .columns(half, half)
                            .sameSamples(scene.get(1).plane(plane).columns(half, half)))
                    .isTrue();
        }
    }

    @Test
    void aNeighbourFromBeyondACutIsNotUsed() {
        Picture other = new Picture(scene.get(0).format());
        double withCut = filled(false, List.of(new TimedPicture(other, 0), new TimedPicture(scene.get(2), 2)), 0);
        assertThat(withCut).isGreaterThan(filled(false, List.of(), 0) + 3);
        assertThat(filled(false, List.of(new TimedPicture(other, 0)), 0))
                .isGreaterThan(filled(false, List.of(), 0) - 1);
    }
}

package io.unspeck.filter.grain;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.api.model.Preset;
import io.unspeck.diagnosis.Grain;
import io.unspeck.filter.motion.MotionField;
import io.unspeck.filter.motion.ReferencePlane;
import io.unspeck.filter.step.LiveEffort;
import io.unspeck.kernel.Kernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.WordCoding;
import io.unspeck.tile.Workers;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

final class PassTest {
    @Provide
    Arbitrary<Integer> widths() {
        return Arbitraries.of(9, 58, 59, 60, 61, 119, 120, 239, 240, 241, 300);
    }

    /** A gap between blocks, or windows that do not add up, would show as a line along a strip or a tile. */
    @Property(tries = 60, seed = "1")
    void blocksAddUpToThePictureAtEverySize(
            @ForAll("widths") int width,
            @ForAll @IntRange(min = 9, max = 140) int height,
            @ForAll Preset preset,
            @ForAll boolean colour,
            @ForAll boolean large) {
        TemporalHistory past = new TemporalHistory(width, height);
        WordPlane picture = past.mean();
        SplittableRandom random = new SplittableRandom(width);
        for (int n = 0; n < width * height; n++) {
            picture.words()[picture.at(n % width, n / width)] =
                    Tile.word(random.nextInt(20, 236) * WordCoding.STEPS_PER_LEVEL);
        }
        picture.extend(0, 0, width, height);
        MotionField still = new MotionField(width, height);
        TemporalHistory next = new TemporalHistory(width, height);
        WordPlane out = new WordPlane(width, height);
        GrainPlan plan = GrainPlan.of(preset, LiveEffort.FULL, colour, false, large);
        TileDenoiser pass = new TileDenoiser(
                new TileDenoiser.Inputs(
                        height,
                        (worker, tile) -> worker.load(picture, WordCoding.LEVELS, tile, Tile.HALO),
                        BrightnessMap.OWN,
                        new TileDenoiser.Past(past, still),
                        List.of(new ReferencePlane(picture, still))),
                new ShrinkageTuning(Grain.white(1), 0.01),
                plan,
                next);

        try (Workers workers = new Workers(1, Kernels.best())) {
            workers.forEachTile(
                    new Plane(width, height, 8), worker -> worker.store(pass.run(worker), WordCoding.LEVELS, out));
        }

        assertThat(largestDifference(out, picture)).isLessThan(0.5);
        assertThat(largestDifference(next.mean(), picture)).isLessThan(0.5);
    }

    private static double largestDifference(WordPlane a, WordPlane b) {
        double largest = 0;
        for (int y = 0; y < a.height(); y++) {
            for (int x = 0; x < a.width(); x++) {
                largest = Math.max(largest, Math.abs(WordCoding.level(a, x, y) - WordCoding.level(b, x, y)));
            }
        }
        return largest;
    }
}

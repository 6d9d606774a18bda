package io.unspeck.filter.impulse;

import static java.util.Objects.requireNonNull;

import io.unspeck.kernel.BlurKernels;
import io.unspeck.kernel.RankKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.tile.Worker;
import java.util.Arrays;
import java.util.List;

/**
 * Removes impulses using one picture alone. Pixels are trusted by their rank-ordered absolute differences (Garnett's
 * ROAD), and the others are filled by normalised convolution. That is good enough to find motion on, and to start the
 * refinement from.
 */
final class SpatialEstimate {
    /** Chosen: below this share of the pixels, nearly every impulse has a trusted pixel next to it. */
    private static final double THIN_SHARE = 0.3;

    /** Chosen: above this share of the pixels, a window seven pixels wide may hold no good one. */
    private static final double VERY_DENSE_SHARE = 0.7;

    /** Derived: so many rows above and below the tile get an estimate. */
    private static final int FILLED_MARGIN_ROWS = PixelClassifier.PREDICTED_MARGIN_ROWS + 1;

    /**
     * Chosen: a good pixel's ROAD and its distance from its second-nearest neighbour, in grey levels, and the weight of
     * each in its likelihood.
     */
    private static final float USUAL_ROAD = 28;

    private static final float USUAL_SECOND_NEAREST = 11;
    private static final float ROAD_WEIGHT = 0.21f;
    private static final float SECOND_NEAREST_WEIGHT = 0.007f;

    /** Chosen: in the mean that fills a hole, the weights of the pixel itself and of the wider window's mean. */
    private static final float OWN_WEIGHT = 4;

    private static final float WIDE_WEIGHT = 0.003f;
    /** Chosen: the prediction error that is assumed before any has been measured. */
    private static final float FIRST_ERROR_LEVELS = 11;
    /** Chosen: the estimate moves this many times the way to its new value, which converges faster. */
    private static final float OVER_RELAXATION = 1.1f;

    private final RepairState state;
    private final ImpulsePrior odds;
    private final int rounds;

    private final boolean thin;
    private final float density;
    private final float sigma;
    private final float[] near;
    private final float[] wide = BlurKernels.gaussian(Tile.HALO, 2.5);

    private static final class Buffers {
        final short[] words = Tile.words();
        final short[] road = Tile.words();
        final short[] second = Tile.words();
        final short[][] scratch = RankKernels.scratch();
    }

    SpatialEstimate(RepairState state, ImpulsePrior odds, ImpulseEffort effort) {
        this.state = state;
        this.odds = odds;
        this.rounds = effort.spatialRounds();

        this.density = (float) state.impulses().density();
        this.thin = density < THIN_SHARE && !state.impulses().peaks().isPresent();
        this.sigma = (float) state.impulses().sigma();
        this.near = BlurKernels.gaussian(3, 0.6 + 0.7 * density * density);
    }

    void run(Worker worker) {
        TileEstimates tile = TileEstimates.of(worker);
        Buffers own = worker.buffers(Buffers.class, Buffers::new);
        int margin = thin ? FILLED_MARGIN_ROWS + 1 : Tile.HALO;
        int loaded = margin + odds.reach() + 1;
        worker.load(state.noisy(), own.words, loaded);
        worker.kernels()
                .samples()
                .toFloats(
                        own.words,
                        tile.noisy,
                        1f / state.noisy().valuesPerLevel(),
                        worker.from(loaded),
                        worker.to(loaded));
        odds.assign(worker, own.words, tile, margin);
        trustByRank(worker, own, tile, margin);
        fillFromTrusted(worker, tile);
        if (rounds > 0) {
            startScale(worker, tile, state.impulses());
        }
        Predictor predictor = Predictor.plain(worker, tile.estimate, 1 / (1 + 0.5f * density + 0.1f * sigma));
        for (int round = 0; round < rounds; round++) {
            PixelClassifier.lenient().round(worker, tile, predictor, OVER_RELAXATION);
        }
        requireNonNull(state.odds).put(worker, tile.odds);
        requireNonNull(state.trust).put(worker, tile.trust);
        if (state.scale != null) {
            state.scale.put(worker, tile.scale);
        }
    }

    /** Sets the usual error of every pixel to its starting value. */
    static void startScale(Worker worker, TileEstimates tile, Impulses impulses) {
        Tile.fill(
                tile.scale,
                FIRST_ERROR_LEVELS + (float) impulses.sigma(),
                worker.from(PixelClassifier.PREDICTED_MARGIN_ROWS),
                worker.to(PixelClassifier.PREDICTED_MARGIN_ROWS));
    }

    private void trustByRank(Worker worker, Buffers own, TileEstimates tile, int margin) {
        int from = worker.from(margin);
        int to = worker.to(margin);
        worker.kernels()
                .ranks()
                .road(own.words, own.road, own.second, 4, state.noisy().depth(), own.scratch, from, to);
        float unit = 1 << (RankKernels.ROAD_BITS - 8);
        float roadFloor = unit * (USUAL_ROAD * (1 + density) + 8 * sigma);
        float secondNearestFloor = unit * (USUAL_SECOND_NEAREST + 2 * sigma);
        worker.kernels()
                .trust()
                .firstTrust(
                        own.road,
                        own.second,
                        tile.odds,
                        tile.trust,
                        ROAD_WEIGHT * unit * roadFloor * roadFloor * roadFloor,
                        roadFloor,
                        SECOND_NEAREST_WEIGHT * unit * secondNearestFloor * secondNearestFloor,
                        secondNearestFloor,
                        from,
                        to);
        Tile.fence(tile.trust, from, to);
    }

    /** Each pixel starts as the mean of the trusted ones around it, from a wider window where they are few. */
    private void fillFromTrusted(Worker worker, TileEstimates tile) {
        float[] trusted = tile.spare(0);
        int from = worker.from(FILLED_MARGIN_ROWS);
        int to = worker.to(FILLED_MARGIN_ROWS);
        Tile.fence(tile.estimate, from, to);
        if (thin) {
            worker.kernels().trust().fillNear(tile.noisy, tile.trust, tile.estimate, OWN_WEIGHT, from, to);
            return;
        }
        worker.kernels().blur().multiply(tile.noisy, tile.trust, trusted, worker.from(Tile.HALO), worker.to(Tile.HALO));
        System.arraycopy(tile.noisy, from, tile.estimate, from, to - from);
        if (density > VERY_DENSE_SHARE) {
            for (float[] buffer : List.of(trusted, tile.trust)) {
                Arrays.fill(buffer, worker.from(2 * Tile.HALO), worker.from(Tile.HALO), 0);
                Arrays.fill(buffer, worker.to(Tile.HALO), worker.to(2 * Tile.HALO), 0);
            }
            meanOfTrusted(worker, tile, trusted, wide, 1e-12f, from, to);
        }
        meanOfTrusted(worker, tile, trusted, near, density > VERY_DENSE_SHARE ? WIDE_WEIGHT : 1e-12f, from, to);
        worker.kernels().trust().mix(tile.noisy, tile.estimate, from, tile.trust, tile.estimate, 1, from, to);
    }

    private static void meanOfTrusted(
            Worker worker, TileEstimates tile, float[] trusted, float[] taps, float fallback, int from, int to) {
        float[] sums = tile.spare(1);
        float[] weights = tile.spare(2);
        worker.kernels().blur().blur(trusted, sums, tile.spare(3), taps, from, to);
        worker.kernels().blur().blur(tile.trust, weights, tile.spare(3), taps, from, to);
        worker.kernels().trust().meanOrKeep(sums, weights, tile.estimate, fallback, from, to);
    }
}

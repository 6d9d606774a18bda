package io.unspeck.filter.impulse;

import static java.util.Objects.requireNonNull;

import io.unspeck.kernel.BlurKernels;
import io.unspeck.kernel.RankKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.tile.Worker;
import java.util.Arrays;
import java.util.List;

/** Removes impulses using one picture alone: good enough to find motion on, and to start the sweeps from. */
final class SpatialEstimate {
    /** Below this density, nearly every impulse has a trusted pixel next to it. */
    private static final double THIN = 0.3;

    /** Above this density, a window of seven pixels may hold no good one. */
    private static final double SPARSE_SURVIVORS = 0.7;

    /** The rows above and below the tile that get an estimate. */
    private static final int FILLED = PixelClassifier.PREDICTED + 1;

    /** The ROAD and the second-nearest neighbour of a good pixel, in grey levels, and what each says for it. */
    private static final float USUAL_ROAD = 28;

    private static final float USUAL_KIN = 11;
    private static final float BY_ROAD = 0.21f;
    private static final float BY_KIN = 0.007f;

    /** In the mean that fills a hole: the weight of the pixel itself, and that of the wider window's mean. */
    private static final float OWN_WEIGHT = 4;

    private static final float WIDE_WEIGHT = 0.003f;
    private static final float FIRST_ERROR = 11;
    private static final float STEP = 1.1f;

    private final RepairState progress;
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

    SpatialEstimate(RepairState progress, ImpulsePrior odds, ImpulseEffort effort) {
        this.progress = progress;
        this.odds = odds;
        this.rounds = effort.guessRounds();

        this.density = (float) progress.impulses().density();
        this.thin = density < THIN && !progress.impulses().peaks().isPresent();
        this.sigma = (float) progress.impulses().sigma();
        this.near = BlurKernels.gaussian(3, 0.6 + 0.7 * density * density);
    }

    void run(Worker worker) {
        TileEstimates b = TileEstimates.of(worker);
        Buffers own = worker.buffers(Buffers.class, Buffers::new);
        int margin = thin ? FILLED + 1 : Tile.HALO;
        int loaded = margin + odds.reach() + 1;
        worker.load(progress.noisy(), own.words, loaded);
        worker.kernels()
                .samples()
                .toFloats(own.words, b.noisy, 1f / progress.noisy().grey(), worker.from(loaded), worker.to(loaded));
        odds.assign(worker, own.words, b, margin);
        trustByRank(worker, own, b, margin);
        fillFromTrusted(worker, b);
        if (rounds > 0) {
            startScale(worker, b, progress.impulses());
        }
        Predictor predictor = Predictor.plain(worker, b.estimate, 1 / (1 + 0.5f * density + 0.1f * sigma));
        for (int round = 0; round < rounds; round++) {
            PixelClassifier.lenient().round(worker, b, predictor, STEP);
        }
        requireNonNull(progress.odds).put(worker, b.odds);
        requireNonNull(progress.trust).put(worker, b.trust);
        if (progress.scale != null) {
            progress.scale.put(worker, b.scale);
        }
    }

    /** Before any error has been measured, all are taken to be this large. */
    static void startScale(Worker worker, TileEstimates b, Impulses impulses) {
        Tile.fill(
                b.scale,
                FIRST_ERROR + (float) impulses.sigma(),
                worker.from(PixelClassifier.PREDICTED),
                worker.to(PixelClassifier.PREDICTED));
    }

    private void trustByRank(Worker worker, Buffers own, TileEstimates b, int margin) {
        int from = worker.from(margin);
        int to = worker.to(margin);
        worker.kernels()
                .ranks()
                .road(own.words, own.road, own.second, 4, progress.noisy().depth(), own.scratch, from, to);
        float unit = 1 << (RankKernels.ROAD_BITS - 8);
        float roadFloor = unit * (USUAL_ROAD * (1 + density) + 8 * sigma);
        float kinFloor = unit * (USUAL_KIN + 2 * sigma);
        worker.kernels()
                .trust()
                .firstTrust(
                        own.road,
                        own.second,
                        b.odds,
                        b.trust,
                        BY_ROAD * unit * roadFloor * roadFloor * roadFloor,
                        roadFloor,
                        BY_KIN * unit * kinFloor * kinFloor,
                        kinFloor,
                        from,
                        to);
        Tile.fence(b.trust, from, to);
    }

    /** Each pixel starts as the mean of the trusted ones around it, from a wider window where they are few. */
    private void fillFromTrusted(Worker worker, TileEstimates b) {
        float[] trusted = b.spare(0);
        int from = worker.from(FILLED);
        int to = worker.to(FILLED);
        Tile.fence(b.estimate, from, to);
        if (thin) {
            worker.kernels().trust().fillNear(b.noisy, b.trust, b.estimate, OWN_WEIGHT, from, to);
            return;
        }
        worker.kernels().blur().multiply(b.noisy, b.trust, trusted, worker.from(Tile.HALO), worker.to(Tile.HALO));
        System.arraycopy(b.noisy, from, b.estimate, from, to - from);
        if (density > SPARSE_SURVIVORS) {
            for (float[] buffer : List.of(trusted, b.trust)) {
                Arrays.fill(buffer, worker.from(2 * Tile.HALO), worker.from(Tile.HALO), 0);
                Arrays.fill(buffer, worker.to(Tile.HALO), worker.to(2 * Tile.HALO), 0);
            }
            meanOfTrusted(worker, b, trusted, wide, 1e-12f, from, to);
        }
        meanOfTrusted(worker, b, trusted, near, density > SPARSE_SURVIVORS ? WIDE_WEIGHT : 1e-12f, from, to);
        worker.kernels().trust().mix(b.noisy, b.estimate, from, b.trust, b.estimate, 1, from, to);
    }

    private static void meanOfTrusted(
            Worker worker, TileEstimates b, float[] trusted, float[] taps, float fallback, int from, int to) {
        float[] sums = b.spare(1);
        float[] weights = b.spare(2);
        worker.kernels().blur().blur(trusted, sums, b.spare(3), taps, from, to);
        worker.kernels().blur().blur(b.trust, weights, b.spare(3), taps, from, to);
        worker.kernels().trust().meanOrKeep(sums, weights, b.estimate, fallback, from, to);
    }
}

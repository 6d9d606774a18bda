package io.unspeck.filter.papers;

import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Settings;
import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.diagnosis.Peaks;
import io.unspeck.filter.PlaneFilter;
import io.unspeck.kernel.BlurKernels;
import io.unspeck.kernel.Kernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Worker;
import io.unspeck.tile.Workers;
import java.util.Arrays;

/** Veerakumar's modified switching bilateral filter: only salt and pepper is replaced, and only from good pixels. */
public final class SwitchingFilter implements PlaneFilter {
    private static final double SIGMA_S = 1;
    private static final double SIGMA_R = 60;
    private static final double DENSE_IMPULSE_SHARE = 0.45;
    private static final int LARGEST_RADIUS = Tile.HALO;

    private final Workers workers;
    private final Settings settings;
    private final PictureNoiseMeter probe = new PictureNoiseMeter();

    private static final class Buffers {
        final float[] f = Tile.floats();
        final float[] done = Tile.floats();
        final float[] weight = Tile.floats();
        final float[] weighted = Tile.floats();
        final float[] sum = Tile.floats();
        final float[] weights = Tile.floats();
        final float[] scratch = Tile.floats();
    }

    private record Plan(GoodPixels good, float trimmedMean, double sigmaR, float[] taps, float[] widened) {}

    public SwitchingFilter(Settings settings, Workers workers) {
        this.settings = settings;
        this.workers = workers;
    }

    @Override
    public Outcome filter(Plane in, Plane out) {
        NoiseProfile noise = probe.measure(in);
        Peaks peaks = noise.peaks();
        if (!peaks.isPresent()) {
            out.copyFrom(in);
            return new Outcome(noise, "no salt or pepper found");
        }
        int side = (int) settings.get(Parameter.WINDOW).orElse(peaks.density() < DENSE_IMPULSE_SHARE ? 3 : 7);
        double sigmaS = settings.get(Parameter.SIGMA_S).orElse(SIGMA_S);
        Plan plan = new Plan(
                new GoodPixels(peaks, in),
                (float) TrimmedMean.of(probe.sample(), peaks),
                settings.get(Parameter.SIGMA_R).orElse(SIGMA_R),
                BlurKernels.gaussian(side / 2, Math.max(sigmaS, side / 14.0)),
                BlurKernels.gaussian(LARGEST_RADIUS, Math.max(sigmaS, 1.5)));
        workers.forEachTile(in, worker -> filterTile(worker, in, out, plan));
        return new Outcome(noise, "window " + side + ", sigma-s " + sigmaS + ", sigma-r " + Math.round(plan.sigmaR));
    }

    private static void filterTile(Worker worker, Plane in, Plane out, Plan plan) {
        Buffers b = worker.buffers(Buffers.class, Buffers::new);
        int from = worker.from(LARGEST_RADIUS);
        int to = worker.to(LARGEST_RADIUS);
        worker.load(in, b.f, LARGEST_RADIUS + GoodPixels.REACH);
        plan.good.mark(worker, b.f, b.done, b.sum, b.scratch, LARGEST_RADIUS);
        worker.kernels().switching().weigh(b.f, b.done, b.weight, plan.trimmedMean, plan.sigmaR, from, to);
        worker.kernels().blur().multiply(b.f, b.weight, b.weighted, from, to);
        for (int y = 0; y < worker.height(); y++) {
            // The halo counts as done, so that only unfilled impulses inside the tile call for the wider window.
            Arrays.fill(b.done, Tile.row(y), Tile.at(0, y), 1);
            Arrays.fill(b.done, Tile.at(worker.width(), y), Tile.row(y + 1), 1);
            if (fillRow(worker.kernels(), b, plan.taps, y)) {
                fillRow(worker.kernels(), b, plan.widened, y);
            }
        }
        worker.store(b.f, out);
    }

    private static boolean fillRow(Kernels kernels, Buffers b, float[] taps, int y) {
        int from = Tile.row(y);
        int to = Tile.row(y + 1);
        kernels.blur().blur(b.weighted, b.sum, b.scratch, taps, from, to);
        kernels.blur().blur(b.weight, b.weights, b.scratch, taps, from, to);
        return kernels.switching().fill(b.sum, b.weights, b.done, b.f, from, to);
    }
}

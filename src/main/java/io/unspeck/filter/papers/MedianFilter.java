package io.unspeck.filter.papers;

import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Settings;
import io.unspeck.filter.PlaneFilter;
import io.unspeck.kernel.RankKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.noise.NoiseProfile;
import io.unspeck.noise.Probe;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Worker;
import io.unspeck.tile.Workers;
import java.util.List;

/** The plain median, 3x3 or 5x5. */
public final class MedianFilter implements PlaneFilter {
    /** Above this density, impulses too often outnumber the good pixels of a 3x3 window. */
    private static final double DENSE = 0.3;

    private final Workers workers;
    private final Settings settings;
    private final Probe probe = new Probe();

    private static final class Buffers {
        final short[] in = Tile.words();
        final short[] out = Tile.words();
        final short[][] scratch = RankKernels.scratch();
    }

    public MedianFilter(Settings settings, Workers workers) {
        this.settings = settings;
        this.workers = workers;
    }

    @Override
    public Outcome filter(List<Plane> window, Plane out) {
        NoiseProfile noise = probe.measure(window.get(0));
        int side = (int) settings.get(Parameter.WINDOW).orElse(noise.impulseDensity() > DENSE ? 5 : 3);
        median(window.get(0), out, side, workers);
        return new Outcome(noise, "window " + side);
    }

    public static void median(Plane in, Plane out, int side, Workers workers) {
        if (side == 3 && !in.isDeep()) {
            workers.forEach(
                    (in.height() + Tile.HEIGHT - 1) / Tile.HEIGHT,
                    (worker, band) -> medianOfBytes(worker, in, out, band * Tile.HEIGHT));
            return;
        }
        workers.forEachTile(in, worker -> {
            Buffers b = worker.buffers(Buffers.class, Buffers::new);
            worker.load(in, b.in, side / 2);
            if (side == 3) {
                worker.kernels().ranks().median3(b.in, b.out, b.scratch, worker.from(0), worker.to(0));
            } else {
                worker.kernels().ranks().median5(b.in, b.out, b.scratch, worker.from(0), worker.to(0));
            }
            worker.store(b.out, out);
        });
    }

    private static void medianOfBytes(Worker worker, Plane in, Plane out, int top) {

        int[] rows = new int[4];
        int[] targets = new int[2];
        for (int y = top; y < Math.min(in.height(), top + Tile.HEIGHT); y += 2) {
            for (int k = 0; k < rows.length; k++) {
                rows[k] = in.rowStart(Plane.mirror(y + k - 1, in.height()));
            }
            // Past an odd last row, the mirrored one gets its own result a second time.
            targets[0] = out.rowStart(y);
            targets[1] = out.rowStart(Plane.mirror(y + 1, in.height()));
            worker.kernels().ranks().median3(in.bytes(), rows, in.width(), out.bytes(), targets);
        }
    }
}

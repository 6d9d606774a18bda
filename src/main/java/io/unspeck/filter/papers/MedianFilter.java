package io.unspeck.filter.papers;

import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Settings;
import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.filter.PlaneFilter;
import io.unspeck.kernel.RankKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;

/** The plain median, 3x3 or 5x5. */
public final class MedianFilter implements PlaneFilter {
    /** Above this density, impulses too often outnumber the good pixels of a 3x3 window. */
    private static final double DENSE = 0.3;

    private final Workers workers;
    private final Settings settings;
    private final PictureNoiseMeter probe = new PictureNoiseMeter();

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
    public Outcome filter(Plane in, Plane out) {
        NoiseProfile noise = probe.measure(in);
        int side = (int) settings.get(Parameter.WINDOW).orElse(noise.impulseDensity() > DENSE ? 5 : 3);
        median(in, out, side, workers);
        return new Outcome(noise, "window " + side);
    }

    public static void median(Plane in, Plane out, int side, Workers workers) {
        if (side == 3 && !in.isDeep() && in.height() >= 3 && haveSameRows(in, out)) {
            medianOfBytes(in, out, workers);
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

    private static boolean haveSameRows(Plane in, Plane out) {
        return in.rowStart(0) == out.rowStart(0) && in.rowStart(1) == out.rowStart(1);
    }

    /** The last two rows are done upwards, so that the mirrored row comes first, as it does at the top. */
    private static void medianOfBytes(Plane in, Plane out, Workers workers) {
        RankKernels ranks = workers.kernels().ranks();
        int stride = in.rowStart(1) - in.rowStart(0);
        int last = in.height() - 1;
        workers.forEach((last - 2) / Tile.HEIGHT + 1, (worker, band) -> {
            int top = band * Tile.HEIGHT;
            int pairs = Math.min(Tile.HEIGHT, last - top) / 2;
            ranks.median3(
                    in.bytes(),
                    out.bytes(),
                    in.rowStart(Math.abs(top - 1)),
                    in.rowStart(top),
                    stride,
                    pairs,
                    in.width());
        });
        ranks.median3(in.bytes(), out.bytes(), in.rowStart(last - 1), in.rowStart(last), -stride, 1, in.width());
    }
}

package io.unspeck.score;

import io.unspeck.kernel.BlurKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.Plane;
import io.unspeck.tile.TileGrid;
import io.unspeck.tile.Worker;
import io.unspeck.tile.Workers;
import java.util.Arrays;
import java.util.List;

/**
 * The structural similarity of Wang, Bovik, Sheikh and Simoncelli (2004): an 11x11 Gaussian window with σ 1.5, at every
 * place where it fits. In a plane too small for it, the window is mirrored at the edges.
 */
final class Ssim {
    private static final int RADIUS_PIXELS = 5;
    private static final float[] WINDOW = BlurKernels.gaussian(RADIUS_PIXELS, 1.5);

    private static final class Buffers {
        final float[] a = Tile.floats();
        final float[] b = Tile.floats();
        final float[] aa = Tile.floats();
        final float[] bb = Tile.floats();
        final float[] ab = Tile.floats();
        final float[] scratch = Tile.floats();
    }

    private Ssim() {}

    static double of(Plane reference, Plane test, Workers workers) {
        int border = Math.min(reference.width(), reference.height()) > 2 * RADIUS_PIXELS ? RADIUS_PIXELS : 0;
        double[] sums = new double[TileGrid.count(reference)];
        workers.forEachTile(reference, worker -> {
            Buffers s = worker.buffers(Buffers.class, Buffers::new);
            worker.load(reference, s.a, RADIUS_PIXELS);
            worker.load(test, s.b, RADIUS_PIXELS);
            findMoments(worker, s);
            sums[worker.index()] = sum(worker, s, reference, border);
        });
        return Arrays.stream(sums).sum()
                / ((double) (reference.width() - 2 * border) * (reference.height() - 2 * border));
    }

    private static void findMoments(Worker worker, Buffers s) {
        BlurKernels kernels = worker.kernels().blur();
        kernels.multiply(s.a, s.a, s.aa, worker.from(RADIUS_PIXELS), worker.to(RADIUS_PIXELS));
        kernels.multiply(s.b, s.b, s.bb, worker.from(RADIUS_PIXELS), worker.to(RADIUS_PIXELS));
        kernels.multiply(s.a, s.b, s.ab, worker.from(RADIUS_PIXELS), worker.to(RADIUS_PIXELS));
        for (float[] moment : List.of(s.a, s.b, s.aa, s.bb, s.ab)) {
            kernels.blur(moment, moment, s.scratch, WINDOW, worker.from(0), worker.to(0));
        }
    }

    private static double sum(Worker worker, Buffers s, Plane plane, int border) {
        double range = (double) plane.peak() / plane.valuesPerLevel();
        float c1 = (float) Math.pow(0.01 * range, 2);
        float c2 = (float) Math.pow(0.03 * range, 2);
        int left = Math.max(0, border - worker.left());
        int right = Math.min(worker.width(), plane.width() - border - worker.left());
        int bottom = Math.min(worker.height(), plane.height() - border - worker.top());
        double sum = 0;
        for (int y = Math.max(0, border - worker.top()); y < bottom; y++) {
            for (int i = Tile.at(left, y); i < Tile.at(right, y); i++) {
                float product = s.a[i] * s.b[i];
                float squares = s.a[i] * s.a[i] + s.b[i] * s.b[i];
                sum += (2 * product + c1)
                        * (2 * (s.ab[i] - product) + c2)
                        / ((squares + c1) * (s.aa[i] + s.bb[i] - squares + c2));
            }
        }
        return sum;
    }
}

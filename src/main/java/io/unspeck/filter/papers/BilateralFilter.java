package io.unspeck.filter.papers;

import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Settings;
import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.filter.PlaneFilter;
import io.unspeck.kernel.BilateralWindow;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;

/** The plain bilateral filter of Tomasi and Manduchi, on a round window as in OpenCV. */
public final class BilateralFilter implements PlaneFilter {
    private final Workers workers;
    private final Settings settings;
    private final BilateralWindow neighbours;
    private final PictureNoiseMeter probe = new PictureNoiseMeter();

    private static final class Buffers {
        final float[] u = Tile.floats();
        final float[] result = Tile.floats();
    }

    public BilateralFilter(Settings settings, Workers workers) {
        this.settings = settings;
        this.workers = workers;
        this.neighbours =
                BilateralWindow.disc(radius(), settings.get(Parameter.SIGMA_S).orElse(1.2));
    }

    private int radius() {
        return (int) settings.get(Parameter.WINDOW).orElse(5) / 2;
    }

    @Override
    public Outcome filter(Plane in, Plane out) {
        NoiseProfile noise = probe.measure(in);
        double sigmaR = settings.get(Parameter.SIGMA_R).orElse(Math.max(1, 2 * noise.sigma()));
        int radius = radius();
        workers.forEachTile(in, worker -> {
            Buffers b = worker.buffers(Buffers.class, Buffers::new);
            worker.load(in, b.u, radius);
            worker.kernels().bilateral().bilateral(b.u, b.result, neighbours, sigmaR, worker.from(0), worker.to(0));
            worker.store(b.result, out);
        });
        return new Outcome(noise, "window " + (2 * radius + 1) + ", sigma-r " + Math.round(sigmaR));
    }
}

package io.unspeck.filter.papers;

import static java.util.stream.Collectors.joining;

import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Settings;
import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.filter.PlaneFilter;
import io.unspeck.kernel.BilateralKernels;
import io.unspeck.kernel.BilateralWindow;
import io.unspeck.kernel.Kernels;
import io.unspeck.kernel.RankKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Garnett's trilateral filter: a bilateral filter that gives little weight to likely impulses, as scored by their rank-ordered absolute differences (ROAD). */
public final class TrilateralFilter implements PlaneFilter {
    private static final float GREY_PER_ROAD_UNIT = 1f / (1 << (RankKernels.ROAD_BITS - 8));

    private final Workers workers;
    private final Settings settings;
    private final PictureNoiseMeter probe = new PictureNoiseMeter();
    private @Nullable Plane between;

    private static final class Buffers {
        final short[] words = Tile.words();
        final short[] roadWords = Tile.words();
        final short[] unused = Tile.words();
        final float[] u = Tile.floats();
        final float[] road = Tile.floats();
        final float[] result = Tile.floats();
        final BilateralKernels.Scratch weighing = new BilateralKernels.Scratch();
        final short[][] scratch = RankKernels.scratch();
    }

    public TrilateralFilter(Settings settings, Workers workers) {
        this.settings = settings;
        this.workers = workers;
    }

    @Override
    public Outcome filter(Plane in, Plane out) {
        NoiseProfile noise = probe.measure(in);
        double sigmaQgn = QuasiGaussian.sigma(
                probe.sample(), settings.get(Parameter.SIGMA_I).orElse(TrilateralPlan.SIGMA_I));
        List<TrilateralPlan.Pass> passes = TrilateralPlan.choose(noise, sigmaQgn, settings);
        Plane source = in;
        for (int i = 0; i < passes.size(); i++) {
            Plane target = (passes.size() - i) % 2 == 1 ? out : between(in);
            run(passes.get(i), source, target);
            source = target;
        }
        String chosen = passes.stream().distinct().map(Object::toString).collect(joining(", then "));
        return new Outcome(noise, "passes " + passes.size() + ", " + chosen);
    }

    private Plane between(Plane like) {
        if (between == null) {
            between = like.blank();
        }
        return between;
    }

    private void run(TrilateralPlan.Pass pass, Plane in, Plane out) {
        int radius = (int) settings.get(Parameter.WINDOW).orElse(5) / 2;
        int m = (int) settings.get(Parameter.ROAD_M).orElse(4);
        BilateralWindow window = BilateralWindow.square(radius, pass.sigmaS());
        BilateralKernels.Sigmas sigmas = new BilateralKernels.Sigmas(pass.sigmaR(), pass.sigmaI(), pass.sigmaJ());
        workers.forEachTile(in, worker -> {
            Buffers b = worker.buffers(Buffers.class, Buffers::new);
            Kernels kernels = worker.kernels();
            int from = worker.from(radius);
            int to = worker.to(radius);
            worker.load(in, b.words, radius + 1);
            kernels.ranks().road(b.words, b.roadWords, b.unused, m, in.depth(), b.scratch, from, to);
            kernels.samples().toFloats(b.words, b.u, 1f / in.valuesPerLevel(), from, to);
            kernels.samples().toFloats(b.roadWords, b.road, GREY_PER_ROAD_UNIT, from, to);
            kernels.bilateral()
                    .trilateral(b.u, b.road, b.result, window, sigmas, b.weighing, worker.from(0), worker.to(0));
            worker.store(b.result, out);
        });
    }

    /** Draws the ROAD statistic of a plane, one grey level for one. */
    public static void drawRoad(Plane in, Plane out, Workers workers) {
        workers.forEachTile(in, worker -> {
            Buffers b = worker.buffers(Buffers.class, Buffers::new);
            worker.load(in, b.words, 1);
            worker.kernels()
                    .ranks()
                    .road(b.words, b.roadWords, b.unused, 4, in.depth(), b.scratch, worker.from(0), worker.to(0));
            worker.kernels().samples().toFloats(b.roadWords, b.road, GREY_PER_ROAD_UNIT, worker.from(0), worker.to(0));
            worker.store(b.road, out);
        });
    }
}

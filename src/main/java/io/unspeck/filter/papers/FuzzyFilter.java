package io.unspeck.filter.papers;

import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Settings;
import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.diagnosis.Peaks;
import io.unspeck.filter.PlaneFilter;
import io.unspeck.kernel.FuzzyKernels;
import io.unspeck.kernel.Kernels;
import io.unspeck.kernel.RankKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Worker;
import io.unspeck.tile.Workers;
import java.util.Arrays;

/** Luo's fuzzy impulse detector and its noise cancellation, iterated. */
public final class FuzzyFilter implements PlaneFilter {
    private static final int T1 = 15;
    private static final int T2 = 25;

    private final Workers workers;
    private final Settings settings;
    private final PictureNoiseMeter probe = new PictureNoiseMeter();

    private static final class Buffers {
        final short[] original = Tile.words();
        final short[] current = Tile.words();
        final short[] median = Tile.words();
        final short[] flags = Tile.words();
        final short[][] scratch = RankKernels.scratch();
    }

    private static final class ByteBuffers {
        final byte[] original = new byte[Tile.SIZE];
        final byte[] current = new byte[Tile.SIZE];
        final byte[] median = new byte[Tile.SIZE];
        final byte[] differences = new byte[Tile.SIZE];
    }

    public FuzzyFilter(Settings settings, Workers workers) {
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
        int t2 = (int) settings.get(Parameter.T2)
                .orElse(Math.min(255, settings.get(Parameter.T1).orElse(T1) + T2 - T1));
        int t1 = (int) settings.get(Parameter.T1).orElse(Math.max(0, t2 - (T2 - T1)));
        int passes = (int) settings.get(Parameter.PASSES).orElse(passesFor(peaks.density()));
        int low = (peaks.low().isPresent() ? peaks.low() : peaks.high()).value();
        int high = (peaks.high().isPresent() ? peaks.high() : peaks.low()).value();
        FuzzyKernels.Detector detector = new FuzzyKernels.Detector(low, high, t1, t2, in.depth());
        workers.forEachTile(in, worker -> {
            if (in.isDeep()) {
                filterWords(worker, in, out, detector, passes);
            } else {
                filterBytes(worker, in, out, detector, passes);
            }
        });
        return new Outcome(noise, "t1 " + t1 + ", t2 " + t2 + ", passes " + passes);
    }

    /** A pass clears a cluster of impulses from its edge, and clusters grow with the density. */
    private static int passesFor(double density) {
        return density < 0.15 ? 2 : (int) Math.min(Tile.HALO, Math.round(1 + 10 * density));
    }

    /** A pixel keeps its largest flag, and its original value is blended with the median of the latest pass. */
    private static void filterWords(Worker worker, Plane in, Plane out, FuzzyKernels.Detector detector, int passes) {
        Buffers b = worker.buffers(Buffers.class, Buffers::new);
        Kernels kernels = worker.kernels();
        worker.load(in, b.original, passes);
        Arrays.fill(b.flags, worker.from(passes), worker.to(passes), (short) 0);
        short[] latest = b.original;
        for (int margin = passes - 1; margin >= 0; margin--) {
            int from = worker.from(margin);
            int to = worker.to(margin);
            kernels.fuzzy().raiseFlags(latest, b.flags, detector, from, to);
            kernels.ranks().median3(latest, b.median, b.scratch, from, to);
            kernels.fuzzy().cancel(b.original, b.median, b.flags, b.current, from, to);
            latest = b.current;
        }
        worker.store(latest, out);
    }

    /** The same result, with twice as many pixels in a vector. */
    private static void filterBytes(Worker worker, Plane in, Plane out, FuzzyKernels.Detector detector, int passes) {
        ByteBuffers b = worker.buffers(ByteBuffers.class, ByteBuffers::new);
        Kernels kernels = worker.kernels();
        worker.load(in, b.original, passes);
        Arrays.fill(b.differences, worker.from(passes), worker.to(passes), Byte.MIN_VALUE);
        byte[] latest = b.original;
        for (int margin = passes - 1; margin >= 0; margin--) {
            int from = worker.from(margin);
            int to = worker.to(margin);
            kernels.fuzzy().raiseDifferences(latest, b.differences, detector, from, to);
            kernels.ranks().median3(latest, b.median, from, to);
            kernels.fuzzy().cancel(b.original, b.median, b.differences, b.current, detector, from, to);
            latest = b.current;
        }
        worker.store(latest, out);
    }
}

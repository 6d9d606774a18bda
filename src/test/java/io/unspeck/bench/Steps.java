package io.unspeck.bench;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import io.unspeck.api.model.Settings;
import io.unspeck.filter.PictureFilter;
import io.unspeck.filter.net.Activations;
import io.unspeck.filter.net.Layer;
import io.unspeck.filter.net.Tensor;
import io.unspeck.filter.net.TrainedNetwork;
import io.unspeck.kernel.Kernels;
import io.unspeck.kernel.NetworkKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.Picture;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Where the time of the warm auto filter goes, by samples of one thread's stack. */
final class Steps {
    private static final int FRAMES = 40;
    private static final List<String> STEPS = List.of(
            "motion", "impulse", "defect", "grain", "compression", "flicker", "scratch", "pattern", "jitter", "raster");

    private Steps() {}

    static void run(Footage clean) throws InterruptedException {
        Footage hd = clean.as(1920, 1080, 8, 10);
        profile("camera", hd.with(Compare.CAMERA));
        profile("snow", hd.with(Compare.SNOW));
        profile("tape", clean.as(720, 576, 8, 10).with(Compare.TAPE));
        profile("coded", hd.with(Compare.CODED));
        profile("impulses", hd.with("random:20%"));
        network(Kernels.best().network(), TrainedNetwork.DEFECTS);
        network(Kernels.best().network(), TrainedNetwork.DEFECTS_QUICK);
    }

    private static void profile(String name, Footage noisy) throws InterruptedException {
        CompletableFuture<Long> warm = new CompletableFuture<>();
        Thread thread = new Thread(() -> {
            try (Workers workers = new Workers(1, Kernels.best())) {
                PictureFilter filter = new PictureFilter(Settings.defaults(), workers);
                Picture out = new Picture(noisy.at(0).format());
                for (int t = 0; t < 2 * FRAMES; t++) {
                    if (t == FRAMES) {
                        warm.complete(System.nanoTime());
                    }
                    filter.filter(List.of(noisy.at(t), noisy.at(t + 1), noisy.at(t + 2)), out);
                }
            } finally {
                warm.cancel(false);
            }
        });
        thread.start();
        long start = warm.join();
        List<String> samples = new ArrayList<>();
        for (; thread.isAlive(); thread.join(2)) {
            samples.add(stepOf(thread.getStackTrace()).orElse("other"));
        }
        String shares = samples.stream().collect(groupingBy(step -> step, TreeMap::new, counting())).entrySet().stream()
                .map(step -> step.getKey() + " " + Math.round(100.0 * step.getValue() / samples.size()) + "%")
                .collect(joining(", "));
        Bench.print("%-8s %.0f ms a frame on one thread: %s", name, (System.nanoTime() - start) / 1e6 / FRAMES, shares);
    }

    /** Aligning counts as motion, whichever step asks for it. */
    private static Optional<String> stepOf(StackTraceElement[] stack) {
        return Stream.of(stack)
                .flatMap(call ->
                        STEPS.stream().filter(step -> call.getClassName().startsWith("io.unspeck.filter." + step)))
                .findFirst();
    }

    /** The peak is that of the inner loop alone, on aligned data in the first-level cache. */
    private static void network(NetworkKernels kernels, TrainedNetwork task) {
        Activations tensors = new Activations(task.shape(), Tile.STRIDE / 2, Tile.HEIGHT / 2 + Tile.HALO);
        double products = 0;
        for (int n = 0; n < task.shape().depth(); n++) {
            Layer layer = task.shape().layer(n);
            Tensor smaller = tensors.foldedIn(n);
            double winograd = layer.kind() == Layer.Kind.CONVOLVE ? 0.5 : 1;
            products += winograd * layer.rows() * (layer.columns() - 1) * smaller.width() * smaller.height();
        }
        double tile = nanos(() -> task.network().run(kernels, tensors), 200);
        int taps = 120;
        int count = 128;
        float[] weights = new float[NetworkKernels.OUTPUTS * (1 + taps)];
        float[] values = Tile.floats();
        double peak = NetworkKernels.OUTPUTS
                * taps
                * count
                / nanos(
                        () -> kernels.mix(values, Tile.LEAD, count, 0, weights, values, Tile.row(32), count, count),
                        100_000);
        Bench.print(
                "%s: %.2f ms a tile, %.0f of %.0f multiply-adds a nanosecond",
                task.fileName(), tile / 1e6, products / tile, peak);
    }

    private static double nanos(Runnable work, int calls) {
        return Bench.median(DoubleStream.generate(() -> {
                    long start = System.nanoTime();
                    for (int call = 0; call < calls; call++) {
                        work.run();
                    }
                    return (double) (System.nanoTime() - start) / calls;
                })
                .limit(5));
    }
}

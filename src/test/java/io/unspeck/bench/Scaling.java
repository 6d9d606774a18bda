package io.unspeck.bench;

import io.unspeck.api.model.Settings;
import io.unspeck.filter.PictureFilter;
import io.unspeck.kernel.Kernels;
import io.unspeck.media.Fixture;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import io.unspeck.tile.Workers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;

/** How the time of the warm auto filter depends on threads, size and depth, each as a ratio of runs taken in turn. */
final class Scaling {
    private static final String NOISE = Compare.CAMERA;
    private static final int ROUNDS = 5;
    private static final int WARM_UP_ROUNDS = 10;
    private static final double ROUND_PIXELS = 40e6;

    /** Filters a clip without end. */
    private static final class Run {
        final Footage noisy;
        final Workers workers;
        final PictureFilter filter;
        final Picture out;
        int frame;

        Run(Footage clean, int threads) {
            noisy = clean.with(NOISE);
            workers = new Workers(threads, Kernels.best());
            filter = new PictureFilter(Settings.defaults(), workers);
            out = new Picture(noisy.at(0).format());
        }

        double nanosAPixel() {
            long start = System.nanoTime();
            double pixels = 0;
            for (;
                    pixels < ROUND_PIXELS;
                    pixels += out.format().width() * out.format().height(), frame++) {
                filter.filter(List.of(noisy.at(frame), noisy.at(frame + 1), noisy.at(frame + 2)), out);
            }
            return (System.nanoTime() - start) / pixels;
        }
    }

    private Scaling() {}

    static void run(Footage clean, Path folder) throws IOException {
        Footage hd = clean.as(1920, 1080, 8, 10);
        Run one = new Run(hd, 1);
        Run two = new Run(hd, 2);
        for (int round = 0; round < WARM_UP_ROUNDS; round++) {
            two.nanosAPixel();
        }
        Bench.print("two threads over one: %.2fx the speed", ratio(one::nanosAPixel, two::nanosAPixel));
        Run other = new Run(hd, 1);
        Bench.print(
                "the machine's own limit, two separate filters at once over one: %.2fx",
                2
                        * ratio(one::nanosAPixel, () -> {
                            CompletableFuture<Double> beside =
                                    CompletableFuture.supplyAsync(other::nanosAPixel, work -> new Thread(work).start());
                            return (one.nanosAPixel() + beside.join()) / 2;
                        }));
        long shared = one.workers.sharedNanos();
        long start = System.nanoTime();
        double nanos = Bench.median(DoubleStream.generate(one::nanosAPixel).limit(3));
        Bench.print(
                "one thread: %.1f ms a frame, of which %.1f%% is serial",
                nanos * 1920 * 1080 / 1e6,
                100 - 100.0 * (one.workers.sharedNanos() - shared) / (System.nanoTime() - start));
        Footage sd = clean.as(720, 576, 8, 10);
        Bench.print(
                "4K over 576p: %.2fx the time a pixel",
                ratio(new Run(sd.as(3840, 2160, 8, 6), 2)::nanosAPixel, new Run(sd, 2)::nanosAPixel));
        Bench.print(
                "10 bits over 8: %.2fx the time",
                ratio(new Run(clean.as(1920, 1080, 10, 10), 2)::nanosAPixel, two::nanosAPixel));
        Path clip = hd.with(NOISE).writeY4m(folder.resolve("in.y4m"), 60, 25);
        Bench.print(
                "with the log over without: %.3fx the time",
                ratio(
                        () -> Bench.seconds(Bench.unspeck(
                                "denoise", clip, "-o", "-", "-q", "--overwrite", "--log", folder.resolve("log.csv"))),
                        () -> Bench.seconds(Bench.unspeck("denoise", clip, "-o", "-", "-q"))));
        Path still = new Fixture(Clips.damaged(new Scene(512, 512, PixelLayout.GREY8).frames(1), NOISE.split(" ")))
                .write(folder.resolve("still.mkv"));
        Bench.seconds(Bench.unspeck("denoise", still, "-o", folder.resolve("still.pgm"), "-q", "--filter", "none"));
        Bench.print(
                "a 512x512 still with camera noise: %.2f s from launch",
                Bench.median(DoubleStream.generate(() -> Bench.seconds(Bench.unspeck(
                                "denoise",
                                folder.resolve("still.pgm"),
                                "-o",
                                folder.resolve("out.pgm"),
                                "-q",
                                "--overwrite")))
                        .limit(ROUNDS)));
    }

    private static double ratio(DoubleSupplier first, DoubleSupplier second) {
        return Bench.median(DoubleStream.generate(() -> first.getAsDouble() / second.getAsDouble())
                .skip(2)
                .limit(ROUNDS));
    }
}

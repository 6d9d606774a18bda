package io.unspeck.bench;

import io.unspeck.api.Job;
import io.unspeck.api.model.Planes;
import io.unspeck.cli.Cli;
import io.unspeck.media.Fixture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Resident memory, native included, as Linux counts it. */
final class Memory {
    private static final String NOISE = "dropouts:1% camera:8 random:5%";
    private static final int JOBS = 200;
    private static final int SAMPLED_EVERY = 25;
    private static final long TRIM_MILLIS = 11_000;

    private Memory() {}

    static void run(Path folder) throws IOException, InterruptedException {
        List<Long> flat = residentAfter(
                new Footage(new Scene(352, 288, PixelLayout.YUV420).frames(25)).with(NOISE),
                List.of(2_000, 20_000),
                folder.resolve("long.mkv"));
        Bench.print(
                "352x288 to H.264: %d MB after 2,000 frames and %d MB after 20,000, %.3fx",
                flat.get(0), flat.get(1), (double) flat.get(1) / flat.get(0));
        Footage hd = new Footage(Clips.damaged(Footage.of("").pictures(), Planes.ALL, NOISE.split(" ")));
        Bench.print(
                "1080p with every step at work in every plane, no encoder: %d MB",
                residentAfter(hd, List.of(300), "-").get(0));
        Path input = Fixture.small(10).broadcast().write(folder.resolve("short.ts"));
        for (int job = 1; job <= 2 * JOBS; job++) {
            Job.from(input)
                    .to(folder.resolve("short.mp4"))
                    .overwrite(true)
                    .simulate(List.of(NOISE.split(" ")), Planes.ALL, job)
                    .log(folder.resolve("short.csv"))
                    .run();
            if (job % JOBS == 0) {
                System.gc();
                Thread.sleep(TRIM_MILLIS);
                long heap = Runtime.getRuntime().totalMemory() >> 20;
                Bench.print(
                        "after %d jobs: %d threads, %d descriptors, %d MB resident with a heap of %d MB",
                        job,
                        Cli.namesIn(Path.of("/proc/self/task")).size(),
                        Cli.namesIn(Path.of("/proc/self/fd")).size(),
                        resident(ProcessHandle.current().pid()),
                        heap);
            }
        }
    }

    /** The frames go through a pipe, so the job is never more than a few behind the count. */
    private static List<Long> residentAfter(Footage noisy, List<Integer> counts, Object output) throws IOException {
        Process process = Bench.start(Bench.unspeck("denoise", "-", "-o", output, "-q"));

        List<Long> samples = new ArrayList<>();
        List<Long> megabytes = new ArrayList<>();
        try (OutputStream pipe = process.getOutputStream()) {
            noisy.writeY4m(pipe, 0, 25);
            for (int frame = 1; frame <= Collections.max(counts); frame++) {
                noisy.writeFrame(pipe, frame);
                if (frame % SAMPLED_EVERY == 0) {
                    samples.add(resident(process.pid()));
                }
                if (counts.contains(frame)) {
                    // The compiler borrows memory for a few seconds now and then, so one sample would mislead.
                    megabytes.add((long) Bench.median(
                            samples.stream().skip(samples.size() * 3L / 4).mapToDouble(Long::doubleValue)));
                }
            }
        }
        process.onExit().join();
        return megabytes;
    }

    private static long resident(long pid) throws IOException {
        return Long.parseLong(Files.readString(Path.of("/proc/" + pid + "/status"))
                        .replaceFirst("(?s).*VmRSS:\\s*(\\d+).*", "$1"))
                >> 10;
    }
}

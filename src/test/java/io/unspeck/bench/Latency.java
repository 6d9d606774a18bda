package io.unspeck.bench;

import io.unspeck.api.Job;
import io.unspeck.api.model.FrameReport;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.picture.PixelLayout;
import io.unspeck.preview.RunningPreview;
import io.unspeck.support.Scene;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Plays a noisy clip as a live source, with a client that fetches frames and measurements as the page does. */
final class Latency {
    private static final int RATE = 30;
    private static final int WARM_UP_SECONDS = 10;
    private static final int OVERLOAD_SECONDS = 40;

    private Latency() {}

    static void run(int seconds, Path folder) throws IOException, InterruptedException {
        Footage clean = new Footage(new Scene(1280, 720, PixelLayout.YUV420).frames(31));
        Path clip = clean.with(Compare.CAMERA).writeY4m(folder.resolve("live.y4m"), 60, RATE);
        watch("720p at 30 fps", clip, Preset.LIVE, seconds);
        watch("overloaded, with the best preset", clip, Preset.BEST, OVERLOAD_SECONDS);
    }

    private static void watch(String title, Path clip, Preset preset, int seconds)
            throws IOException, InterruptedException {
        List<FrameReport> reports = Collections.synchronizedList(new ArrayList<>());
        int fetched = 0;
        try (RunningPreview preview = new RunningPreview(
                Job.from(clip).settings(Settings.defaults().with(preset)).listener(reports::add))) {
            HttpClient client =
                    HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
            for (long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(WARM_UP_SECONDS + (long) seconds);
                    end - System.nanoTime() > 0;
                    fetched++) {
                client.send(
                        HttpRequest.newBuilder(preview.page().resolve("frame")).build(),
                        HttpResponse.BodyHandlers.discarding());
                if (fetched % 8 == 7) {
                    client.send(
                            HttpRequest.newBuilder(
                                            preview.page().resolve("state?after=" + Math.max(0, reports.size() - 8)))
                                    .build(),
                            HttpResponse.BodyHandlers.discarding());
                }
            }
        }
        List<FrameReport> warm = reports.stream()
                .filter(report -> report.seconds() >= WARM_UP_SECONDS)
                .toList();
        double[] delays =
                warm.stream().mapToDouble(FrameReport::delayMillis).sorted().toArray();
        Bench.print(
                "%s: %d frames after warm-up, %d dropped, %d fetched in all; delay %.1f ms at the median, %.1f at the 99th percentile, %.1f at most",
                title,
                warm.size(),
                warm.get(warm.size() - 1).dropped() - warm.get(0).dropped(),
                fetched,
                delays[delays.length / 2],
                delays[delays.length * 99 / 100],
                delays[delays.length - 1]);
    }
}

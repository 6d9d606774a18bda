package io.unspeck.parts;

import io.unspeck.api.Job;
import io.unspeck.api.Listener;
import io.unspeck.api.model.Filter;
import io.unspeck.api.model.FrameReport;
import io.unspeck.api.model.Settings;
import io.unspeck.api.model.Summary;
import io.unspeck.media.Fixture;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;

/** Small videos that last long enough to be cut into parts, and a listener that stops their jobs. */
public final class Films {
    private Films() {}

    /** Each frame has noise of its own, so no two are alike. */
    public static List<Picture> pictures(int frames) {
        List<Picture> scene = new Scene(64, 48, PixelLayout.YUV420).frames(25);
        List<Picture> all = new ArrayList<>();
        for (int t = 0; t < frames; t++) {
            all.add(scene.get(t % scene.size()));
        }
        return Clips.damaged(all, "gaussian:8");
    }

    /** Two frames a second. */
    public static Fixture steady(int seconds) {
        return new Fixture(pictures(2 * seconds)).times(frame -> 500L * frame);
    }

    /** Frames between 120 and 440 ms apart, in open GOPs with B-frames. */
    static Fixture uneven(String codec, int frames, long startMillis, Random random) {
        long[] millis = new long[frames];
        for (int t = 0; t < frames; t++) {
            millis[t] = t == 0 ? startMillis : millis[t - 1] + 40L * (3 + random.nextInt(9));
        }
        Fixture film = new Fixture(pictures(frames)).times(t -> millis[t]).sound("mp2", "deu");
        return codec.equals("mpeg2video")
                ? film.codec(codec, "g=12", "bf=2", "flags=+qscale", "global_quality=472")
                : film.codec(codec, "preset=veryfast", "x264-params=open-gop=1:keyint=17:bframes=3:b-adapt=0");
    }

    /** A broadcast whose clock jumps in the middle, back or far ahead. */
    static Path spliced(String codec, Random random, Path file) throws IOException {
        long jump = random.nextBoolean() ? 0 : 3_600_000;
        return uneven(codec, 110 + random.nextInt(50), 600_000, random)
                .writeBefore(uneven(codec, 160, jump + 2000, random), file);
    }

    /** With no filter and a quick encoder that uses B-frames. */
    static Job quickJob(Path input, Path output) {
        return Job.from(input)
                .to(output)
                .settings(Settings.defaults().with(Filter.NONE))
                .threads(1)
                .codec("libx264")
                .encoderOption("preset", "veryfast");
    }

    /** Runs the job until it has reported a frame of this time. */
    public static Summary stopAt(double seconds, Job job) {
        return job.listener(frame -> {
                    if (frame.seconds() >= seconds) {
                        job.cancel();
                    }
                })
                .run();
    }

    /** Notes what a job tells. */
    static final class Heard implements Listener {
        final List<Long> frames = new CopyOnWriteArrayList<>();
        volatile long kept;
        volatile long cleaned;
        volatile Duration resumedAt = Duration.ZERO;

        @Override
        public void frame(FrameReport report) {
            frames.add(report.frame());
        }

        @Override
        public void resumed(long keptFrames, Duration at) {
            kept = keptFrames;
            resumedAt = at;
        }

        @Override
        public void advanced(long done) {
            cleaned = done - kept;
        }
    }
}

package io.unspeck.lab;

import io.unspeck.kernel.Kernels;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.live.Cameras;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** Tells the versions of this copy of Unspeck, where its own files are, and which cameras it sees. */
public final class Installation {
    /** What the demonstration and the preview add to the sample. */
    public static final List<String> SAMPLE_NOISE = List.of("dropouts:0.6%", "sparkle:0.05%", "tape:6", "mpeg2:3");

    private Installation() {}

    /** Gets the kernels ready on another thread, while this one reads the arguments and loads FFmpeg. */
    public static void warmUp() {
        Thread thread = new Thread(() -> Kernels.warmUp(), "unspeck-warm-up");
        thread.setDaemon(true);
        thread.start();
    }

    public static Path sample() {
        return home().resolve("samples").resolve("clean.mkv");
    }

    /** A line for each camera: how to name it as an input, and what it is. */
    public static List<String> cameras() {
        return Cameras.list().stream()
                .map(camera -> "camera:" + camera.number() + "  " + camera.name())
                .toList();
    }

    /** The folder that holds {@code config} and {@code samples}; the launcher names it. */
    public static Path home() {
        return Path.of(System.getProperty("unspeck.home", "."));
    }

    public static String version() {
        return Objects.requireNonNullElse(Installation.class.getPackage().getImplementationVersion(), "(not packaged)");
    }

    public static List<String> describe() {
        return List.of(
                "unspeck " + version(),
                "FFmpeg " + Ffmpeg.version(),
                "Java " + Runtime.version() + ", "
                        + Kernels.obstacle()
                                .map(reason -> "no vectors: " + reason)
                                .orElse(Kernels.vectorBits() + "-bit vectors"));
    }
}

package io.unspeck.lab;

import io.unspeck.media.Ffmpeg;
import io.unspeck.kernel.Kernels;
import java.util.List;
import java.util.Objects;
import java.nio.file.Path;

/** What this copy of Unspeck is, and where its own files are. */
public final class Installation {
    private Installation() {}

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
                        + Kernels.obstacle().map(reason -> "no vectors: " + reason).orElse(Kernels.vectorBits() + "-bit vectors"));
    }
}

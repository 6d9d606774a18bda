package io.unspeck.cli;

import io.unspeck.api.Listener;
import io.unspeck.api.model.FrameReport;
import java.net.URI;
import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Shows how a job is getting on: a bar on a terminal, a plain line now and then elsewhere. */
final class ProgressDisplay implements Listener, AutoCloseable {
    private static final long NANOS_BETWEEN_LINES = 5_000_000_000L;
    private static final int BAR_COLUMNS = 78;

    private final Terminal terminal;
    private final boolean quiet;
    private @Nullable ProgressBar bar;
    private long expected;
    private long done;
    private long kept;
    private long reported;
    private long dropped;
    private long startNanos;
    private long lastLineNanos;

    ProgressDisplay(Terminal terminal, boolean quiet) {
        this.terminal = terminal;
        this.quiet = quiet;
    }

    @Override
    public void started(long expectedFrames) {
        terminal.interruption().busy();
        expected = expectedFrames;
        startNanos = System.nanoTime();
        lastLineNanos = startNanos;
        if (terminal.interactive() && !quiet) {
            bar = new ProgressBarBuilder()
                    .setInitialMax(expected > 0 ? expected : -1)
                    .setStyle(ProgressBarStyle.ASCII)
                    .hideEta()
                    .setUpdateIntervalMillis(250)
                    .setConsumer(new DelegatingProgressBarConsumer(
                            line -> terminal.err().print("\r" + line), BAR_COLUMNS))
                    .build();
        }
    }

    @Override
    public void resumed(long keptFrames, Duration at) {
        kept = keptFrames;
        done = keptFrames;
        if (!quiet) {
            terminal.say(goingOn(keptFrames, at));
        }
    }

    static String goingOn(long keptFrames, Duration at) {
        return "going on at " + Durations.clock(at) + ": " + keptFrames + " frames were done before";
    }

    @Override
    public void frame(FrameReport report) {
        dropped = report.dropped();
        advanced(++reported);
    }

    @Override
    public void advanced(long frames) {
        if (frames <= done) {
            return;
        }
        done = frames;
        long now = System.nanoTime();
        if (bar != null) {
            bar.setExtraMessage(pace(now)).stepTo(done);
        } else if (!quiet && now - lastLineNanos >= NANOS_BETWEEN_LINES) {
            lastLineNanos = now;
            terminal.say("frame " + done + (expected >= done ? " of " + expected : "") + ", " + pace(now)
                    + (dropped > 0 ? ", " + dropped + " dropped" : ""));
        }
    }

    private String pace(long now) {
        double fps = (done - kept) * 1e9 / Math.max(1, now - startNanos);
        String left = expected >= done
                ? ", " + Durations.clock(Duration.ofSeconds(Math.round((expected - done) / fps))) + " left"
                : "";
        return Math.round(fps) + " fps" + left;
    }

    @Override
    public void warning(String message) {
        terminal.warning(message);
    }

    @Override
    public void previewing(URI page) {
        terminal.say("open " + page);
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.refresh();
            bar.close();
            terminal.err().print("\r\u001b[K");
        }
    }
}

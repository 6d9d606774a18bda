package io.unspeck.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Turns Ctrl-C and SIGTERM into a cancellation, and holds the JVM until the command has put its files in order. */
final class SignalHandler {
    /** Chosen: a command that has written nothing yet may be stuck on a silent pipe, and has nothing to lose. */
    private static final long IDLE_WAIT_SECONDS = 2;

    /** Chosen: time to drain a slow encoder and to join the parts of a long job. */
    private static final long BUSY_WAIT_SECONDS = 300;

    private final CountDownLatch finished = new CountDownLatch(1);
    private volatile Runnable action = () -> {};
    private volatile boolean happened;
    private volatile boolean busy;

    void install() {
        Runtime.getRuntime().addShutdownHook(new Thread(this::onShutdown, "unspeck-interruption"));
    }

    void onSignal(Runnable cancel) {
        action = cancel;
        if (happened) {
            cancel.run();
        }
    }

    /** From now on there is work to save. */
    void busy() {
        busy = true;
    }

    boolean happened() {
        return happened;
    }

    void done() {
        finished.countDown();
    }

    private void onShutdown() {
        if (finished.getCount() == 0) {
            return;
        }
        happened = true;
        action.run();
        try {
            if (!finished.await(IDLE_WAIT_SECONDS, TimeUnit.SECONDS) && busy) {
                finished.await(BUSY_WAIT_SECONDS, TimeUnit.SECONDS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        Runtime.getRuntime().halt(Main.INTERRUPTED);
    }
}

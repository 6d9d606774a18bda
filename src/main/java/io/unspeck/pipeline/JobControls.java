package io.unspeck.pipeline;

import io.unspeck.api.model.Settings;
import io.unspeck.simulate.Simulation;

/** What another thread may do to a running job. */
public final class JobControls {
    private volatile Settings settings;
    private volatile Simulation simulation;
    private volatile boolean cancelled;
    private volatile boolean interrupted;
    private volatile Runnable onCancel = () -> {};

    public JobControls(Settings settings, Simulation simulation) {
        this.settings = settings;
        this.simulation = simulation;
    }

    public Settings settings() {
        return settings;
    }

    public Simulation simulation() {
        return simulation;
    }

    /** Takes effect with the next frame. */
    public void change(Settings newSettings, Simulation newSimulation) {
        settings = newSettings;
        simulation = newSimulation;
    }

    public void cancel() {
        cancelled = true;
        onCancel.run();
    }

    /** The thread that runs the job was interrupted. Its flag stays clear meanwhile, or it would close files. */
    void cancelByInterrupt() {
        interrupted = true;
        cancel();
    }

    boolean wasInterrupted() {
        return interrupted;
    }

    public boolean isCancelled() {
        return cancelled;
    }

    void onCancel(Runnable action) {
        onCancel = action;
        if (cancelled) {
            action.run();
        }
    }
}

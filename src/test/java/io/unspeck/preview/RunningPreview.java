package io.unspeck.preview;

import io.unspeck.api.Job;
import io.unspeck.api.Listener;
import io.unspeck.api.model.FrameReport;
import io.unspeck.api.model.Planes;
import io.unspeck.api.model.Summary;
import io.unspeck.lab.Installation;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;

/** A job that loops the sample with simulated noise, and serves its page. */
public final class RunningPreview implements AutoCloseable {
    private final Job job;
    private final CompletableFuture<Summary> summary;
    private final CompletableFuture<URI> page = new CompletableFuture<>();

    public RunningPreview() {
        this(Job.from(Path.of("")
                        .toAbsolutePath()
                        .relativize(Installation.sample().toAbsolutePath()))
                .simulate(Installation.SAMPLE_NOISE, Planes.LUMA, 1));
    }

    public RunningPreview(Job job) {
        this.job = job.loop(true)
                .preview(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .listener(new Listener() {
                    @Override
                    public void frame(FrameReport report) {}

                    @Override
                    public void previewing(URI address) {
                        page.complete(address);
                    }
                });
        this.summary = CompletableFuture.supplyAsync(job::run, work -> new Thread(work).start());
    }

    public URI page() {
        return page.join();
    }

    @Override
    public void close() {
        job.cancel();
        summary.join();
    }
}

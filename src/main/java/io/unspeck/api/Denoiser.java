package io.unspeck.api;

import io.unspeck.api.model.Settings;
import io.unspeck.api.model.View;
import io.unspeck.filter.PictureFilter;
import io.unspeck.filter.Views;
import io.unspeck.kernel.Kernels;
import io.unspeck.picture.Picture;
import io.unspeck.tile.Workers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Cleans pictures that the caller supplies. They come out in order, up to {@link #delay} pictures late.
 *
 * <pre>{@code
 * try (Denoiser denoiser = new Denoiser(Settings.defaults())) {
 *     for (PlanarImage image : images) {
 *         denoiser.push(image);
 *         denoiser.pull().ifPresent(sink);
 *     }
 *     denoiser.flush().forEach(sink);
 * }
 * }</pre>
 *
 * <p>One thread uses it at a time.
 */
public final class Denoiser implements AutoCloseable {
    private final Settings settings;
    private final Workers workers;
    private final Deque<Pushed> waiting = new ArrayDeque<>();
    private final Deque<PlanarImage> done = new ArrayDeque<>();
    private PictureFilter filter;
    private @Nullable Picture spare;
    private boolean closed;

    private record Pushed(PlanarImage.Layout layout, Picture picture) {}

    /** With one thread for each processor. */
    public Denoiser(Settings settings) {
        this(settings, Runtime.getRuntime().availableProcessors());
    }

    /** With so many threads; the result does not depend on how many. */
    public Denoiser(Settings settings, int threads) {
        this.settings = settings;
        this.workers = new Workers(Job.checkThreads(threads), Kernels.best());
        this.filter = new PictureFilter(settings, workers);
    }

    /** How many later pictures must be pushed before one can be pulled. */
    public int delay() {
        return PictureFilter.lookahead(settings);
    }

    /** Takes a copy of the next picture, and cleans the one that was waiting for it. */
    public void push(PlanarImage image) {
        if (closed) {
            throw new IllegalStateException("the denoiser is closed");
        }
        waiting.add(new Pushed(image.layout(), image.copyInto(spare)));
        spare = null;
        if (waiting.size() > delay()) {
            cleanOldest();
        }
    }

    /** The next cleaned picture, if one is ready. Its arrays are the caller's to keep. */
    public Optional<PlanarImage> pull() {
        return Optional.ofNullable(done.poll());
    }

    /** Ends the video, and returns every picture that has not been pulled. The next push starts a new video. */
    public List<PlanarImage> flush() {
        while (!waiting.isEmpty()) {
            cleanOldest();
        }
        filter = new PictureFilter(settings, workers);
        List<PlanarImage> rest = List.copyOf(done);
        done.clear();
        return rest;
    }

    private void cleanOldest() {
        List<Picture> window = waiting.stream().map(Pushed::picture).toList();
        Pushed oldest = waiting.remove();
        Picture result = new Picture(oldest.picture.format());
        Picture withGrain = settings.view() == View.DEFECTS ? new Picture(result.format()) : null;
        filter.filter(window, result, withGrain);
        if (settings.view() != View.RESULT) {
            Picture shown = new Picture(Views.formatOf(settings.view(), result.format()));
            Views.draw(settings.view(), oldest.picture, withGrain == null ? result : withGrain, shown, workers);
            result = shown;
        }
        done.add(PlanarImage.wrap(oldest.layout, result));
        spare = oldest.picture;
    }

    /** Ends the threads. */
    @Override
    public void close() {
        closed = true;
        workers.close();
    }
}

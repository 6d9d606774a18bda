package io.unspeck.api;

import io.unspeck.api.model.Settings;
import io.unspeck.api.model.UnspeckException;
import io.unspeck.api.model.View;
import java.util.ArrayDeque;
import java.util.Deque;
import org.bytedeco.javacv.Frame;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Denoiser} for JavaCV's frames, to go between a grabber and a recorder. It takes grey, BGR or RGB pictures of
 * 8 or 16 bits, with or without alpha. Frames of sound or data pass through and keep their place in the order.
 *
 * <pre>{@code
 * for (Frame frame = grabber.grab(); frame != null; frame = grabber.grab()) {
 *     denoiser.push(frame);
 *     for (Frame clean = denoiser.pull(); clean != null; clean = denoiser.pull()) {
 *         recorder.record(clean);
 *     }
 * }
 * denoiser.flush(); // then pull the rest in the same way
 * }</pre>
 */
public final class FrameDenoiser implements AutoCloseable {
    private final Denoiser denoiser;
    private final Deque<Frame> waiting = new ArrayDeque<>();
    private final Deque<PlanarImage> flushed = new ArrayDeque<>();
    private @Nullable Frame lent;

    /** @throws UnspeckException for {@link View#PAIR}, which would change the frames' size */
    public FrameDenoiser(Settings settings) {
        if (settings.view() == View.PAIR) {
            throw UnspeckException.wrongCall("frames keep their size, so they cannot show the pair view");
        }
        this.denoiser = new Denoiser(settings);
    }

    /** Takes a copy of the frame, so the grabber may use its buffers again. */
    public void push(Frame frame) {
        if (frame.image != null) {
            denoiser.push(new PackedPixels(frame).unpack());
        }
        waiting.add(frame.clone());
    }

    /** The next frame, or null if none is ready. As with a grabber, it is valid until the next call. */
    public @Nullable Frame pull() {
        release();
        Frame next = waiting.peek();
        if (next != null && next.image != null) {
            PlanarImage cleaned = flushed.isEmpty() ? denoiser.pull().orElse(null) : flushed.remove();
            if (cleaned == null) {
                return null;
            }
            new PackedPixels(next).pack(cleaned);
        }
        lent = waiting.poll();
        return lent;
    }

    /** Ends the video, so that the frames that were held back can be pulled. */
    public void flush() {
        flushed.addAll(denoiser.flush());
    }

    private void release() {
        if (lent != null) {
            lent.close();
            lent = null;
        }
    }

    /** Ends the threads and frees the frames. */
    @Override
    public void close() {
        release();
        waiting.forEach(Frame::close);
        waiting.clear();
        denoiser.close();
    }
}

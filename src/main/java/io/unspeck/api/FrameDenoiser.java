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
 * 8 or 16 bits, with or without alpha. Frames of sound or data pass through and keep their place in the order. Only
 * while the pictures stall does the sound go ahead of those that are held back, so that it keeps flowing in bounded memory.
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
    /** So many frames of sound or data without a picture are a stall. Chosen: over a second of usual sound. */
    private static final int FRAMES_IN_A_STALL = 64;

    private final Denoiser denoiser;
    private final Deque<Frame> waiting = new ArrayDeque<>();
    private final Deque<PlanarImage> flushed = new ArrayDeque<>();
    private final Deque<Frame> overtaking = new ArrayDeque<>();
    private @Nullable Frame lent;
    private long sinceLastPicture;

    /** @throws UnspeckException for {@link View#PAIR}, which would change the frames' size */
    public FrameDenoiser(Settings settings) {
        if (settings.view() == View.PAIR) {
            throw UnspeckException.wrongCall("frames keep their size, so they cannot show the pair view");
        }
        this.denoiser = new Denoiser(settings);
    }

    /**
     * Takes a copy of the frame, so the grabber may use its buffers again.
     *
     * @throws UnspeckException for a picture in another layout, such as planar YUV; the message names it
     */
    public void push(Frame frame) {
        if (frame.image != null) {
            denoiser.push(PackedPixels.checked(frame).unpack());
        }
        sinceLastPicture = frame.image != null ? 0 : sinceLastPicture + 1;
        waiting.add(frame.clone());
        if (sinceLastPicture >= FRAMES_IN_A_STALL) {
            waiting.stream().filter(each -> each.image == null).forEach(overtaking::add);
            waiting.removeIf(each -> each.image == null);
        }
    }

    /** The next frame, or null if none is ready. As with a grabber, it is valid until the next call. */
    public @Nullable Frame pull() {
        release();
        lent = pullInOrder();
        if (lent == null) {
            lent = overtaking.poll();
        }
        return lent;
    }

    private @Nullable Frame pullInOrder() {
        Frame next = waiting.peek();
        if (next != null && next.image == null && !overtaking.isEmpty()) {
            return null;
        }
        if (next != null && next.image != null) {
            PlanarImage cleaned = flushed.isEmpty() ? denoiser.pull().orElse(null) : flushed.remove();
            if (cleaned == null) {
                return null;
            }
            new PackedPixels(next).pack(cleaned);
        }
        return waiting.poll();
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
        overtaking.forEach(Frame::close);
        overtaking.clear();
        denoiser.close();
    }
}

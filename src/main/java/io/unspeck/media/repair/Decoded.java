package io.unspeck.media.repair;

import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;

import io.unspeck.conceal.Masks;
import io.unspeck.media.Repair;
import io.unspeck.picture.Plane;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/**
 * A picture on its way out. It owns the frame.
 *
 * @param exposure how much of each pixel comes from a hole, as a mask; null for a sound picture
 * @param missing whether the picture was lost whole, so that the frame only repeats the one before
 */
record Decoded(AVFrame frame, int lost, @Nullable Plane exposure, boolean missing) implements AutoCloseable {
    Repair repair() {
        return new Repair(lost, exposure, exposure == null ? 0 : Masks.share(exposure));
    }

    static Plane whole(AVFrame frame) {
        Plane mask = new Plane(frame.width(), frame.height(), 8);
        mask.fill(mask.peak());
        return mask;
    }

    @Override
    public void close() {
        av_frame_free(frame);
    }
}

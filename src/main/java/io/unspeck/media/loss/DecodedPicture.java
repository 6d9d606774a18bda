package io.unspeck.media.loss;

import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;

import io.unspeck.media.RepairReport;
import io.unspeck.media.loss.conceal.HoleMasks;
import io.unspeck.picture.Plane;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/**
 * A decoded picture with what is known of its damage. It owns the frame.
 *
 * @param damageMask how much of each pixel comes from a hole, as a mask; null for an intact picture
 * @param missing whether the picture was lost whole, so that the frame only repeats the one before
 */
record DecodedPicture(AVFrame frame, int lost, @Nullable Plane damageMask, boolean missing) implements AutoCloseable {
    RepairReport repair() {
        return new RepairReport(lost, damageMask, damageMask == null ? 0 : HoleMasks.share(damageMask));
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

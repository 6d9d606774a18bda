package io.unspeck.media.loss;

import static org.bytedeco.ffmpeg.global.avutil.av_frame_clone;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;

import io.unspeck.media.Ffmpeg;
import io.unspeck.media.loss.conceal.DriftRemover;
import io.unspeck.media.loss.conceal.HoleFiller;
import io.unspeck.media.loss.conceal.TimedPicture;
import io.unspeck.picture.Picture;
import io.unspeck.picture.Plane;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/** Holds damaged pictures back until intact ones follow, and corrects them from those. Intact pictures pass at once. */
final class BackwardRepairBuffer implements AutoCloseable {
    /** Chosen: two seconds of most broadcasts, which hold at least one key frame. */
    static final int MOST_HELD_FRAMES = 50;

    /** Derived: it takes a pair of intact pictures to measure how well one predicts the next. */
    private static final int INTACT_FRAMES_NEEDED = 2;

    /** Chosen: a longer gap is left as a freeze, since the motion across it cannot be guessed. */
    private static final int MOST_INTERPOLATED_FRAMES = 3;

    private final boolean waits;
    private final FramePictureCopier pictures = new FramePictureCopier();
    private final List<DecodedPicture> held = new ArrayList<>();
    private final Deque<DecodedPicture> ready = new ArrayDeque<>();
    private @Nullable AVFrame before;
    private int intactRun;

    /** @param waits false holds nothing back */
    BackwardRepairBuffer(boolean waits) {
        this.waits = waits;
    }

    /** Takes over the picture. */
    void add(DecodedPicture picture) {
        if (!held.isEmpty() && !FramePictureCopier.areAlike(held.get(0).frame(), picture.frame())) {
            flush();
        }
        intactRun = picture.damageMask() == null ? intactRun + 1 : 0;
        if (!waits || (held.isEmpty() && intactRun > 0)) {
            release(picture);
            return;
        }
        held.add(picture);
        if (intactRun >= INTACT_FRAMES_NEEDED || held.size() >= MOST_HELD_FRAMES) {
            flush();
        }
    }

    /** Corrects what is held as well as can be, and lets it go. */
    void flush() {
        List<DecodedPicture> decoded =
                held.stream().filter(picture -> !picture.missing()).toList();

        DriftRemover.remove(new DriftRemover.PictureRun() {
            @Override
            public int size() {
                return decoded.size();
            }

            @Override
            public TimedPicture picture(int index) {
                return timed(decoded.get(index).frame());
            }

            @Override
            public @Nullable Plane damageMask(int index) {
                return decoded.get(index).damageMask();
            }

            @Override
            public void replace(int index, Picture picture) {
                pictures.writeToPrivateCopy(picture, decoded.get(index).frame());
            }
        });
        for (int i = 0; i < held.size(); i++) {
            if (held.get(i).missing()) {
                interpolate(i);
            }
            release(held.get(i));
        }
        held.clear();
    }

    private TimedPicture timed(AVFrame frame) {
        return new TimedPicture(pictures.read(frame), frame.pts());
    }

    private void interpolate(int index) {
        AVFrame frame = held.get(index).frame();
        Optional<DecodedPicture> after = held.stream()
                .skip(index)
                .limit(MOST_INTERPOLATED_FRAMES + 1)
                .filter(picture -> !picture.missing())
                .findFirst();
        if (after.isPresent() && before != null && FramePictureCopier.areAlike(before, frame)) {
            TimedPicture made = timed(frame);
            HoleFiller.fill(
                    made,
                    DecodedPicture.whole(frame),
                    List.of(timed(before), timed(after.get().frame())),
                    true);
            pictures.writeToPrivateCopy(made.picture(), frame);
        }
    }

    private void release(DecodedPicture picture) {
        if (waits) {
            forgetBefore();
            before = Ffmpeg.allocated(av_frame_clone(picture.frame()));
        }
        ready.add(picture);
    }

    private void forgetBefore() {
        if (before != null) {
            av_frame_free(before);
            before = null;
        }
    }

    /** The next picture that is done, which the caller closes. */
    Optional<DecodedPicture> poll() {
        return Optional.ofNullable(ready.poll());
    }

    @Override
    public void close() {
        held.forEach(DecodedPicture::close);
        held.clear();
        ready.forEach(DecodedPicture::close);
        ready.clear();
        forgetBefore();
        pictures.close();
    }
}

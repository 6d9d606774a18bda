package io.unspeck.media.repair;

import static org.bytedeco.ffmpeg.global.avutil.av_frame_clone;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;

import io.unspeck.conceal.DriftRemover;
import io.unspeck.conceal.HoleFiller;
import io.unspeck.conceal.Timed;
import io.unspeck.media.Ffmpeg;
import io.unspeck.picture.Picture;
import io.unspeck.picture.Plane;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/** Holds damaged pictures back until sound ones follow, and corrects them from those. Sound pictures pass at once. */
final class Lookahead implements AutoCloseable {
    /** Two seconds of most broadcasts, which is at least one key frame. */
    static final int MOST_HELD = 50;

    private static final int SOUND_PICTURES_NEEDED = 2;

    /** A longer gap is left as a freeze: the motion across it cannot be guessed. */
    private static final int MOST_INTERPOLATED = 3;

    private final boolean waits;
    private final Pictures pictures = new Pictures();
    private final List<Decoded> held = new ArrayList<>();
    private final Deque<Decoded> ready = new ArrayDeque<>();
    private @Nullable AVFrame before;
    private int soundRun;

    /** @param waits false holds nothing back */
    Lookahead(boolean waits) {
        this.waits = waits;
    }

    /** Takes over the picture. */
    void add(Decoded picture) {
        if (!held.isEmpty() && !Pictures.areAlike(held.get(0).frame(), picture.frame())) {
            flush();
        }
        soundRun = picture.exposure() == null ? soundRun + 1 : 0;
        if (!waits || (held.isEmpty() && soundRun > 0)) {
            release(picture);
            return;
        }
        held.add(picture);
        if (soundRun >= SOUND_PICTURES_NEEDED || held.size() >= MOST_HELD) {
            flush();
        }
    }

    /** Corrects what is held as well as can be, and lets it go. */
    void flush() {
        List<Decoded> decoded =
                held.stream().filter(picture -> !picture.missing()).toList();

        DriftRemover.remove(new DriftRemover.Run() {
            @Override
            public int size() {
                return decoded.size();
            }

            @Override
            public Timed picture(int index) {
                return timed(decoded.get(index).frame());
            }

            @Override
            public @Nullable Plane exposure(int index) {
                return decoded.get(index).exposure();
            }

            @Override
            public void replace(int index, Picture picture) {
                pictures.replace(picture, decoded.get(index).frame());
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

    private Timed timed(AVFrame frame) {
        return new Timed(pictures.read(frame), frame.pts());
    }

    private void interpolate(int index) {
        AVFrame frame = held.get(index).frame();
        Optional<Decoded> after = held.stream()
                .skip(index)
                .limit(MOST_INTERPOLATED + 1)
                .filter(picture -> !picture.missing())
                .findFirst();
        if (after.isPresent() && before != null && Pictures.areAlike(before, frame)) {
            Timed made = timed(frame);
            HoleFiller.fill(
                    made,
                    Decoded.whole(frame),
                    List.of(timed(before), timed(after.get().frame())),
                    true);
            pictures.replace(made.picture(), frame);
        }
    }

    private void release(Decoded picture) {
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
    Optional<Decoded> poll() {
        return Optional.ofNullable(ready.poll());
    }

    @Override
    public void close() {
        held.forEach(Decoded::close);
        held.clear();
        ready.forEach(Decoded::close);
        ready.clear();
        forgetBefore();
        pictures.close();
    }
}

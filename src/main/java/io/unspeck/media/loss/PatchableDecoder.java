package io.unspeck.media.loss;

import static java.util.Objects.requireNonNull;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_default_get_buffer2;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;

import io.unspeck.media.Decoder;
import io.unspeck.media.Ffmpeg;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/**
 * A decoder whose pictures can be changed between two packets, before any other is predicted from them. It hooks
 * FFmpeg's {@code get_buffer2}, and has one thread, so that a packet is fully decoded when it has been sent.
 */
final class PatchableDecoder implements AutoCloseable {
    private static final Map<Long, PatchableDecoder> ACTIVE = new ConcurrentHashMap<>();
    private static final int FFMPEG_CONCEALS = AVCodecContext.FF_EC_GUESS_MVS | AVCodecContext.FF_EC_DEBLOCK;

    /** JavaCPP has only ten slots for callbacks of one type, so all decoders share one. */
    private static final AVCodecContext.Get_buffer2_AVCodecContext_AVFrame_int ALLOCATE =
            new AVCodecContext.Get_buffer2_AVCodecContext_AVFrame_int() {
                @Override
                public int call(AVCodecContext context, AVFrame frame, int flags) {
                    int code = avcodec_default_get_buffer2(context, frame, flags);
                    PatchableDecoder decoder = ACTIVE.get(context.address());
                    if (code >= 0 && decoder != null) {
                        decoder.adopt(frame);
                    }
                    return code;
                }
            };

    private final Decoder decoder;
    private final boolean mpeg2;
    private @Nullable AVCodecContext context;
    private @Nullable PrimedFrameBuffer current;
    private boolean began;
    private boolean missedReference;

    PatchableDecoder(RepairingDecoder.Opener opener, boolean mpeg2, Runnable onError) {
        this.mpeg2 = mpeg2;
        this.decoder = opener.open(
                onError, opening -> context = opening.thread_count(1).get_buffer2(ALLOCATE));
        ACTIVE.put(requireNonNull(context).address(), this);
    }

    /** Pictures that stand in for missing references are allocated too: by MPEG-2 after the real one, by H.264 before. */
    private void adopt(AVFrame frame) {
        missedReference = began;
        if (began && mpeg2) {
            return;
        }
        PrimedFrameBuffer previous = current;
        current = new PrimedFrameBuffer(frame);
        if (previous != null) {
            if (!began) {
                previous.completeFields();
            }
            previous.close();
        }
        began = true;
    }

    /**
     * Returns the picture that the packet went into, which is valid until the next call.
     *
     * @param leaveHoles whether FFmpeg is to leave unpainted what it cannot decode
     */
    Optional<PrimedFrameBuffer> send(NumberedPacket coded, boolean leaveHoles) {
        began = false;
        missedReference = false;
        // FFmpeg would also paint over the last fifty intact macroblocks before a gap, not knowing where it began.
        requireNonNull(context).error_concealment(leaveHoles ? 0 : FFMPEG_CONCEALS);
        decoder.send(coded.packet());
        return Optional.ofNullable(current);
    }

    /** Whether the last packet began a picture, and was not just its second field or beyond decoding. */
    boolean beganPicture() {
        return began;
    }

    /** Whether the last packet is predicted from a picture that never came, which FFmpeg has replaced by a copy. */
    boolean missedReference() {
        return missedReference;
    }

    /** Whether the last packet held the first field alone. MPEG-2 has both fields of a picture in one packet; H.264 a packet for each. */
    boolean awaitsSecondField() {
        return !mpeg2 && began && current != null && current.lacksAField();
    }

    void discardPictures() {
        AVFrame picture = Ffmpeg.allocated(av_frame_alloc());
        try {
            while (decoder.receive(picture)) {
                av_frame_unref(picture);
            }
        } finally {
            av_frame_free(picture);
        }
    }

    Decoder decoder() {
        return decoder;
    }

    @Override
    public void close() {
        ACTIVE.remove(requireNonNull(context).address());
        decoder.close();
        if (current != null) {
            current.close();
        }
    }
}

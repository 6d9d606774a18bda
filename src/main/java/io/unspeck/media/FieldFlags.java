package io.unspeck.media;

import io.unspeck.api.model.FieldOrder;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Reads and writes the field order in a frame's flags. */
public final class FieldFlags {
    private static final int INTERLACED = AVFrame.AV_FRAME_FLAG_INTERLACED;
    private static final int TOP_FIRST = AVFrame.AV_FRAME_FLAG_TOP_FIELD_FIRST;

    private FieldFlags() {}

    static FieldOrder of(AVFrame frame) {
        if ((frame.flags() & INTERLACED) == 0) {
            return FieldOrder.PROGRESSIVE;
        }
        return (frame.flags() & TOP_FIRST) != 0 ? FieldOrder.TFF : FieldOrder.BFF;
    }

    /** {@link FieldOrder#AUTO} leaves the flags as they are. */
    public static void set(AVFrame frame, FieldOrder order) {
        int others = frame.flags() & ~(INTERLACED | TOP_FIRST);
        frame.flags(
                switch (order) {
                    case AUTO -> frame.flags();
                    case PROGRESSIVE -> others;
                    case TFF -> others | INTERLACED | TOP_FIRST;
                    case BFF -> others | INTERLACED;
                });
    }
}

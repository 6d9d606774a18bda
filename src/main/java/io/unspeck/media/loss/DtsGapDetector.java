package io.unspeck.media.loss;

import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;

import org.bytedeco.ffmpeg.avcodec.AVPacket;

/**
 * Finds lost pictures by the decoding timestamps. A step that is too long proves a loss only if a gap is marked at that
 * place, and the stream keeps a constant rate elsewhere.
 */
final class DtsGapDetector {
    /** For so many packets after a pause that no gap explains, the rate counts as variable. Chosen: ten seconds. */
    private static final int PACKETS_TO_BECOME_STEADY = 250;

    private final long frameTicks;
    private long dueDts = AV_NOPTS_VALUE;
    private boolean gapSinceLastTime;
    private int unsteadyFor;

    DtsGapDetector(long frameTicks) {
        this.frameTicks = frameTicks;
    }

    /** Takes the next packet, and returns whether pictures were lost just before it. */
    boolean follow(AVPacket packet, boolean holdsAGap) {
        unsteadyFor = Math.max(0, unsteadyFor - 1);
        if (packet.dts() == AV_NOPTS_VALUE) {
            gapSinceLastTime |= holdsAGap;
            return false;
        }
        // Half a frame is the step of telecine, and no pause.
        boolean pause = dueDts != AV_NOPTS_VALUE && packet.dts() - dueDts > 3 * frameTicks / 4;
        if (pause && !gapSinceLastTime) {
            unsteadyFor = PACKETS_TO_BECOME_STEADY;
        }
        dueDts = packet.dts() + Math.max(frameTicks, packet.duration());
        gapSinceLastTime = holdsAGap;
        return pause && isSteady();
    }

    boolean isSteady() {
        return unsteadyFor == 0;
    }
}

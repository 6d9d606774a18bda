package io.unspeck.media.loss;

import io.unspeck.media.Ffmpeg;
import io.unspeck.media.loss.transport.GapMarks;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.jspecify.annotations.Nullable;

/**
 * Verifies a jump of the continuity counter by a trial decode. The counter may jump in a stream that has lost nothing,
 * and cutting such a picture would ruin it. So the picture is first decoded as it was received, and the gap counts as
 * real only if that fails.
 */
final class GapVerifier implements AutoCloseable {
    /**
     * Chosen: once this many more gaps were real than not, the counter is trusted without a trial, which saves a
     * decoder.
     */
    private static final int SCORE_TO_SKIP_TRIALS = 2;

    /**
     * Chosen: the score falls no further, so that the counter is trusted again when a stream begins to lose packets.
     */
    private static final int LARGEST_DEFICIT_GAPS = 8;

    private final RepairingDecoder.Opener opener;
    private final boolean mpeg2;
    private @Nullable PatchableDecoder decoder;
    private long decodedUpTo;
    private boolean decodedThePacketToCome;
    private int score;
    private boolean failed;

    GapVerifier(RepairingDecoder.Opener opener, boolean mpeg2) {
        this.opener = opener;
        this.mpeg2 = mpeg2;
    }

    /** Whether a packet with marks is damaged. The history holds the packets before it. */
    boolean confirms(AVPacket packet, GapMarks.Cut cut, PacketHistory history) {
        if (cut.flagged() || score >= SCORE_TO_SKIP_TRIALS) {
            close();
            return true;
        }
        boolean damaged = history.canBeReplayed() && failsToDecode(packet, cut, history);
        score = Math.max(-LARGEST_DEFICIT_GAPS, score + (damaged ? 1 : -1));
        if (damaged) {
            // Later pictures would copy the holes of this one, and seem to have holes themselves.
            close();
        }
        return damaged;
    }

    /** Whether the counter has often jumped for nothing, so that a pause at one of its jumps is chance. */
    boolean distrustsTheCounter() {
        return score < -1;
    }

    /** Counts the last harmless gap as real after all, since the timestamps show that it took whole pictures. */
    void countLastGapAsReal() {
        score += 2;
    }

    private boolean failsToDecode(AVPacket packet, GapMarks.Cut cut, PacketHistory history) {
        if (decoder == null) {
            decoder = new PatchableDecoder(opener, mpeg2, () -> failed = true);
            decodedUpTo = 0;
        }
        PatchableDecoder trial = decoder;
        for (NumberedPacket earlier : history.packets()) {
            if (earlier.number() > decodedUpTo) {
                trial.send(earlier, false);
                trial.discardPictures();
            }
        }
        decodedThePacketToCome = true;
        failed = false;
        Ffmpeg.loadAndClearError();
        try (NumberedPacket whole = NumberedPacket.of(packet, cut.asReceived(), 0, 0, false)) {
            boolean holes = trial.send(whole, true)
                    .flatMap(canvas -> canvas.holes(trial.awaitsSecondField()))
                    .isPresent();
            trial.discardPictures();
            // A missing end always leaves holes, while a logged error may be of an earlier loss.
            return holes || (cut.insidePicture() && (failed || Ffmpeg.hasLoggedError()));
        }
    }

    /** Call after each packet of the stream has been added to the history. */
    void follow(long number, PacketHistory history) {
        decodedUpTo = decodedThePacketToCome ? number : decodedUpTo;
        decodedThePacketToCome = false;
        if (history.start() > decodedUpTo + 1) {
            close();
        }
    }

    /** Frees the decoder. Another is opened when it is needed. */
    @Override
    public void close() {
        if (decoder != null) {
            decoder.close();
            decoder = null;
        }
    }
}

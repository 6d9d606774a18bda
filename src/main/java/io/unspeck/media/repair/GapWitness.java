package io.unspeck.media.repair;

import io.unspeck.media.Ffmpeg;
import io.unspeck.media.transport.GapMarks;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a second sign that a gap is real. A continuity counter may jump in a stream that has lost nothing, and cutting
 * such a picture would ruin it. So the picture is first decoded as it was received, by a decoder whose pictures nobody sees.
 */
final class GapWitness implements AutoCloseable {
    /** Once so many more gaps were real than not, the counter is believed without a trial, which saves a decoder. Chosen. */
    private static final int LEAD_TO_BELIEVE = 2;

    /** How far the record can count against the counter, so that it is believed again when a stream begins to lose packets. */
    private static final int LARGEST_DEFICIT = 8;

    private final RepairingDecoder.Opener opener;
    private final boolean mpeg2;
    private @Nullable OpenDecoder decoder;
    private long decodedUpTo;
    private boolean decodedThePacketToCome;
    private int lead;
    private boolean failed;

    GapWitness(RepairingDecoder.Opener opener, boolean mpeg2) {
        this.opener = opener;
        this.mpeg2 = mpeg2;
    }

    /** Whether a packet with marks is damaged. The history holds the packets before it. */
    boolean confirms(AVPacket packet, GapMarks.Cut cut, PacketHistory history) {
        if (cut.flagged() || lead >= LEAD_TO_BELIEVE) {
            close();
            return true;
        }
        boolean damaged = history.canBeReplayed() && failsToDecode(packet, cut, history);
        lead = Math.max(-LARGEST_DEFICIT, lead + (damaged ? 1 : -1));
        if (damaged) {
            // Later pictures would copy the holes of this one, and seem to have holes themselves.
            close();
        }
        return damaged;
    }

    /** Whether the counter has often jumped for nothing, so that a pause at one of its jumps is chance. */
    boolean distrustsTheCounter() {
        return lead < -1;
    }

    /** The gap that it last found harmless has taken whole pictures, as their times show. */
    void overrule() {
        lead += 2;
    }

    private boolean failsToDecode(AVPacket packet, GapMarks.Cut cut, PacketHistory history) {
        if (decoder == null) {
            decoder = new OpenDecoder(opener, mpeg2, () -> failed = true);
            decodedUpTo = 0;
        }
        OpenDecoder trial = decoder;
        for (Coded earlier : history.packets()) {
            if (earlier.number() > decodedUpTo) {
                trial.send(earlier, false);
                trial.discardPictures();
            }
        }
        decodedThePacketToCome = true;
        failed = false;
        Ffmpeg.loadAndForgetComplaint();
        try (Coded whole = Coded.of(packet, cut.asReceived(), 0, 0, false)) {
            boolean holes = trial.send(whole, true)
                    .flatMap(canvas -> canvas.holes(trial.awaitsSecondField()))
                    .isPresent();
            trial.discardPictures();
            // A missing end always leaves holes, while a complaint may be of an earlier loss.
            return holes || (cut.insidePicture() && (failed || Ffmpeg.hasComplained()));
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

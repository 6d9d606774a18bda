package io.unspeck.media.loss;

import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;

import io.unspeck.media.loss.transport.GapMarks;
import java.util.Arrays;
import java.util.Optional;
import org.bytedeco.ffmpeg.avcodec.AVPacket;

/**
 * Notices that an MPEG-2 stream has lost an I or P picture whole, and makes a stand-in for it. Without one, the decoder
 * would predict the B pictures that follow from the wrong pair, and show them too early.
 */
final class LostAnchorDetector {
    private static final int PICTURE_START_CODE = 0;
    private static final int SECOND_ROW_START_CODE = 2;
    private static final int P_PICTURE = 2;
    private static final int B_PICTURE = 3;

    /** Chosen: the headers of a picture and its first row of macroblocks fit into this. */
    private static final int HEAD_BYTES = 1024;

    private final long frameTicks;
    private byte[] standIn = {};
    private long anchorPts = AV_NOPTS_VALUE;
    private long dueDts;
    private long spacing;
    private boolean afterLoss;

    LostAnchorDetector(long frameTicks) {
        this.frameTicks = frameTicks;
        this.spacing = frameTicks;
    }

    /** Returns the stand-in that must be decoded before this packet, if any. */
    Optional<NumberedPacket> before(AVPacket packet, boolean damaged, long number) {
        // An anchor is decoded when the one before it is shown.
        boolean lost = afterLoss
                && standIn.length > 0
                && anchorPts != AV_NOPTS_VALUE
                && packet.dts() > Math.max(anchorPts, dueDts) + frameTicks / 2;
        byte[] head = new byte[Math.min(HEAD_BYTES, packet.size())];
        packet.data().get(head);
        int start = find(head, PICTURE_START_CODE, 0);
        int type = start + 5 < head.length ? (head[start + 5] >> 3) & 7 : B_PICTURE;
        Optional<NumberedPacket> made = Optional.empty();
        if (lost) {
            long pts = type == B_PICTURE
                    ? Math.max(anchorPts + spacing, packet.dts() + frameTicks)
                    : Math.min(packet.dts(), packet.pts() - frameTicks);
            NumberedPacket coded = NumberedPacket.of(packet, standIn, number, 0, true);
            coded.packet().flags(0).pts(pts).dts(anchorPts);
            anchorPts = pts;
            made = Optional.of(coded);
        }
        if (type != B_PICTURE && packet.pts() != AV_NOPTS_VALUE) {
            spacing = anchorPts == AV_NOPTS_VALUE || lost ? spacing : packet.pts() - anchorPts;
            anchorPts = packet.pts();
        }
        if (type == P_PICTURE && !damaged) {
            standIn = Arrays.copyOfRange(head, start, find(head, SECOND_ROW_START_CODE, start));
        }
        afterLoss = damaged;
        dueDts = packet.dts() + Math.max(frameTicks, packet.duration());
        return made;
    }

    /** The length if there is none. */
    private static int find(byte[] bytes, int code, int from) {
        int at = from;
        while (at < bytes.length && GapMarks.startCodeAt(bytes, at) != code) {
            at++;
        }
        return at;
    }
}

package io.unspeck.filter.compression;

import io.unspeck.filter.motion.MotionField;
import io.unspeck.picture.Quantisation;
import io.unspeck.picture.Quantisation.CodecFamily;
import io.unspeck.picture.Quantisation.PictureType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the network is shown in order to restore one picture.
 *
 * @param picture what is to be restored
 * @param decoded the same picture as it was before {@code cleaning}
 * @param past the network's own result for the frame before
 * @param later the next frames, of which the network uses one or two
 */
public record NetworkInput(
        Yuv420 picture,
        Yuv420 decoded,
        Cleaning cleaning,
        CodecFacts coding,
        @Nullable OtherFrame past,
        List<OtherFrame> later) {
    /** How many numbers {@link #conditions} gives. */
    static final int CONDITIONS = 14;

    /** The quantiser step that the network takes as usual, in grey levels. */
    private static final double USUAL_STEP = 16;

    /** What has been done to the picture since it was decoded. */
    public enum Cleaning {
        NOTHING,
        GRAIN_REMOVED,
        /** The network has been over this frame and the later ones once already. */
        FIRST_PASS
    }

    /**
     * What is known of a picture's compression.
     *
     * @param olderGrid whether it shows the block grid of a codec other than its own
     * @param field whether it is one field of a frame, so that blocks have half their height
     */
    public record CodecFacts(Quantisation quantisation, boolean olderGrid, boolean field) {}

    /** Another frame, and where the blocks of the current one lie in it. */
    public record OtherFrame(Yuv420 picture, MotionField motion, Quantisation quantisation) {}

    /** The facts that hold for the whole picture, each as a number of about 1. */
    float[] conditions() {
        Quantisation own = coding.quantisation;
        return new float[] {
            flag(own.family() == CodecFamily.BLOCKY),
            flag(own.family() == CodecFamily.DEBLOCKED),
            own.isKnown() ? octaves(own.step(), USUAL_STEP) : 0,
            intraOrBidirectional(own),
            flag(coding.olderGrid),
            flag(coding.field),
            flag(cleaning == Cleaning.GRAIN_REMOVED),
            flag(cleaning == Cleaning.FIRST_PASS),
            flag(past == null),
            flag(later.isEmpty()),
            flag(later.size() < 2),
            later.isEmpty() ? 0 : intraOrBidirectional(later.get(0).quantisation),
            later.isEmpty() ? 0 : coarser(later.get(0).quantisation, own),
            later.size() < 2 ? 0 : coarser(later.get(1).quantisation, own)
        };
    }

    private static float flag(boolean set) {
        return set ? 1 : 0;
    }

    private static float intraOrBidirectional(Quantisation picture) {
        return flag(picture.type() == PictureType.INTRA) - flag(picture.type() == PictureType.BIDIRECTIONAL);
    }

    private static float coarser(Quantisation other, Quantisation own) {
        return other.isKnown() && own.isKnown() ? octaves(other.step(), own.step()) : 0;
    }

    /** The base-two logarithm of a ratio of steps, within the range that training has seen. */
    private static float octaves(double step, double reference) {
        return (float) Math.max(-3, Math.min(3, Math.log((step + 0.5) / (reference + 0.5)) / Math.log(2)));
    }
}

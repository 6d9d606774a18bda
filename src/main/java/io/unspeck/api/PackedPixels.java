package io.unspeck.api;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.media.GrabbedFormat;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.util.Set;
import org.bytedeco.javacv.Frame;

/** Moves the interleaved pixels of a JavaCV frame to planes and back. Alpha stays where it is. */
record PackedPixels(Frame frame) {
    private static final String TAKEN =
            "FrameDenoiser takes grey, BGR, RGB, BGRA and RGBA, interleaved, of 8 or 16 unsigned bits;"
                    + " grab as bgr24, or give planar YUV to Denoiser";

    /** Fails for a frame in a layout that would be misread. */
    static PackedPixels checked(Frame frame) {
        GrabbedFormat.of(frame.opaque).ifPresent(format -> {
            if (format.channels() != frame.imageChannels) {
                throw refusal(format.name() + (format.channels() > 0 ? " with padded rows" : ""));
            }
        });
        boolean depth = frame.imageDepth == Frame.DEPTH_UBYTE || frame.imageDepth == Frame.DEPTH_USHORT;
        if (!depth || frame.image.length != 1 || !Set.of(1, 3, 4).contains(frame.imageChannels)) {
            throw refusal(frame.imageChannels + " channels of " + Math.abs(frame.imageDepth)
                    + (depth ? "" : " signed or floating-point") + " bits in " + frame.image.length
                    + (frame.image.length == 1 ? " buffer" : " buffers"));
        }
        // The smallest chroma planes, those of 4:1:0, add an eighth. A buffer is padded by a row at most.
        long luma = (long) frame.imageStride * frame.imageHeight;
        if (frame.imageChannels == 1
                && frame.image[0].capacity() >= luma + Math.max(luma / 8, 2L * frame.imageStride)) {
            throw refusal("planar YUV, whose further planes follow the first in one buffer");
        }
        return new PackedPixels(frame);
    }

    private static UnspeckException refusal(String layout) {
        return UnspeckException.wrongCall("cannot clean a frame of " + layout + ": " + TAKEN);
    }

    private int colours() {
        return Math.min(3, frame.imageChannels);
    }

    private interface Move {
        void sample(int colour, int planar, int packed);
    }

    private void forEachSample(Move move) {
        for (int colour = 0; colour < colours(); colour++) {
            for (int y = 0; y < frame.imageHeight; y++) {
                for (int x = 0; x < frame.imageWidth; x++) {
                    move.sample(
                            colour, y * frame.imageWidth + x, y * frame.imageStride + x * frame.imageChannels + colour);
                }
            }
        }
    }

    PlanarImage unpack() {
        PlanarImage.Layout layout = colours() == 1 ? PlanarImage.Layout.GREY : PlanarImage.Layout.RGB;
        int area = frame.imageWidth * frame.imageHeight;
        if (frame.image[0] instanceof ByteBuffer bytes) {
            byte[][] planes = new byte[colours()][area];
            forEachSample((colour, planar, packed) -> planes[colour][planar] = bytes.get(packed));
            return PlanarImage.of(layout, frame.imageWidth, frame.imageHeight, planes);
        }
        ShortBuffer words = (ShortBuffer) frame.image[0];
        short[][] planes = new short[colours()][area];
        forEachSample((colour, planar, packed) -> planes[colour][planar] = words.get(packed));
        return PlanarImage.of(layout, frame.imageWidth, frame.imageHeight, 16, planes);
    }

    void pack(PlanarImage image) {
        if (frame.image[0] instanceof ByteBuffer bytes) {
            forEachSample((colour, planar, packed) -> bytes.put(packed, image.bytes(colour)[planar]));
        } else {
            ShortBuffer words = (ShortBuffer) frame.image[0];
            forEachSample((colour, planar, packed) -> words.put(packed, image.words(colour)[planar]));
        }
    }
}

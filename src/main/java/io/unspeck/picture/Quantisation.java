package io.unspeck.picture;

/**
 * What the decoder knows of how coarsely a picture was coded.
 *
 * @param step the mean quantiser step in 8-bit grey levels, on the scale of an orthonormal cosine transform
 */
public record Quantisation(CodecFamily family, double step, PictureType type) {
    /** For uncompressed and lossless video, and for pictures that no decoder made. */
    public static final Quantisation NONE = new Quantisation(CodecFamily.NONE, 0, PictureType.PREDICTED);

    /** Codecs by the marks that they leave. */
    public enum CodecFamily {
        NONE,
        /** Blocks of 8x8 pixels with nothing to hide their edges, as in MPEG-2, MPEG-4, DV and JPEG. */
        BLOCKY,
        /** Blocks of many sizes behind a deblocking filter, as in H.264, HEVC, VP9 and AV1. */
        DEBLOCKED
    }

    /** I, P and B. */
    public enum PictureType {
        INTRA,
        PREDICTED,
        BIDIRECTIONAL
    }

    public boolean isKnown() {
        return family != CodecFamily.NONE;
    }
}

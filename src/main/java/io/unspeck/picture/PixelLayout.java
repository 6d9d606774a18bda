package io.unspeck.picture;

/**
 * How a picture's samples are divided over planes: Y, U, V or R, G, B or one grey plane, then alpha if there is one.
 *
 * @param depth bits a sample, 8 to 16
 * @param chromaShiftX the colour planes are narrower by this power of two
 * @param chromaShiftY the colour planes are lower by this power of two
 */
public record PixelLayout(Family family, int depth, int chromaShiftX, int chromaShiftY, boolean alpha) {
    public static final PixelLayout GREY8 = new PixelLayout(Family.GREY, 8, 0, 0, false);
    public static final PixelLayout YUV420 = new PixelLayout(Family.YUV, 8, 1, 1, false);

    public enum Family {
        GREY,
        YUV,
        RGB
    }

    /** The planes that carry the picture, so not alpha. */
    public int colourPlanes() {
        return family == Family.GREY ? 1 : 3;
    }

    public int planes() {
        return colourPlanes() + (alpha ? 1 : 0);
    }

    /** The planes that carry detail: luminance, or all three of RGB. Quality is measured on these. */
    public int detailPlanes() {
        return family == Family.RGB ? 3 : 1;
    }

    public PixelLayout withDepth(int bits) {
        return new PixelLayout(family, bits, chromaShiftX, chromaShiftY, alpha);
    }

    public boolean isChroma(int plane) {
        return family == Family.YUV && (plane == 1 || plane == 2);
    }

    public String planeName(int plane) {
        return plane == colourPlanes() ? "a" : (family == Family.RGB ? "rgb" : "yuv").substring(plane, plane + 1);
    }

    @Override
    public String toString() {
        int across = 4 >> chromaShiftX;
        String kind = switch (family) {
            case GREY -> "grey";
            case RGB -> "RGB";
            case YUV -> "4:" + across + ":" + (chromaShiftY == 0 ? across : 0);
        };
        return depth + "-bit " + kind + (alpha ? " with alpha" : "");
    }
}

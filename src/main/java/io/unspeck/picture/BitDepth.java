package io.unspeck.picture;

/** Carries pictures to another number of bits a sample, with rounding and no dither. */
public final class BitDepth {
    /** The depth in which the filter hands out its results before they are rounded. */
    public static final int UNROUNDED = 16;

    private BitDepth() {}

    public static PictureFormat formatOf(PictureFormat format, int depth) {
        return new PictureFormat(
                format.width(), format.height(), format.layout().withDepth(depth));
    }

    /** Rounds a picture to the fewer bits of the target. */
    public static void round(Picture from, Picture to) {
        for (int p = 0; p < from.layout().planes(); p++) {
            scale(
                    from.plane(p),
                    (float) to.plane(p).valuesPerLevel() / from.plane(p).valuesPerLevel(),
                    to.plane(p));
        }
        to.setInterlaced(from.isInterlaced());
    }

    /**
     * Gives a picture the more bits of the target, and fills them from its {@link Picture#unrounded} samples if it has
     * those. Video levels are shifted, as ITU-R BT.709 has it; where white is the highest value, it stays the highest.
     */
    public static void deepen(Picture picture, boolean fullRange, Picture to) {
        PixelLayout layout = picture.layout();
        Picture unrounded = picture.unrounded();
        for (int p = 0; p < layout.planes(); p++) {
            Plane own = picture.plane(p);
            Plane source = unrounded == null ? own : unrounded.plane(p);
            Plane target = to.plane(p);
            boolean reachesPeak = p == layout.colourPlanes() || (fullRange && !layout.isChroma(p));
            float factor = reachesPeak
                    ? (float) target.peak() / own.peak()
                    : (float) target.valuesPerLevel() / own.valuesPerLevel();
            scale(source, factor * own.valuesPerLevel() / source.valuesPerLevel(), target);
        }
    }

    private static void scale(Plane from, float factor, Plane to) {
        int peak = to.peak();
        for (int y = 0; y < from.height(); y++) {
            for (int x = 0; x < from.width(); x++) {
                to.set(x, y, Math.min(peak, (int) (from.get(x, y) * factor + 0.5f)));
            }
        }
    }
}

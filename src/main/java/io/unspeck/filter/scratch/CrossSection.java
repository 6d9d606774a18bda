package io.unspeck.filter.scratch;

/** The share of the picture that a scratch covers, across its width: straight pieces between evenly spaced knots. */
final class CrossSection {
    /** Chosen, in pixels of a picture of the usual width: how far a scratch reaches from its middle, and the knots' spacing. */
    static final int REACH_PIXELS = 5;

    static final float KNOT_SPACING_PIXELS = 0.5f;
    static final int MIDDLE_KNOT = (int) (REACH_PIXELS / KNOT_SPACING_PIXELS);
    static final int KNOTS = 2 * MIDDLE_KNOT + 1;

    /** Chosen: the section ends where it falls below this share of its peak. */
    private static final float TAIL_SHARE = 0.03f;

    /** Chosen: an undershoot of this share of the peak, on both sides, is the ringing of a sharpened transfer. */
    private static final float RINGING_SHARE = 0.06f;

    private final float[] covers;

    /** @param fitted the cover at each knot; what cannot belong to a scratch is cut from it */
    CrossSection(float[] fitted) {
        covers = fitted;
        trim();
    }

    float at(float knot) {
        if (knot <= 0 || knot >= KNOTS - 1) {
            return 0;
        }
        int below = (int) knot;
        return covers[below] + (knot - below) * (covers[below + 1] - covers[below]);
    }

    /** How far from the middle the picture is clear, in pixels of a picture of the usual width. */
    float clearFrom() {
        int widest = 0;
        for (int knot = 0; knot < KNOTS; knot++) {
            widest = covers[knot] != 0 ? Math.max(widest, Math.abs(knot - MIDDLE_KNOT)) : widest;
        }
        return (widest + 1) * KNOT_SPACING_PIXELS;
    }

    /** A scratch falls off from its peak, and may ring once. What rises again further out is the picture, or another scratch. */
    private void trim() {
        int peak = MIDDLE_KNOT;
        for (int knot = MIDDLE_KNOT - 2; knot <= MIDDLE_KNOT + 2; knot++) {
            peak = covers[knot] > covers[peak] ? knot : peak;
        }
        covers[peak] = Math.max(0, covers[peak]);
        boolean rings = Math.max(lowest(0, peak), lowest(peak, KNOTS)) < -RINGING_SHARE * covers[peak];
        for (int outwards = -1; outwards <= 1; outwards += 2) {
            boolean ended = false;
            for (int knot = peak + outwards; knot >= 0 && knot < KNOTS; knot += outwards) {
                float inner = covers[knot - outwards];
                if (rings) {
                    ended |= inner < 0 && covers[knot] >= 0;
                    covers[knot] = ended ? 0 : inner < 0 ? covers[knot] : Math.min(covers[knot], inner);
                } else {
                    float held = Math.min(covers[knot], inner);
                    covers[knot] = held > TAIL_SHARE * covers[peak] ? held : 0;
                }
            }
        }
    }

    private float lowest(int fromKnot, int toKnot) {
        float lowest = 0;
        for (int knot = fromKnot; knot < toKnot; knot++) {
            lowest = Math.min(lowest, covers[knot]);
        }
        return lowest;
    }
}

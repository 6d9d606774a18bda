package io.unspeck.filter.auto;

import static io.unspeck.tile.Coding.level;

import io.unspeck.picture.Plane;
import io.unspeck.tile.Coding;

/** The touching pixels around a seed that differ from the aligned pictures as it does. */
final class Blotch {
    private static final int WIDEST = 28;
    private static final int SURROUND = 4;
    private static final int CENTRE = WIDEST + SURROUND;
    private static final int SIDE = 2 * CENTRE + 1;
    private static final float FAINTEST_EDGE = 5;

    /** As shares of the blotch's own contrast: how far the two other pictures, and its surroundings, may differ. */
    private static final float MOST_UNREST = 0.33f;

    private static final float MOST_AROUND = 0.22f;

    private final boolean[] inside = new boolean[SIDE * SIDE];
    private final int[] members = new int[SIDE * SIDE];
    private int count;
    private float contrast;

    /** Where the square of {@link #inside} lies in the picture, and the bounds of the blotch in the picture. */
    private int originX;

    private int originY;
    private int left;
    private int right;
    private int top;
    private int bottom;

    private static float excess(DustRemover.Evidence evidence, int x, int y) {
        return level(evidence.picture(), x, y) - level(evidence.fill(), x, y);
    }

    /** Returns false if it is too large for dirt. Its pixels will not be seeds again. */
    boolean grow(DustRemover.Evidence evidence, int seedX, int seedY) {
        for (int i = 0; i < count; i++) {
            inside[members[i]] = false;
        }
        originX = seedX - CENTRE;
        originY = seedY - CENTRE;
        left = right = seedX;
        top = bottom = seedY;
        count = 0;
        contrast = 0;
        float seed = excess(evidence, seedX, seedY);
        float edge = Math.max(FAINTEST_EDGE, 0.4f * Math.abs(seed));
        add(evidence, seedX, seedY);
        for (int next = 0; next < count && Math.max(right - left, bottom - top) < WIDEST; next++) {
            for (int k = 0; k < 9; k++) {
                int x = originX + members[next] % SIDE + k % 3 - 1;
                int y = originY + members[next] / SIDE + k / 3 - 1;
                boolean inPicture = x >= 0
                        && y >= 0
                        && x < evidence.picture().width()
                        && y < evidence.picture().height();
                if (inPicture && !holds(x, y) && Math.signum(seed) * excess(evidence, x, y) > edge) {
                    add(evidence, x, y);
                }
            }
        }
        return Math.max(right - left, bottom - top) < WIDEST;
    }

    private boolean holds(int x, int y) {
        return inside[(y - originY) * SIDE + x - originX];
    }

    private void add(DustRemover.Evidence evidence, int x, int y) {
        members[count] = (y - originY) * SIDE + x - originX;
        inside[members[count++]] = true;
        contrast += Math.abs(excess(evidence, x, y));
        left = Math.min(left, x);
        right = Math.max(right, x);
        top = Math.min(top, y);
        bottom = Math.max(bottom, y);
        Coding.setLevel(evidence.beyond(), x, y, 0);
    }

    boolean isDirt(DustRemover.Evidence evidence, float strength) {
        float unrest = 0;
        float around = 0;
        int all = 0;
        for (int y = Math.max(0, top - SURROUND);
                y < Math.min(evidence.picture().height(), bottom + SURROUND + 1);
                y++) {
            for (int x = Math.max(0, left - SURROUND);
                    x < Math.min(evidence.picture().width(), right + SURROUND + 1);
                    x++) {
                unrest += level(evidence.unrest(), x, y);
                around += holds(x, y) ? 0 : Math.abs(excess(evidence, x, y));
                all++;
            }
        }
        float allowed = contrast / count * (float) Math.sqrt(strength);
        return unrest < MOST_UNREST * allowed * all && around < MOST_AROUND * allowed * (all - count);
    }

    /** Dirt is out of focus, so the pixels that touch it are replaced too. */
    void fill(DustRemover.Evidence evidence) {
        for (int i = 0; i < count; i++) {
            for (int k = 0; k < 9; k++) {
                int x = Plane.mirror(
                        originX + members[i] % SIDE + k % 3 - 1,
                        evidence.picture().width());
                int y = Plane.mirror(
                        originY + members[i] / SIDE + k / 3 - 1,
                        evidence.picture().height());
                Coding.setLevel(evidence.picture(), x, y, level(evidence.fill(), x, y));
            }
        }
    }
}

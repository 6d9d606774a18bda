package io.unspeck.noise;

import io.unspeck.picture.Plane;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Measures grain in the flattest 8x8 blocks of a picture without impulses. Blocks are chosen by their horizontal and
 * vertical Haar coefficients and measured by their diagonal ones, so the choice does not bias the result.
 */
public final class GrainMeter {
    private static final int SIDE = 8;
    private static final int QUADS = SIDE * SIDE / 4;
    private static final int FIRST_BLOCKS = 2048;
    private static final int BLOCKS = 320;
    private static final int GLANCE_BLOCKS = 64;
    private static final double QUIET = 0.6;
    private static final double FLAT_SHARE = 0.1;
    /** Of a sum of sixteen squares. */
    private static final double MEDIAN_OVER_MEAN = 0.9587;

    private static final int LEAST_BLOCKS = 12;
    private static final int BAR_LEVEL = 32;
    private static final int STRUCK = 48;
    private static final long BAR = -1;
    private static final long CLIPPED = -2;

    private final long[] spared = new long[FIRST_BLOCKS];
    private final long[] struck = new long[FIRST_BLOCKS];
    private int sparedCount;
    private int struckCount;
    private int bars;
    private int looked;
    private long drawn;
    private boolean quiet;

    /**
     * Variances, in squared grey levels.
     *
     * @param spared in the blocks in which no impulse was repaired
     * @param struck in the others, where a codec may have spread the impulse over the block
     */
    public record Reading(double spared, double struck, double struckShare) {}

    /** @param noisy the same picture before its impulses were repaired */
    public Reading measure(Plane picture, Plane noisy) {
        // A picture that had no grain gets a glance first, because this is not shared among threads.
        Reading glance = quiet ? measure(picture, noisy, GLANCE_BLOCKS) : null;
        Reading reading = (glance != null && isQuiet(glance))
                ? glance
                : measure(picture, noisy, drawn == 0 ? FIRST_BLOCKS : BLOCKS);
        quiet = isQuiet(reading);
        return reading;
    }

    private static boolean isQuiet(Reading reading) {
        return Math.max(reading.spared, reading.struck) < QUIET;
    }

    private Reading measure(Plane picture, Plane noisy, int blocks) {
        sparedCount = 0;
        struckCount = 0;
        bars = 0;
        looked = 0;
        forSomeBlocks(picture, blocks, (x, y) -> {
            long block = describe(picture, null, x, y);
            bars += block == BAR ? 1 : 0;
            looked++;
            if (block >= 0 && !picture.equals(noisy) && isStruck(picture, noisy, x, y)) {
                struck[struckCount++] = block;
            } else if (block >= 0) {
                spared[sparedCount++] = block;
            }
        });
        // Where most of the picture is dark and flat, that is no bar, and what remains is stars or print.
        if (2 * bars > looked) {
            return new Reading(0, 0, 0);
        }
        double inSpared = variance(spared, sparedCount, FLAT_SHARE);
        double inStruck = variance(struck, struckCount, FLAT_SHARE);
        return new Reading(
                sparedCount < LEAST_BLOCKS && struckCount > sparedCount ? inStruck : inSpared,
                struckCount < LEAST_BLOCKS ? inSpared : inStruck,
                struckCount / Math.max(1.0, sparedCount + struckCount));
    }

    /** The variance that shows between two pictures. Fine texture that stands still is not in it. */
    public double measureChange(Plane picture, Plane other) {
        sparedCount = 0;
        forSomeBlocks(picture, BLOCKS, (x, y) -> {
            if (describe(picture, null, x, y) >= 0) {
                spared[sparedCount++] = describe(picture, other, x, y);
            }
        });
        return variance(spared, sparedCount, 4 * FLAT_SHARE) / 2;
    }

    private interface Visitor {
        void visit(int x, int y);
    }

    private void forSomeBlocks(Plane picture, int most, Visitor visitor) {
        int columns = picture.width() / SIDE;
        int all = columns * (picture.height() / SIDE);
        int count = Math.min(all, most);
        for (int i = 0; i < count; i++, drawn++) {
            int block = count == all ? i : (int) (all * (drawn * 0.6180339887498949 % 1));
            visitor.visit(block % columns * SIDE, block / columns * SIDE);
        }
    }

    /** Packs the energy that chooses a block above the one that is measured, unless it is a bar or clipped. */
    private static long describe(Plane picture, @Nullable Plane less, int left, int top) {
        long choosing = 0;
        long measured = 0;
        long highest = 0;
        int clipped = 0;
        int exact = 0;
        for (int y = top; y < top + SIDE; y += 2) {
            for (int x = left; x < left + SIDE; x += 2) {
                long a = picture.get(x, y);
                highest = Math.max(highest, a);
                clipped += a == 0 || a == picture.peak() ? 1 : 0;
                a -= less == null ? 0 : less.get(x, y);
                long b = (long) picture.get(x + 1, y) - (less == null ? 0 : less.get(x + 1, y));
                long c = (long) picture.get(x, y + 1) - (less == null ? 0 : less.get(x, y + 1));
                long d = (long) picture.get(x + 1, y + 1) - (less == null ? 0 : less.get(x + 1, y + 1));
                choosing += (a - d) * (a - d) + (b - c) * (b - c);
                measured += (a - b - c + d) * (a - b - c + d);
                exact += a - b == c - d ? 1 : 0;
            }
        }
        int shift = 2 * (picture.depth() - 8);
        boolean bar = highest / picture.grey() < BAR_LEVEL && choosing >> shift < 2 * QUADS;
        // An area that is all white is flat; only grain that is partly clipped reads too low.
        if (less == null && (bar || (clipped > 0 && choosing > 0))) {
            return bar ? BAR : CLIPPED;
        }
        // Grain leaves few coefficients at exactly nothing; print and drawings leave most.
        return choosing >> shift << 32 | (2 * exact > QUADS ? 0 : measured >> shift);
    }

    private static boolean isStruck(Plane picture, Plane noisy, int left, int top) {
        for (int k = 0; k < SIDE * SIDE; k++) {
            if (Math.abs(picture.get(left + k % SIDE, top + k / SIDE) - noisy.get(left + k % SIDE, top + k / SIDE))
                    > STRUCK * picture.grey()) {
                return true;
            }
        }
        return false;
    }

    private static double variance(long[] blocks, int count, double share) {
        if (count < LEAST_BLOCKS) {
            return 0;
        }
        Arrays.sort(blocks, 0, count);
        int flat = Math.max(LEAST_BLOCKS / 2, (int) (share * count));
        for (int i = 0; i < flat; i++) {
            blocks[i] = (int) blocks[i];
        }
        // The median, because a diagonal line passes for flat.
        Arrays.sort(blocks, 0, flat);
        return (blocks[(flat - 1) / 2] + blocks[flat / 2]) / (8 * QUADS * MEDIAN_OVER_MEAN);
    }
}

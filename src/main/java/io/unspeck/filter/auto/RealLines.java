package io.unspeck.filter.auto;

import io.unspeck.picture.Plane;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Recognises a line that other pictures have too. It looks at their inputs: their estimates may have lost it, and a
 * line that was once taken for a streak would then be taken for one for ever.
 */
record RealLines(Plane own, List<Plane> nearest, List<Neighbour> neighbours) {
    /** A real line ends where it did before; a streak that falls on another does not. */
    private static final int BEYOND_THE_ENDS = 6;

    /** The share of its contrast by which a run may differ from a line that moved, or from one that stands still. */
    private static final float ALIKE = 0.15f;

    private static final float STEADY = 0.3f;

    private static final int FAINT = 12;

    /** A line this long may move across the scene on its own, by so many rows. */
    private static final int LONG_LINE = 56;

    private static final int REACH = 8;

    /** @param contrast in grey levels; negative for a dark run */
    boolean holds(int start, int end, int row, float contrast) {
        int y = Plane.mirror(row, own.height());
        float size = Math.abs(contrast) * own.grey();
        // The stroke of a subtitle is the same in two other pictures, whatever moves around it.
        if (nearest.stream()
                        .filter(other -> difference(other, start, end, y, 0, 0) < STEADY * size * (end - start))
                        .count()
                >= 2) {
            return true;
        }
        int first = follow(start, y, -1, contrast);
        int last = follow(end - 1, y, 1, contrast);
        return neighbours.stream()
                .anyMatch(neighbour -> hasMovedTo(neighbour, first, last + 1, y, ALIKE * size * (last + 1 - first)));
    }

    /** A run that a tile cuts off goes on as far as it stands out from the rows two above and below. */
    private int follow(int x, int y, int step, float contrast) {
        int sign = contrast < 0 ? -1 : 1;
        int end = x;
        for (int next = x + step; next >= 0 && next < own.width(); next += step) {
            int beside = Math.max(sign * own.getMirrored(next, y - 2), sign * own.getMirrored(next, y + 2));
            if (sign * own.get(next, y) - beside < FAINT * own.grey()) {
                break;
            }
            end = next;
        }
        return end;
    }

    private boolean hasMovedTo(Neighbour neighbour, int start, int end, int y, float allowed) {
        Plane other = neighbour.shot().noisy;
        int from = start - BEYOND_THE_ENDS;
        int to = end + BEYOND_THE_ENDS;
        int middle = Math.max(0, (start + end) / 2);
        int right = Math.round(neighbour.motion().rightAt(middle, y));
        int down = (int) Math.floor(neighbour.motion().downAt(middle, y));
        int reach = end - start >= LONG_LINE ? REACH : 0;
        return IntStream.rangeClosed(down, down + 1)
                        .anyMatch(shift -> difference(other, from, to, y, right, shift) < allowed)
                || IntStream.rangeClosed(-reach, reach)
                        .anyMatch(shift -> difference(other, from, to, y, 0, shift) < allowed);
    }

    private int difference(Plane other, int from, int to, int y, int right, int down) {
        int sum = 0;
        for (int x = from; x < to; x++) {
            sum += Math.abs(own.getMirrored(x, y) - other.getMirrored(x + right, y + down));
        }
        return sum;
    }
}

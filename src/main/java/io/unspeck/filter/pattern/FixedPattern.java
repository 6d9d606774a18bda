package io.unspeck.filter.pattern;

import io.unspeck.filter.lasting.PictureArea;
import io.unspeck.filter.lasting.RowBuffers;
import io.unspeck.filter.pattern.StripeView.Direction;
import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;

/** The fixed pattern of one plane, as far as it has been learnt: offsets of its columns, its rows and its pixels. */
final class FixedPattern {
    /** Chosen: the stripes are learnt from every one of so many first frames, and then from one in four. */
    private static final int EAGER_FRAMES = 12;

    private final Workers workers;
    private final Map<Direction, StripeOffsets> stripes = new EnumMap<>(Direction.class);
    private final PixelOffsets pixels;
    private final FlatFieldOffsets flatField;
    private FloatPlane flatFieldOffsets;
    private final Plane corrected;
    private int framesLearnt;

    FixedPattern(Workers workers, Plane like) {
        this.workers = workers;
        this.pixels = new PixelOffsets(workers, like);
        this.flatField = new FlatFieldOffsets(workers, like);
        this.flatFieldOffsets = new FloatPlane(like.width(), like.height());
        this.corrected = like.blank();
    }

    /** @param followsOn whether the frame that was last given is the one before this, in the same shot */
    void learn(Plane plane, Set<Direction> directions, boolean followsOn) {
        PictureArea area = PictureArea.of(plane);
        for (Direction direction : directions) {
            if (framesLearnt < EAGER_FRAMES || framesLearnt % 4 == 0 || !stripes.containsKey(direction)) {
                int count = direction == Direction.COLUMNS ? plane.width() : plane.height();
                stripes.computeIfAbsent(direction, key -> new StripeOffsets(count))
                        .learn(new StripeView(plane, area, direction));
            }
        }
        framesLearnt++;
        subtract(plane, corrected, 1, 0);
        pixels.learn(corrected, area, followsOn);
        flatField.add(plane);
        if (framesLearnt == 2 || framesLearnt % (framesLearnt <= 2 * EAGER_FRAMES ? 4 : EAGER_FRAMES) == 0) {
            flatFieldOffsets =
                    flatField.remaining(stripeOffsets(), pixels.offsets().times(pixels.confirmed()), area);
        }
    }

    boolean has(Direction direction) {
        return stripes.containsKey(direction);
    }

    private FloatPlane stripeOffsets() {
        FloatPlane offsets = flatFieldOffsets.blank();
        stripes.forEach((direction, learnt) -> {
            for (int y = 0, i = 0; y < offsets.height(); y++) {
                for (int x = 0; x < offsets.width(); x++, i++) {
                    offsets.values()[i] += learnt.offsets()[direction == Direction.COLUMNS ? x : y];
                }
            }
        });
        return offsets;
    }

    void subtract(Plane source, Plane target, float share) {
        subtract(source, target, share, share);
    }

    private void subtract(Plane source, Plane target, float share, float flatFieldShare) {
        PictureArea area = PictureArea.of(source);
        StripeOffsets columns = stripes.get(Direction.COLUMNS);
        StripeOffsets lines = stripes.get(Direction.ROWS);
        float[] ones = new float[source.width()];
        Arrays.fill(ones, 1);
        int left = area.left();
        RowBuffers.rewrite(workers, source, target, (rows, y, row) -> {
            if (!area.hasRow(y)) {
                return;
            }
            float[] before = rows.spare(1, source.width());
            System.arraycopy(row, 0, before, 0, source.width());
            rows.kernels()
                    .addScaled(
                            pixels.offsets().values(),
                            y * source.width() + left,
                            -share * pixels.confirmed(),
                            row,
                            left,
                            area.right());
            rows.kernels()
                    .addScaled(
                            flatFieldOffsets.values(),
                            y * source.width() + left,
                            -flatFieldShare,
                            row,
                            left,
                            area.right());
            if (columns != null) {
                rows.kernels().addScaled(columns.offsets(), left, -share, row, left, area.right());
            }
            if (lines != null) {
                rows.kernels().addScaled(ones, left, -share * lines.offsets()[y], row, left, area.right());
            }
            mendClipped(before, row, area, (float) source.peak() / source.valuesPerLevel());
        });
    }

    /** A clipped pixel has lost its offset, so taking that out would print the stripes on it. Its neighbours bound it. */
    private static void mendClipped(float[] before, float[] row, PictureArea area, float white) {
        for (int x = area.left() + 1; x < area.right() - 1; x++) {
            if (before[x] >= white) {
                row[x] = Math.max(row[x], (row[x - 1] + row[x + 1]) / 2);
            } else if (before[x] <= 0) {
                row[x] = Math.min(row[x], (row[x - 1] + row[x + 1]) / 2);
            }
        }
    }
}

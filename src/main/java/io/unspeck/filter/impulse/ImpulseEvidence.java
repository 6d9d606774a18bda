package io.unspeck.filter.impulse;

import io.unspeck.diagnosis.FadingSums;
import io.unspeck.diagnosis.QuadratCounts;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.GoldenSequence;
import io.unspeck.picture.Plane;
import io.unspeck.picture.VisibleArea;
import java.util.Arrays;
import java.util.List;

/**
 * What the recent frames of one shot say about impulses in a plane. Stars, sparks and print have dots too, so it counts
 * what tells them apart: whether other frames account for a dot, its shape, and whether dots depend on the scene.
 */
final class ImpulseEvidence {
    /** Chosen: the evidence of a frame fades by this factor with each later one. */
    private static final double FADE_PER_FRAME = 0.85;

    /** Measured: exact impulses spill nothing into their neighbours on average, and the sharpest snow twice this share. */
    private static final double SMEARED_SPILL = 0.1;

    /** Chosen: the scene around a dot is sampled so far away, and compared with that at so many other places. */
    private static final int RING_RADIUS_PIXELS = 3;

    private static final int PLACES_TO_COMPARE = 24;

    private enum Count {
        FRAMES,
        FRAMES_WITH_NEW_DOTS,
        MEGAPIXELS,
        OTHER_PICTURES,
        DOTS,
        MOVING_DOTS,
        CANDIDATES,
        MOVING_CANDIDATES,
        DENSITY,
        PEAK_DENSITY,
        SIGMA,
        // The rest are of the few moving dots that are tested in each frame.
        TESTED,
        UNEXPLAINED,
        ABSENT,
        UNLIKE_A_STAR,
        ALONE,
        SMEARED,
        SHARP_ON_A_LIT_SCENE,
        BRIGHT,
        LOG_CONTRAST,
        EXTRA_CHANGE,
        EXTRA_TEXTURE
    }

    private final FadingSums<Count> sums = new FadingSums<>(Count.class);
    private final QuadratCounts places;
    private long placesDrawn;

    ImpulseEvidence(Plane like) {
        places = new QuadratCounts(like.width(), like.height(), Tile.WIDTH / 3, Tile.HEIGHT);
    }

    /**
     * @param moving the outliers that the pictures around do not have in the same place
     * @param around the nearest pictures of the same shot, two at most
     */
    void add(
            OutlierSearch.Result found,
            OutlierSearch.Result moving,
            ImpulseMeter.Measurement measurement,
            Plane plane,
            List<Plane> around,
            VisibleArea visible) {
        double area = Math.max(1, plane.area() * visible.share());
        sums.fade(FADE_PER_FRAME);
        places.fade(FADE_PER_FRAME);
        sums.add(Count.FRAMES, 1);
        sums.add(Count.MEGAPIXELS, area / 1e6);
        sums.add(Count.OTHER_PICTURES, around.size());
        sums.add(Count.DOTS, found.dots().count());
        sums.add(Count.MOVING_DOTS, moving.dots().count());
        sums.add(Count.CANDIDATES, found.candidates().count());
        sums.add(Count.MOVING_CANDIDATES, moving.candidates().count());
        sums.add(Count.DENSITY, measurement.density());
        sums.add(Count.PEAK_DENSITY, measurement.peaks().density());
        sums.add(Count.SIGMA, measurement.sigma());
        if (!moving.dots().examples().isEmpty()) {
            places.addSearch(0, 0, plane.width(), plane.height(), visible);
            moving.dots().examples().forEach(dot -> places.addMark(dot.x(), dot.y()));
            test(moving.dots().few().examples(), plane, around);
        }
    }

    private void test(List<Outlier> dots, Plane plane, List<Plane> around) {
        double usualChange = 0;
        double usualTexture = 0;
        for (int n = 0; n < PLACES_TO_COMPARE; n++) {
            int x = GoldenSequence.place(placesDrawn++, plane.width());
            int y = (2 * n + 1) * plane.height() / (2 * PLACES_TO_COMPARE);
            usualChange += changeAround(x, y, plane, around) / PLACES_TO_COMPARE;
            usualTexture += textureAround(x, y, plane) / PLACES_TO_COMPARE;
        }
        boolean anyNew = false;
        for (Outlier dot : dots) {
            boolean unexplained =
                    !around.isEmpty() && around.stream().allMatch(other -> dot.isUnexplainedBy(other, plane));
            anyNew |= unexplained;
            sums.add(Count.TESTED, 1);
            count(Count.UNEXPLAINED, unexplained);
            count(Count.ABSENT, unexplained && around.stream().allMatch(dot::isAbsentFrom));
            count(Count.UNLIKE_A_STAR, dot.isUnlikeAStar());
            count(Count.ALONE, dot.alone());
            boolean smeared = dot.spillIn(plane) > SMEARED_SPILL;
            count(Count.SMEARED, smeared);
            count(Count.SHARP_ON_A_LIT_SCENE, !smeared && !dot.isOnNightSky());
            count(Count.BRIGHT, dot.contrast() > 0);
            sums.add(Count.LOG_CONTRAST, Math.log1p(Math.abs(dot.contrast())));
            sums.add(Count.EXTRA_CHANGE, changeAround(dot.x(), dot.y(), plane, around) - usualChange);
            sums.add(Count.EXTRA_TEXTURE, textureAround(dot.x(), dot.y(), plane) - usualTexture);
        }
        count(Count.FRAMES_WITH_NEW_DOTS, anyNew);
    }

    private void count(Count count, boolean holds) {
        sums.add(count, holds ? 1 : 0);
    }

    /** The logarithm of how much the scene around a place changes between frames. */
    private static double changeAround(int x, int y, Plane plane, List<Plane> around) {
        int[] own = ring(x, y, plane);
        double change = 0;
        for (Plane other : around) {
            int[] others = ring(x, y, other);
            for (int n = 0; n < own.length; n++) {
                change += Math.abs(own[n] - others[n]) / (double) (own.length * around.size());
            }
        }
        return Math.log1p(change);
    }

    /** The logarithm of the range of levels around a place. */
    private static double textureAround(int x, int y, Plane plane) {
        int[] levels = ring(x, y, plane);
        Arrays.sort(levels);
        return Math.log1p(levels[levels.length - 1] - levels[0]);
    }

    private static int[] ring(int x, int y, Plane plane) {
        int[] levels = new int[8];
        for (int n = 0; n < levels.length; n++) {
            int k = n < 4 ? n : n + 1;
            levels[n] = plane.getMirrored(x + (k % 3 - 1) * RING_RADIUS_PIXELS, y + (k / 3 - 1) * RING_RADIUS_PIXELS)
                    / plane.valuesPerLevel();
        }
        return levels;
    }

    /** How many of the tested dots are single pixels on a lit scene, which no lens could have made. */
    double dotsSharperThanALens() {
        return sums.get(Count.SHARP_ON_A_LIT_SCENE);
    }

    /** How many dots that do not stay in place the shot's recent frames had on average. */
    double usualMovingDots() {
        return sums.ratio(Count.MOVING_DOTS, Count.FRAMES);
    }

    /** Whether there is anything to weigh: a dot, or so many impulses that they touch. */
    boolean hasOutliers() {
        return sums.get(Count.TESTED) >= 0.5 || sums.ratio(Count.DENSITY, Count.FRAMES) > ImpulseDetector.DENSE_SHARE;
    }

    /** What the fitted model takes. A change here needs a new fit. */
    double[] features() {
        return new double[] {
            sums.ratio(Count.OTHER_PICTURES, Count.FRAMES),
            Math.log1p(sums.ratio(Count.MOVING_DOTS, Count.MEGAPIXELS)),
            Math.log1p(sums.ratio(Count.MOVING_CANDIDATES, Count.MEGAPIXELS)),
            sums.ratio(Count.MOVING_DOTS, Count.DOTS),
            sums.ratio(Count.MOVING_CANDIDATES, Count.CANDIDATES),
            Math.log1p(1e3 * sums.ratio(Count.DENSITY, Count.FRAMES)),
            Math.log1p(1e3 * sums.ratio(Count.PEAK_DENSITY, Count.FRAMES)),
            Math.log1p(sums.ratio(Count.SIGMA, Count.FRAMES)),
            sums.log(Count.TESTED),
            sums.log(Count.UNEXPLAINED),
            sums.log(Count.ABSENT),
            sums.log(Count.UNLIKE_A_STAR),
            sums.ratio(Count.FRAMES_WITH_NEW_DOTS, Count.FRAMES),
            sums.ratio(Count.UNEXPLAINED, Count.TESTED),
            sums.ratio(Count.ABSENT, Count.TESTED),
            sums.ratio(Count.UNLIKE_A_STAR, Count.TESTED),
            sums.ratio(Count.ALONE, Count.TESTED),
            sums.ratio(Count.SMEARED, Count.TESTED),
            sums.ratio(Count.BRIGHT, Count.TESTED),
            sums.ratio(Count.LOG_CONTRAST, Count.TESTED),
            sums.ratio(Count.EXTRA_CHANGE, Count.TESTED),
            sums.ratio(Count.EXTRA_TEXTURE, Count.TESTED),
            places.logDispersion()
        };
    }
}

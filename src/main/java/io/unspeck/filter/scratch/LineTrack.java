package io.unspeck.filter.scratch;

import static io.unspeck.filter.scratch.BandProfiles.BANDS;

import io.unspeck.filter.lasting.RobustStats;
import io.unspeck.filter.scratch.BandProfiles.Cuts;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * One line, followed from frame to frame, with the signs that tell a scratch from a pole. A scratch slips against the
 * scene, wanders to and fro, and shimmers: each frame is another piece of film, so its depth changes along its length.
 */
final class LineTrack {
    /** Chosen, in pixels of a picture of the usual width: the slip that errors in the motion do not add up to. */
    private static final float LEAST_SLIP = 1;

    /** Chosen: the scene's motion beside a line may be off by this share. */
    private static final float MOTION_ERROR_SHARE = 0.1f;

    /** Chosen: the change of depth along a line, as a share of the depth, from which it shimmers. */
    private static final float LEAST_SHIMMER = 0.1f;

    /** Chosen, in pixels of a picture of the usual width: the widest pole that passes for a thin line. */
    private static final float POLE_WIDTH = 3;

    /** In the same pixels: as far as the tracker lets a line step. */
    private static final float HOP_REACH = 2.5f;

    /** In the same pixels: how far from a line the picture is free of it. */
    private static final int BESIDE_PIXELS = 7;

    /** Depths are compared with those so many sightings ago. */
    private static final int SHIMMER_LAG = 3;

    /** Chosen: the signs fade by this factor in each frame, so that a long shot's errors do not add up. */
    static final float MEMORY = 0.97f;

    private static final float BLACK_LEVEL = 16;

    /** Chosen: a line that is not full height counts only from this contrast. */
    private static final float STRONG_LEVELS = 20;

    /** Chosen: the signs of a line with less contrast are mostly grain. */
    private static final float FAINT_LEVELS = 6;

    private final int scale;
    private final boolean appeared;
    private final Tremor tremor = new Tremor();
    private final Deque<Depths> history = new ArrayDeque<>();
    private final Excursion inFrame = new Excursion();
    private final Excursion inScene = new Excursion();
    private UprightLine line;
    private int sightings;
    private int fullHeightSightings;
    private int framesMissed;
    private float sceneTravel;
    private float roughnessSum;
    private float roughnessWeight;
    private float shimmerSum;
    private float shimmerWeight;

    /** Cuts across the line, and across the picture beside it, where they change only with the scene and the grain. */
    private record Depths(UprightLine line, Cuts own, Cuts left, Cuts right) {}

    /** How far a position has gone to the right from its leftmost point, and to the left from its rightmost. */
    private static final class Excursion {
        float fromLeftmost;
        float fromRightmost;
        float farthestRight;
        float farthestLeft;

        void move(float step) {
            fromLeftmost = Math.max(0, MEMORY * fromLeftmost + step);
            fromRightmost = Math.max(0, MEMORY * fromRightmost - step);
            farthestRight = Math.max(MEMORY * farthestRight, fromLeftmost);
            farthestLeft = Math.max(MEMORY * farthestLeft, fromRightmost);
        }

        float towards(int direction) {
            return direction > 0 ? fromLeftmost : fromRightmost;
        }

        float oneWay() {
            return Math.max(farthestLeft, farthestRight);
        }

        float bothWays() {
            return Math.min(farthestLeft, farthestRight);
        }
    }

    /** @param appeared whether the line has come from nowhere, with its surroundings unchanged */
    LineTrack(UprightLine line, BandProfiles profiles, boolean appeared) {
        this.appeared = appeared;
        this.scale = profiles.scale;
        this.line = line;
        sight(line, profiles);
    }

    UprightLine line() {
        return line;
    }

    /** @return how far the line has moved to the right since it was last seen */
    float sight(UprightLine next, BandProfiles profiles) {
        float step = next.x() - line.x();
        line = next;
        sightings++;
        roughnessSum = MEMORY * roughnessSum + next.roughness();
        roughnessWeight = MEMORY * roughnessWeight + 1;
        fullHeightSightings += next.isFullHeight() ? 1 : 0;
        framesMissed = 0;
        inFrame.move(step);

        int aside = BESIDE_PIXELS * scale;
        Depths now = new Depths(next, profiles.cuts(next, 0), profiles.cuts(next, -aside), profiles.cuts(next, aside));
        if (!history.isEmpty()) {
            shimmerSum = MEMORY * shimmerSum + history.size() * shimmerBetween(history.element(), now, profiles);
            shimmerWeight = MEMORY * shimmerWeight + history.size();
        }
        history.add(now);
        if (history.size() > SHIMMER_LAG) {
            history.remove();
        }
        return step;
    }

    /** The change of a line's depth that neither flicker nor its surroundings account for, as a share of the depth. */
    private float shimmerBetween(Depths before, Depths now, BandProfiles profiles) {
        float depthBefore = Math.max(1, Math.abs(RobustStats.median(before.own.areas())));
        float depth = Math.max(1, Math.abs(RobustStats.median(now.own.areas())));
        float light = Math.max(1, RobustStats.median(now.own.sides()) - BLACK_LEVEL)
                / Math.max(1, RobustStats.median(before.own.sides()) - BLACK_LEVEL);
        float flicker = RobustStats.clamp(depth / depthBefore, Math.min(1, light), Math.max(1, light));
        // A thin line of the scene changes its depth as it moves between the pixels, so only one that stays is held to
        // that.
        boolean stayed = Math.abs(now.line.x() - before.line.x()) < scale;
        float own = typicalChange(before.own, now.own, stayed ? flicker : depth / depthBefore);
        // The track may have hopped to the next ridge of a moulding. The old one is then still nearby, as it was.
        for (float offset = -HOP_REACH; offset <= HOP_REACH; offset += 0.5f) {
            Cuts near = profiles.cuts(before.line, now.line.x() - before.line.x() + offset * scale);
            float change = typicalChange(before.own, near, 1);
            own = change < own / 3 ? change : own;
        }
        float beside = Math.min(typicalChange(before.left, now.left, 1), typicalChange(before.right, now.right, 1));
        return Math.min(1, Math.max(0, own - beside) / depth);
    }

    private float typicalChange(Cuts before, Cuts now, float gain) {
        float[] changes = new float[BANDS];
        for (int band = 0; band < BANDS; band++) {
            float change = now.areas()[band] - gain * before.areas()[band];
            // A pole stands out less when something of its own shade passes behind it.
            float byBackground = POLE_WIDTH * scale * (before.sides()[band] - now.sides()[band]);
            changes[band] =
                    Math.abs(change - RobustStats.clamp(change, Math.min(0, byBackground), Math.max(0, byBackground)));
        }
        return RobustStats.median(changes);
    }

    /** Notes the line's last step, and those of the scene on its two sides. Only what neither side accounts for is slip. */
    void compareWithScene(float step, float leftStep, float rightStep) {
        tremor.add(sightings, step / scale, leftStep / scale, rightStep / scale);
        inScene.move(step - RobustStats.clamp(step, Math.min(leftStep, rightStep), Math.max(leftStep, rightStep)));
        sceneTravel = MEMORY * sceneTravel + Math.max(Math.abs(leftStep), Math.abs(rightStep));
    }

    void miss() {
        framesMissed++;
    }

    int framesMissed() {
        return framesMissed;
    }

    int sightings() {
        return sightings;
    }

    /** Whether it has mostly run from the top to the bottom. */
    boolean isFullHeight() {
        return 2 * fullHeightSightings > sightings;
    }

    /** Whether it stands out enough for its behaviour to count as evidence. */
    boolean isConspicuous() {
        return isStraight() && line.contrast() >= (isFullHeight() ? FAINT_LEVELS : STRONG_LEVELS);
    }

    /** Chance alignments of grain or foliage are not. */
    boolean isStraight() {
        return roughnessSum <= UprightLine.MOST_ROUGHNESS_PIXELS * roughnessWeight;
    }

    boolean isBeside(LineTrack other) {
        return Math.abs(line.x() - other.line.x()) <= BESIDE_PIXELS * scale;
    }

    boolean isStrong() {
        return line.contrast() >= STRONG_LEVELS;
    }

    boolean appeared() {
        return appeared;
    }

    /** Whether it jerks from frame to frame as the scene does not. */
    boolean trembles() {
        return tremor.timesErrors(line.contrast()) > 1;
    }

    /** Whether it has shown half of any sign. That is no evidence, but is enough in a shot that is known to be scratched. */
    boolean isSuspect() {
        return tremor.timesErrors(line.contrast()) > 0.5f
                || inScene.oneWay() >= (LEAST_SLIP * scale + leastSlip()) / 2
                || (sightings > 2 && shimmerSum >= LEAST_SHIMMER / 2 * shimmerWeight);
    }

    /** A mast on the camera, a border and a sensor's column do not. */
    boolean movesInFrame() {
        return inFrame.oneWay() >= LEAST_SLIP * scale / 2;
    }

    boolean slips() {
        return inScene.oneWay() >= leastSlip();
    }

    /** Whether it is on its way to the right (1) or the left (-1), both in the frame and against the scene. */
    boolean drifts(int direction) {
        return inFrame.towards(direction) >= LEAST_SLIP * scale && inScene.towards(direction) >= leastSlip();
    }

    /** To and fro, both in the frame and against the scene. A pole that is near, or fixed to the camera, only slips. */
    boolean wanders() {
        return inScene.bothWays() >= leastSlip() && inFrame.bothWays() >= LEAST_SLIP * scale;
    }

    private float leastSlip() {
        return LEAST_SLIP * scale + MOTION_ERROR_SHARE * sceneTravel;
    }

    /** Whether it is plainly part of the scene, and not just unproven. */
    boolean isSteady() {
        return !appeared && !isSuspect();
    }

    boolean shimmers() {
        return sightings > 2 && shimmerSum >= LEAST_SHIMMER * shimmerWeight;
    }
}

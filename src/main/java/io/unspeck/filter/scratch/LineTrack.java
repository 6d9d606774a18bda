package io.unspeck.filter.scratch;

import io.unspeck.filter.lasting.RobustStats;

/**
 * One line, followed from frame to frame, with the signs that tell a scratch from a pole. A scratch slips against the
 * scene, wanders to and fro, has a {@link Tremor} and a {@link Shimmer}, and may appear from nowhere.
 */
final class LineTrack {
    /** Chosen, in pixels of a picture of the usual width: the slip that errors in the motion do not add up to. */
    private static final float LEAST_SLIP_PIXELS = 1;

    /** Chosen: the scene's motion beside a line may be off by this share. */
    private static final float MOTION_ERROR_SHARE = 0.1f;

    /** Chosen: the change of depth along a line, as a share of the depth, from which it shimmers. */
    private static final float LEAST_SHIMMER_SHARE = 0.1f;

    /** Chosen, in pixels of a picture of the usual width: how far from a line the picture is free of it. */
    static final int BESIDE_PIXELS = 7;

    /** Chosen: the sides are read so far from a line, and differ if by so many grey levels and this share of its contrast. */
    private static final int SIDE_PIXELS = 4;

    private static final float LEAST_EDGE_LEVELS = 10;
    private static final float EDGE_SHARE = 0.25f;

    /** Chosen: the signs fade by this factor in each frame, so that a long shot's errors do not add up. */
    static final float MEMORY = 0.97f;

    /** Chosen: a line that is not full height counts only from this contrast. */
    private static final float STRONG_LEVELS = 20;

    /** Chosen: the signs of a line with less contrast are mostly grain. */
    private static final float FAINT_LEVELS = 6;

    private final int scale;
    private final boolean appeared;
    private final Tremor tremor = new Tremor();
    private final Shimmer shimmer;
    private final Excursion inFrame = new Excursion();
    private final Excursion inScene = new Excursion();
    private UprightLine line;
    private int sightings;
    private long bandSum;
    private int fullHeightSightings;
    private int framesMissed;
    private float sceneTravel;
    private float sideStepSum;
    private float roughnessSum;
    private float fadingSightings;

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
        this.shimmer = new Shimmer(scale);
        this.line = line;
        update(line, profiles);
    }

    UprightLine line() {
        return line;
    }

    /** @return how far the line has moved to the right since it was last seen */
    float update(UprightLine next, BandProfiles profiles) {
        float step = next.x() - line.x();
        line = next;
        sightings++;
        sideStepSum = MEMORY * sideStepSum + profiles.stepAcross(next, SIDE_PIXELS * scale);
        bandSum += next.bandCount();
        roughnessSum = MEMORY * roughnessSum + next.roughness();
        fadingSightings = MEMORY * fadingSightings + 1;
        fullHeightSightings += next.isFullHeight() ? 1 : 0;
        framesMissed = 0;
        inFrame.move(step);

        shimmer.add(next, profiles);
        return step;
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
        return isStraight() && !isShort() && line.contrast() >= (isFullHeight() ? FAINT_LEVELS : STRONG_LEVELS);
    }

    /** Whether it is as straight as a scratch. Chance alignments of grain or foliage are not. */
    boolean isStraight() {
        return roughnessSum <= UprightLine.MOST_ROUGHNESS_PIXELS * fadingSightings;
    }

    boolean isBeside(LineTrack other) {
        return Math.abs(line.x() - other.line.x()) <= BESIDE_PIXELS * scale;
    }

    boolean isShort() {
        return bandSum < (long) UprightLine.LEAST_LONG_BANDS * sightings;
    }

    /** Whether one side is always darker than the other, as beside the highlight on a pillar. A scratch has no such company. */
    boolean keepsToAnEdge() {
        return Math.abs(sideStepSum) > Math.max(LEAST_EDGE_LEVELS, EDGE_SHARE * line.contrast()) * fadingSightings;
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
                || inScene.oneWay() >= (LEAST_SLIP_PIXELS * scale + leastSlip()) / 2
                || shimmer.share() >= LEAST_SHIMMER_SHARE / 2;
    }

    /** Whether it has moved at all. A mast on the camera, a border and a sensor's column do not. */
    boolean movesInFrame() {
        return inFrame.oneWay() >= LEAST_SLIP_PIXELS * scale / 2;
    }

    boolean slips() {
        return inScene.oneWay() >= leastSlip();
    }

    /** Whether it is on its way to the right (1) or the left (-1), both in the frame and against the scene. */
    boolean drifts(int direction) {
        return inFrame.towards(direction) >= LEAST_SLIP_PIXELS * scale && inScene.towards(direction) >= leastSlip();
    }

    /** Whether it goes to and fro, both in the frame and against the scene. A pole that is near, or fixed to the camera, only slips. */
    boolean wanders() {
        return inScene.bothWays() >= leastSlip() && inFrame.bothWays() >= LEAST_SLIP_PIXELS * scale;
    }

    private float leastSlip() {
        return LEAST_SLIP_PIXELS * scale + MOTION_ERROR_SHARE * sceneTravel;
    }

    /** Whether it is plainly part of the scene, and not just unproven. */
    boolean isSteady() {
        return !appeared && !isSuspect();
    }

    boolean shimmers() {
        return shimmer.share() >= LEAST_SHIMMER_SHARE;
    }
}

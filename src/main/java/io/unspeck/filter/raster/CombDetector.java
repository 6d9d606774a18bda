package io.unspeck.filter.raster;

import io.unspeck.api.model.FieldOrder;
import io.unspeck.picture.GoldenSequence;
import io.unspeck.picture.Plane;

/**
 * Finds interlace by field matching. Each field is woven with the other field of its own frame and with that of the frame
 * before, and the combing of the three weaves is compared. In progressive video the two weaves across frames comb alike,
 * and more than the frame itself. In interlaced video one of them spans a single field period, as the frame does, and the
 * other spans three. Fine horizontal detail and noise comb all three alike, so they say nothing.
 *
 * <p>Interlace is reported only once it shows as teeth. Where the scene moves by less than a pixel between fields, whole
 * frames have twice the rows to compare and clean better.
 */
public final class CombDetector {
    /** Chosen: each picture is sampled at so many spots, each so many pixels wide and so many rows high. */
    private static final int SPOTS = 768;

    private static final int SPOT_WIDTH = 6;
    private static final int SPOT_ROWS = 4;

    /** Chosen: the evidence of a frame fades by this factor with each later one. */
    private static final double FADE_PER_FRAME = 0.9;

    /** Chosen: a difference counts from this many standard errors, which chance reaches in under one in a million tries. */
    private static final double SIGNIFICANT_STANDARD_ERRORS = 5;

    /** Chosen: one frame counts for at most this many standard errors, so that a cut does not outvote its shots. */
    private static final double MOST_STANDARD_ERRORS_PER_FRAME = 8;

    /** Chosen: a difference of less than this share of the combing is a codec's doing. */
    private static final double LEAST_DIFFERENCE_SHARE = 0.03;

    /** Derived: pulldown repeats a field in two frames of five, and interlaced video in none. */
    private static final double REPEATING_SHARE = 0.15;

    /** Chosen: a field that changes by less than this share of what the other does is a repeat. */
    private static final double REPEATED_CHANGE_SHARE = 0.7;

    /** Chosen: a spot shows teeth if its rows go up and down by more than so many grey levels. */
    private static final int TEETH_LEVELS = 16;

    /** Chosen: fields are worth taking apart once this share of the spots shows teeth, and so many more, for chance. */
    private static final double LEAST_SHARE_WITH_TEETH = 0.002;

    private static final int SPOTS_WITH_TEETH_BY_CHANCE = 3;

    /** Chosen: after so many frames with no teeth, one pair of frames in so many is sampled. */
    private static final int CALM_FRAMES_BEFORE_RESTING = 25;

    private static final int FRAMES_A_PAIR_IF_CALM = 8;

    private int[] rows = new int[SPOTS * SPOT_ROWS];
    private final int[] leftHalves = new int[SPOTS * SPOT_ROWS];
    private int[] earlierRows = new int[SPOTS * SPOT_ROWS];
    private final Combing pooled = new Combing();
    private boolean started;
    private long calmFrames;
    private double frames;
    private double framesWithARepeat;
    private double spotsWithExcessTeeth;
    private FieldOrder lastFramesOrder = FieldOrder.AUTO;
    private ScanType scan = ScanType.UNKNOWN;

    /** Sums of combing over spots, and the variances of the two differences that are tested. */
    private static final class Combing {
        double withinFrames;
        double earlierBottom;
        double earlierTop;
        double orderVariance;
        double motionVariance;

        void addSpot(double within, double withEarlierBottom, double withEarlierTop) {
            withinFrames += within;
            earlierBottom += withEarlierBottom;
            earlierTop += withEarlierTop;
            double order = withEarlierBottom - withEarlierTop;
            double motion = (withEarlierBottom + withEarlierTop) / 2 - within;
            orderVariance += order * order;
            motionVariance += motion * motion;
        }

        void fadeAndAdd(Combing frame) {
            double error = Math.sqrt(Math.max(frame.orderVariance, frame.motionVariance));
            double excess = Math.max(frame.earlierBottom, frame.earlierTop) - frame.withinFrames;
            double weight = 1 / Math.max(error, excess / MOST_STANDARD_ERRORS_PER_FRAME);
            withinFrames = FADE_PER_FRAME * withinFrames + weight * frame.withinFrames;
            earlierBottom = FADE_PER_FRAME * earlierBottom + weight * frame.earlierBottom;
            earlierTop = FADE_PER_FRAME * earlierTop + weight * frame.earlierTop;
            orderVariance = FADE_PER_FRAME * FADE_PER_FRAME * orderVariance + weight * weight * frame.orderVariance;
            motionVariance = FADE_PER_FRAME * FADE_PER_FRAME * motionVariance + weight * weight * frame.motionVariance;
        }

        FieldOrder order() {
            return earlierBottom < earlierTop ? FieldOrder.TFF : FieldOrder.BFF;
        }

        boolean isSignificant(double difference, double variance) {
            return difference > SIGNIFICANT_STANDARD_ERRORS * Math.sqrt(variance)
                    && difference > LEAST_DIFFERENCE_SHARE * withinFrames;
        }
    }

    /** The decision so far. It stands while the picture is still. */
    public ScanType scan() {
        return scan;
    }

    /** Takes in the next picture's first plane. */
    public void add(Plane plane) {
        if (plane.width() < SPOT_WIDTH || plane.height() < SPOT_ROWS) {
            return;
        }
        if (isResting()) {
            started = false;
            return;
        }
        // A tiny picture has fewer spots that are independent of each other.
        int spots = (int) Math.min(SPOTS, plane.area() / (SPOT_WIDTH * SPOT_ROWS));
        sample(plane, spots);
        spotsWithExcessTeeth = FADE_PER_FRAME * spotsWithExcessTeeth
                + countTeeth(spots, plane.valuesPerLevel())
                - LEAST_SHARE_WITH_TEETH * spots;
        spotsWithExcessTeeth = Math.max(0, spotsWithExcessTeeth);
        if (started) {
            compare(spots);
        }
        started = true;
    }

    /** Sampling costs as much as any other look at a clean picture, so video with no sign of teeth is sampled less often. */
    private boolean isResting() {
        boolean calm = !scan.hasFields() && spotsWithExcessTeeth == 0;
        calmFrames = calm ? calmFrames + 1 : 0;
        return calmFrames > CALM_FRAMES_BEFORE_RESTING && calmFrames % FRAMES_A_PAIR_IF_CALM >= 2;
    }

    private void sample(Plane plane, int spots) {
        int[] spare = earlierRows;
        earlierRows = rows;
        rows = spare;
        int rowPairs = (plane.height() - SPOT_ROWS) / 2 + 1;
        for (int spot = 0; spot < spots; spot++) {
            int left = GoldenSequence.place(spot, plane.width() - SPOT_WIDTH + 1);
            int top = 2 * (spot * rowPairs / spots);
            for (int row = 0; row < SPOT_ROWS; row++) {
                int sum = 0;
                for (int x = left; x < left + SPOT_WIDTH; x++) {
                    sum += plane.get(x, top + row);
                    if (x == left + SPOT_WIDTH / 2 - 1) {
                        leftHalves[spot * SPOT_ROWS + row] = sum;
                    }
                }
                rows[spot * SPOT_ROWS + row] = sum;
            }
        }
    }

    /** Both halves of a spot must show the same teeth, which impulses seldom bring about. */
    private int countTeeth(int spots, int grey) {
        int count = 0;
        for (int at = 0; at < spots * SPOT_ROWS; at += SPOT_ROWS) {
            int lowest = Integer.MAX_VALUE;
            int highest = Integer.MIN_VALUE;
            for (int row = 1; row < SPOT_ROWS; row++) {
                int sign = row % 2 == 0 ? -1 : 1;
                int left = sign * (leftHalves[at + row] - leftHalves[at + row - 1]);
                int right = sign * (rows[at + row] - rows[at + row - 1]) - left;
                lowest = Math.min(lowest, Math.min(left, right));
                highest = Math.max(highest, Math.max(left, right));
            }
            count += Math.max(lowest, -highest) > TEETH_LEVELS * grey * SPOT_WIDTH / 2 ? 1 : 0;
        }
        return count;
    }

    private void compare(int spots) {
        Combing frame = new Combing();
        double topChange = 0;
        double bottomChange = 0;
        double changeVariance = 0;
        for (int at = 0; at < spots * SPOT_ROWS; at += SPOT_ROWS) {
            frame.addSpot(
                    (combing(rows, rows, at) + combing(earlierRows, earlierRows, at)) / 2,
                    combing(rows, earlierRows, at),
                    combing(earlierRows, rows, at));
            double top = Math.abs(rows[at + 2] - earlierRows[at + 2]);
            double bottom = Math.abs(rows[at + 1] - earlierRows[at + 1]);
            topChange += top;
            bottomChange += bottom;
            changeVariance += (top - bottom) * (top - bottom);
        }
        if (frame.orderVariance + frame.motionVariance == 0) {
            return;
        }
        boolean repeat = Math.min(topChange, bottomChange) < REPEATED_CHANGE_SHARE * Math.max(topChange, bottomChange)
                && Math.abs(topChange - bottomChange) > SIGNIFICANT_STANDARD_ERRORS / 2 * Math.sqrt(changeVariance);
        frames = FADE_PER_FRAME * frames + 1;
        framesWithARepeat = FADE_PER_FRAME * framesWithARepeat + (repeat ? 1 : 0);
        pooled.fadeAndAdd(frame);
        FieldOrder order = frame.order();
        // Thin lines that jump by an odd number of rows favour each order in turn, and interlace the same one twice.
        decide(order == lastFramesOrder);
        lastFramesOrder = order;
    }

    /** The third difference down a spot whose even rows come from one picture and odd rows from another. */
    private static double combing(int[] top, int[] bottom, int at) {
        return Math.abs(top[at] - 3 * bottom[at + 1] + 3 * top[at + 2] - bottom[at + 3]);
    }

    private void decide(boolean orderRepeats) {
        double near = Math.min(pooled.earlierBottom, pooled.earlierTop);
        double far = Math.max(pooled.earlierBottom, pooled.earlierTop);
        double aboveFrames = near - pooled.withinFrames;
        if (pooled.isSignificant(far - near, pooled.orderVariance)) {
            // Where the frames still match best, only a part of the picture is interlaced, and the decision stays.
            // Where they match worst, their combs are lines of the scene that move.
            if (orderRepeats
                    && far - near > aboveFrames
                    && far > pooled.withinFrames
                    && spotsWithExcessTeeth > SPOTS_WITH_TEETH_BY_CHANCE) {
                scan = new ScanType(pooled.order(), framesWithARepeat > REPEATING_SHARE * frames);
            }
        } else if (pooled.isSignificant(aboveFrames, pooled.motionVariance) && aboveFrames > 4 * (far - near)) {
            scan = new ScanType(FieldOrder.PROGRESSIVE, false);
        }
    }
}

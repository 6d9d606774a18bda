package io.unspeck.filter.scratch;

import static io.unspeck.filter.scratch.CrossSection.KNOTS;
import static io.unspeck.filter.scratch.CrossSection.KNOT_SPACING_PIXELS;
import static io.unspeck.filter.scratch.CrossSection.MIDDLE_KNOT;
import static io.unspeck.filter.scratch.CrossSection.REACH_PIXELS;

import io.unspeck.filter.lasting.RobustStats;
import io.unspeck.filter.lasting.Smoothing;
import io.unspeck.filter.lasting.TridiagonalFit;
import io.unspeck.picture.Plane;

/**
 * Takes one scratch out of one plane. The scratch is a veil of white or black, whose cover is one cross-section times a
 * depth that changes slowly along it. Both are fitted by alternating robust least squares, and the veil is then divided
 * out, which brings back the detail under it.
 */
final class ScratchRepair {
    /** Chosen: the fits have settled after so many rounds. */
    private static final int ROUNDS = 3;

    /** Chosen, as shares of the picture's height: over how many rows the depth and the path are smoothed. */
    private static final double DEPTH_SIGMA_SHARE = 0.02;

    private static final double PATH_SIGMA_SHARE = 0.1;

    /** Chosen: an error of this many grey levels is more likely the picture than the scratch. */
    private static final float OUTLIER_LEVELS = 14;

    /** Chosen: a plane in which the line is fainter than this, in grey levels, is left as it is. */
    private static final float LEAST_CONTRAST_LEVELS = 1.5f;

    /** Chosen: as in a Wiener filter, this holds back the division where the veil lets little through. */
    private static final float NOISE_TO_DETAIL = 0.06f;

    /** Chosen: the levels of clear film and of a groove that lets no light through. */
    private static final float LIGHT_VEIL_LEVEL = 240;

    private static final float DARK_VEIL_LEVEL = 12;
    private static final float NEUTRAL_CHROMA = 128;

    /** Chosen: the colour along a line is the picture's own unless it follows a veil this well. */
    private static final double LEAST_COLOUR_CORRELATION = 0.65;

    /** Chosen: keeps the model in use where the picture is as light or dark as the veil. */
    private static final float LEAST_GAP_LEVELS = 12;

    private final Plane plane;
    private final boolean chroma;
    private final UprightLine line;
    private final float scale;
    private final int height;
    private final int span;
    private final int[] lefts;
    private final float[] path;
    private final float[] depths;
    private CrossSection section = new CrossSection(new float[KNOTS]);

    /** By row and column of the strip: the samples as they were found, and what the repair has added to them. */
    private final float[] levels;

    private final int[] added;

    /** The same: the picture under the scratch as its sides suggest it, and the way from there to the veil's level. */
    private final float[] under;

    private final float[] gaps;

    /** By row: lower where the sides are too busy to say what lies between them. */
    private final float[] calm;

    private final float[] sidePixels = new float[3];
    private float reach;

    /** @param guideWidth of the plane in which the line was found */
    ScratchRepair(Plane plane, boolean chroma, UprightLine line, int guideWidth) {
        float shrink = (float) plane.width() / guideWidth;
        this.plane = plane;
        this.chroma = chroma;
        this.scale = Math.max(0.5f, BandProfiles.scaleOf(guideWidth) * shrink);
        this.reach = REACH_PIXELS * scale;
        this.height = plane.height();
        this.span = 2 * (int) Math.ceil(reach) + 1;
        lefts = new int[height];
        path = new float[height];
        depths = new float[height];
        calm = new float[height];
        levels = new float[height * span];
        under = new float[levels.length];
        gaps = new float[levels.length];
        added = new int[levels.length];
        for (int y = 0; y < height; y++) {
            path[y] = (line.xAt((y + 0.5) / height) + 0.5f) * shrink - 0.5f;
            lefts[y] = Math.round(path[y]) - span / 2;
            depths[y] = line.showsIn(y * BandProfiles.BANDS / height) ? 1 : 0;
        }
        this.line = line;
    }

    /** Whether the line shows in this plane. */
    boolean shows() {
        readStrip();
        if (!chroma) {
            return Math.abs(contrast()) >= LEAST_CONTRAST_LEVELS;
        }
        return fadesColour()
                || (Math.abs(contrast()) >= LEAST_CONTRAST_LEVELS
                        && Math.abs(correlation(false)) >= LEAST_COLOUR_CORRELATION);
    }

    /** A white or black scratch pulls the colour towards grey; one in a single layer of the emulsion has its own. */
    private boolean fadesColour() {
        return chroma && correlation(true) >= Math.max(LEAST_COLOUR_CORRELATION, Math.abs(correlation(false)));
    }

    /** How well the line's contrast, row by row, follows the way to grey, or else a constant. */
    private double correlation(boolean towardsGrey) {
        double products = 0;
        double contrastSquares = Double.MIN_NORMAL;
        double waySquares = Double.MIN_NORMAL;
        for (int y = 0, i = span / 2; y < height; y++, i += span) {
            float contrast = levels[i] - under[i];
            float way = towardsGrey ? NEUTRAL_CHROMA - under[i] : 1;
            float weight = line.showsIn(y * BandProfiles.BANDS / height) ? calm[y] * calm[y] : 0;
            products += weight * contrast * way;
            contrastSquares += weight * contrast * contrast;
            waySquares += weight * way * way;
        }
        return products / Math.sqrt(contrastSquares) / Math.sqrt(waySquares);
    }

    /**
     * Repairs the plane in place. A second call undoes the first and fits again, which does better: scratches nearby are
     * gone by then, and the sides can be taken from closer in.
     */
    void apply(float share) {
        for (int i = 0; i < added.length; i++) {
            if (added[i] != 0) {
                int x = lefts[i / span] + i % span;
                plane.setClamped(x, i / span, plane.get(x, i / span) - added[i]);
                added[i] = 0;
            }
        }
        readStrip();
        float sign = Math.signum(contrast());
        boolean fades = fadesColour();
        for (int i = 0; i < gaps.length; i++) {
            gaps[i] = fades
                    ? NEUTRAL_CHROMA - under[i]
                    : sign
                            * Math.max(
                                    LEAST_GAP_LEVELS,
                                    sign > 0 ? LIGHT_VEIL_LEVEL - under[i] : under[i] - DARK_VEIL_LEVEL);
        }
        for (int round = 0; round < ROUNDS; round++) {
            // The first round knows no section yet, so the scratch itself would pass for an outlier.
            fitSection(round == 0 ? 8 * OUTLIER_LEVELS : OUTLIER_LEVELS);
            fitDepthAndPath(round == 0 ? 2 * OUTLIER_LEVELS : OUTLIER_LEVELS);
        }
        unveil(share);
    }

    private void readStrip() {
        float perSample = 1f / plane.valuesPerLevel();
        for (int y = 0; y < height; y++) {
            int left = Math.round(path[y] - reach);
            int right = Math.round(path[y] + reach);
            float leftLevel = side(left, -1, y);
            float rightLevel = side(right, 1, y);
            calm[y] = 1 / (1 + Math.abs(rightLevel - leftLevel) / OUTLIER_LEVELS);
            for (int k = 0, x = lefts[y]; k < span; k++, x++) {
                levels[y * span + k] = plane.getMirrored(x, y) * perSample;
                under[y * span + k] = leftLevel + (rightLevel - leftLevel) * (x - left + 1) / (right - left + 2);
            }
        }
    }

    /** The median of three pixels, from a column outwards. */
    private float side(int x, int outwards, int y) {
        for (int k = 0; k < sidePixels.length; k++) {
            sidePixels[k] = plane.getMirrored(x + k * outwards, y);
        }
        float low = Math.min(sidePixels[0], sidePixels[1]);
        return RobustStats.clamp(sidePixels[2], low, sidePixels[0] + sidePixels[1] - low) / plane.valuesPerLevel();
    }

    private float contrast() {
        float[] contrasts = new float[height];
        int count = 0;
        for (int y = 0; y < height; y++) {
            if (line.showsIn(y * BandProfiles.BANDS / height)) {
                contrasts[count++] = levels[y * span + span / 2] - under[y * span + span / 2];
            }
        }
        return RobustStats.median(contrasts, count);
    }

    /** A pixel's place in the section, in knots. */
    private float knotOf(int y, int k) {
        return MIDDLE_KNOT + (lefts[y] + k - path[y]) / (KNOT_SPACING_PIXELS * scale);
    }

    private void fitSection(float outlierLevels) {
        TridiagonalFit fit = new TridiagonalFit(KNOTS);
        double total = 1;
        for (int y = 0; y < height; y++) {
            for (int k = 0, i = y * span; k < span; k++, i++) {
                float knot = knotOf(y, k);
                if (knot >= 0 && knot < KNOTS - 1) {
                    float full = depths[y] * gaps[i];
                    float excess = levels[i] - under[i];
                    float weight = calm[y] * RobustStats.weight(excess - full * section.at(knot), outlierLevels);
                    float next = knot - (int) knot;
                    fit.add((int) knot, full * (1 - next), full * next, excess, weight);
                    total += weight * full * full;
                }
            }
        }
        // An upright line meets only every other knot, so neighbouring knots are tied loosely.
        for (int knot = 0; knot < KNOTS - 1; knot++) {
            fit.add(knot, 1, -1, 0, 0.01 * total / KNOTS);
        }
        section = new CrossSection(fit.solve(1e-6 * total));
    }

    private void fitDepthAndPath(float outlierLevels) {
        float[] depthSums = new float[height];
        float[] depthWeights = new float[height];
        float[] pathSums = new float[height];
        float[] pathWeights = new float[height];
        for (int y = 0; y < height; y++) {
            for (int k = 0, i = y * span; k < span; k++, i++) {
                float knot = knotOf(y, k);
                float shape = gaps[i] * section.at(knot);
                float slope = depths[y]
                        * gaps[i]
                        * (section.at(knot - 1) - section.at(knot + 1))
                        / (2 * KNOT_SPACING_PIXELS * scale);
                float error = levels[i] - under[i] - depths[y] * shape;
                float weight = calm[y] * RobustStats.weight(error, outlierLevels);
                depthSums[y] += weight * shape * (levels[i] - under[i]);
                depthWeights[y] += weight * shape * shape;
                pathSums[y] += weight * slope * error;
                pathWeights[y] += weight * slope * slope;
            }
        }
        float[] fitted = Smoothing.localMeans(
                depthSums, depthWeights, DEPTH_SIGMA_SHARE * height, 0.01f * RobustStats.median(depthWeights));
        float[] moves = Smoothing.localMeans(
                pathSums, pathWeights, PATH_SIGMA_SHARE * height, 0.1f * RobustStats.median(pathWeights));
        for (int y = 0; y < height; y++) {
            depths[y] = RobustStats.clamp(fitted[y], 0, 3);
            path[y] += RobustStats.clamp(moves[y], -scale / 2, scale / 2);
        }
    }

    private void unveil(float share) {
        for (int y = 0; y < height; y++) {
            for (int k = 0, i = y * span, x = lefts[y]; k < span; k++, i++, x++) {
                float cover = depths[y] * section.at(knotOf(y, k));
                if (cover != 0 && x >= 0 && x < plane.width()) {
                    float through = Math.max(0, 1 - cover);
                    float detail = levels[i] - under[i] - cover * gaps[i];
                    float level =
                            under[i] + detail * through * (1 + NOISE_TO_DETAIL) / (through * through + NOISE_TO_DETAIL);
                    int sample = plane.get(x, y);
                    plane.setClamped(x, y, sample + share * (level - levels[i]) * plane.valuesPerLevel());
                    added[i] = plane.get(x, y) - sample;
                }
            }
        }
        reach = RobustStats.clamp(section.clearFrom(), 2, REACH_PIXELS) * scale;
    }
}

package io.unspeck.filter.scratch;

import static io.unspeck.filter.scratch.BandProfiles.BANDS;

import io.unspeck.filter.lasting.LeastSquares;
import io.unspeck.filter.lasting.RobustStats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Finds thin, nearly upright lines: a ridge filter on the band profiles, then a Hough transform over column and lean. */
final class LineSearch {
    /** Chosen: a ridge is lighter or darker than both its sides by this many grey levels. An edge is not. */
    private static final float LEAST_RIDGE_LEVELS = 2.5f;

    /** Chosen: the distances from a ridge to its sides, in pixels of a picture of the usual width. */
    private static final int NEAR_SIDE_PIXELS = 3;

    private static final int FAR_SIDE_PIXELS = 5;

    /** Chosen: film runs straight through a gate, so a scratch leans by no more than this many such pixels. */
    private static final int MOST_LEAN_PIXELS = 6;

    /** Chosen: the edge of the film's frame lies within this share of the width from the picture's. */
    private static final float BORDER_SHARE = 0.025f;

    /** Chosen: a smaller step between a line's sides is no edge. */
    private static final float LEAST_EDGE_LEVELS = 16;

    /** Chosen: in how many of the 16 bands a short line must show. It must be straight too. */
    private static final int LEAST_SHORT_BANDS = 6;

    /** Chosen: a scratch adds next to nothing to a picture that is already so light, or so dark. */
    private static final float NEAR_WHITE_LEVEL = 215;

    private static final float NEAR_BLACK_LEVEL = 30;

    private static final int MOST_LINES = 32;

    private final BandProfiles profiles;
    private final int scale;

    /** By band and column: the signed height of a ridge, or 0. */
    private final float[][] ridges;

    /** By band, for every {@link #scale}th column: 1 for a light ridge and 256 for a dark one, so that one sum counts both. */
    private final short[][] votes;

    private final short[] counts;

    LineSearch(BandProfiles profiles) {
        this.profiles = profiles;
        this.scale = profiles.scale;
        this.ridges = new float[BANDS][profiles.width];
        this.counts = new short[profiles.width / scale];
        this.votes = new short[BANDS][counts.length + 2 * MOST_LEAN_PIXELS];
    }

    /** The strongest first. */
    List<UprightLine> find(boolean shortOnesToo) {
        int leastBands = shortOnesToo ? LEAST_SHORT_BANDS : UprightLine.LEAST_LONG_BANDS;
        for (int band = 0; band < BANDS; band++) {
            findRidges(profiles.levels[band], ridges[band], votes[band]);
        }
        List<UprightLine> candidates = new ArrayList<>();
        for (int lean = -MOST_LEAN_PIXELS; lean <= MOST_LEAN_PIXELS; lean += 2) {
            vote(lean);
            for (int column = 0; column < counts.length; column++) {
                int light = counts[column] & 0xFF;
                int dark = counts[column] >> 8;
                if (Math.max(light, dark) >= leastBands) {
                    candidates.add(measured(column * scale + (scale - 1) / 2f, lean * scale, light > dark ? 1 : -1));
                }
            }
        }
        candidates.sort(Comparator.comparingDouble(line -> -line.contrast() * line.bandCount()));
        List<UprightLine> lines = new ArrayList<>();
        for (UprightLine candidate : candidates) {
            if (lines.size() < MOST_LINES && isApart(candidate, lines)) {
                UprightLine line = centred(centred(candidate));
                boolean plausible = line.bandCount() >= UprightLine.LEAST_LONG_BANDS
                        || (line.bandCount() >= leastBands && line.roughness() <= UprightLine.MOST_ROUGHNESS_PIXELS);
                if (plausible && isApart(line, lines) && !liesOnEdge(line)) {
                    lines.add(line);
                }
            }
        }
        return lines;
    }

    private boolean isApart(UprightLine line, List<UprightLine> others) {
        for (UprightLine other : others) {
            if (other.sign() == line.sign() && Math.abs(other.x() - line.x()) < NEAR_SIDE_PIXELS * scale) {
                return false;
            }
        }
        return true;
    }

    /** A border or a sharpened edge has a ridge along it, between sides of very different levels. */
    private boolean liesOnEdge(UprightLine line) {
        float least = Float.POSITIVE_INFINITY;
        for (int away = FAR_SIDE_PIXELS * scale; away <= 3 * FAR_SIDE_PIXELS * scale; away += FAR_SIDE_PIXELS * scale) {
            least = Math.min(least, Math.abs(profiles.stepAcross(line, away)));
        }
        return least > Math.max(LEAST_EDGE_LEVELS, 2 * line.contrast())
                || Math.min(line.x(), profiles.width - 1 - line.x()) < BORDER_SHARE * profiles.width;
    }

    private void findRidges(float[] levels, float[] heights, short[] bandVotes) {
        int near = NEAR_SIDE_PIXELS * scale;
        int far = FAR_SIDE_PIXELS * scale;
        Arrays.fill(bandVotes, (short) 0);
        for (int x = far; x < levels.length - far; x++) {
            // Each side has two chances, since another scratch may lie on one of them.
            float nearLeft = levels[x] - levels[x - near];
            float farLeft = levels[x] - levels[x - far];
            float nearRight = levels[x] - levels[x + near];
            float farRight = levels[x] - levels[x + far];
            float left = Math.abs(nearLeft) > Math.abs(farLeft) ? nearLeft : farLeft;
            float right = Math.abs(nearRight) > Math.abs(farRight) ? nearRight : farRight;
            float lower = Math.abs(left) < Math.abs(right) ? left : right;
            heights[x] = left * right > 0 ? lower : 0;
            if (Math.abs(heights[x]) >= LEAST_RIDGE_LEVELS) {
                bandVotes[MOST_LEAN_PIXELS + x / scale] = (short) (lower > 0 ? 1 : 256);
            }
        }
    }

    private void vote(int lean) {
        Arrays.fill(counts, (short) 0);
        for (int band = 0; band < BANDS; band++) {
            short[] bandVotes = votes[band];
            int offset = MOST_LEAN_PIXELS + Math.round(lean * (profiles.place(band) - 0.5f));
            for (int column = 0; column < counts.length; column++) {
                counts[column] = (short) (counts[column] + bandVotes[column + offset]);
            }
        }
    }

    /** The column of the highest ridge of the line's sign near it. */
    private int crest(UprightLine line, int band, int reach) {
        int middle = RobustStats.clamp(Math.round(line.xAt(profiles.place(band))), reach, profiles.width - 1 - reach);
        int crest = middle;
        for (int x = middle - reach; x <= middle + reach; x++) {
            crest = line.sign() * ridges[band][x] > line.sign() * ridges[band][crest] ? x : crest;
        }
        return crest;
    }

    private UprightLine measured(float x, float lean, int sign) {
        UprightLine line = new UprightLine(x, lean, sign, 0, 0, 0, 0);
        float[] heights = new float[BANDS];
        int shown = 0;
        int bands = 0;
        int hidden = 0;
        for (int band = 0; band < BANDS; band++) {
            float height = sign * ridges[band][crest(line, band, scale / 2)];
            if (height >= LEAST_RIDGE_LEVELS) {
                heights[shown++] = height;
                bands |= 1 << band;
            } else {
                float level = profiles.level(band, line.xAt(profiles.place(band)));
                hidden += (sign > 0 ? level >= NEAR_WHITE_LEVEL : level <= NEAR_BLACK_LEVEL) ? 1 : 0;
            }
        }
        return new UprightLine(x, lean, sign, bands, hidden, RobustStats.median(heights, shown), 0);
    }

    /** How far right of the line its crest lies in a band, to a fraction of a pixel; NaN if it has none there. */
    private float crestOffset(UprightLine line, int band) {
        int crest = crest(line, band, scale);
        float left = line.sign() * (profiles.level(band, crest) - profiles.level(band, crest - scale));
        float right = line.sign() * (profiles.level(band, crest) - profiles.level(band, crest + scale));
        return left >= 0 && right >= 0 && left + right > 0
                ? crest + scale * (left - right) / (2 * (left + right)) - line.xAt(profiles.place(band))
                : Float.NaN;
    }

    /** Fits the line to its crests by robust least squares. */
    private UprightLine centred(UprightLine line) {
        LeastSquares fit = new LeastSquares(2);
        float[] steps = new float[BANDS];
        int stepCount = 0;
        float above = Float.NaN;
        for (int band = 0; band < BANDS; band++) {
            float offset = crestOffset(line, band);
            if (!Float.isNaN(offset)) {
                float height =
                        RobustStats.clamp(line.sign() * ridges[band][crest(line, band, scale)], 0, line.contrast());
                fit.add(
                        new float[] {1, profiles.place(band) - 0.5f},
                        offset,
                        height * RobustStats.weight(offset, scale));
            }
            if (band > 0 && line.showsIn(band) && line.showsIn(band - 1)) {
                steps[stepCount++] = Float.isNaN(offset - above) ? 1 : Math.abs(offset - above) / scale;
            }
            above = offset;
        }
        fit.pullToZero(0, line.contrast() / BANDS);
        fit.pullToZero(1, line.contrast() / BANDS);
        float[] change = fit.solve();
        UprightLine moved = measured(line.x() + change[0], line.lean() + change[1], line.sign());
        return new UprightLine(
                moved.x(),
                moved.lean(),
                moved.sign(),
                moved.bands(),
                moved.hiddenBands(),
                moved.contrast(),
                2 * stepCount < line.bandCount() ? 1 : RobustStats.median(steps, stepCount));
    }
}

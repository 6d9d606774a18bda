package io.unspeck.api.model;

import static io.unspeck.api.model.Filter.AUTO;
import static io.unspeck.api.model.Filter.BILATERAL;
import static io.unspeck.api.model.Filter.FUZZY;
import static io.unspeck.api.model.Filter.MEDIAN;
import static io.unspeck.api.model.Filter.MSBF;
import static io.unspeck.api.model.Filter.TRILATERAL;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Set;

/** The numbers that can be set on a filter. Grey levels are on the 0 to 255 scale at every bit depth. */
public enum Parameter {
    /** Scales the repair of impulses, streaks and stuck pixels; 0 switches it off. */
    IMPULSES(0, 4, AUTO),
    /** Up to 1, the share of the grain that is removed; above, it is taken for so much stronger than measured. */
    GRAIN(0, 4, AUTO),
    /** Scales the removal of film dirt; 0, the default, switches it off. */
    DUST(0, 4, AUTO),
    /** The difference up to which a pixel is certainly no impulse. */
    T1(0, 254, FUZZY),
    /** The difference from which a pixel is certainly an impulse. */
    T2(1, 255, FUZZY),
    /** How often the filter is applied. */
    PASSES(1, 8, FUZZY, TRILATERAL),
    /** The side of the square window, an odd number. */
    WINDOW(3, 15, TRILATERAL, MSBF, BILATERAL, MEDIAN),
    /** The width of the spatial weight, in pixels. */
    SIGMA_S(0.3, 20, TRILATERAL, MSBF, BILATERAL),
    /** The width of the radiometric weight, in grey levels. */
    SIGMA_R(1, 1000, TRILATERAL, MSBF, BILATERAL),
    /** The width of the impulsive weight. */
    SIGMA_I(5, 1000, TRILATERAL),
    /** The width of the joint impulsivity. */
    SIGMA_J(5, 1000, TRILATERAL),
    /** How many of the eight smallest differences ROAD adds up. */
    ROAD_M(2, 7, TRILATERAL),
    /** Multiplies {@link #IMPULSES}, {@link #GRAIN}, {@link #DUST} and the other strengths of {@link Filter#AUTO}. */
    STRENGTH(0, 4, AUTO),
    /**
     * Up to 1, the share of a codec's blocks, ringing and blotches that is removed; above, finer compression is treated
     * too. Unless it is set, it follows {@link #GRAIN} below 1, since a codec's errors and its frozen grain look alike.
     */
    COMPRESSION(0, 4, AUTO),
    /** How readily flicker and rolling bands are removed: 0 never, 1 where they are sure, 2 where likely, 4 always. */
    FLICKER(0, 4, AUTO),
    /** As {@link #FLICKER}, for scratches along the film. */
    SCRATCHES(0, 4, AUTO),
    /** As {@link #FLICKER}, for herringbone and a sensor's fixed pattern. */
    PATTERNS(0, 4, AUTO),
    /** As {@link #FLICKER}, for lines that a tape's time base has shifted or torn. */
    JITTER(0, 4, AUTO);

    private final double least;
    private final double most;

    @SuppressWarnings("ImmutableEnumChecker") // Set.of is unmodifiable.
    private final Set<Filter> filters;

    Parameter(double least, double most, Filter... filters) {
        this.least = least;
        this.most = most;
        this.filters = Set.of(filters);
    }

    /** Whether the filter has this parameter. */
    public boolean appliesTo(Filter filter) {
        return filters.contains(filter);
    }

    void check(double value) {
        boolean whole = this == T1 || this == T2 || this == PASSES || this == WINDOW || this == ROAD_M;
        boolean fits = value >= least && value <= most && (!whole || value % 1 == 0);
        if (!fits || (this == WINDOW && value % 2 == 0)) {
            String kind = this == WINDOW ? "an odd number" : whole ? "a whole number" : "a number";
            throw UnspeckException.wrongCall(this + " must be " + kind + " from " + plain(least) + " to " + plain(most)
                    + ", not " + plain(value));
        }
    }

    static String plain(double value) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : String.valueOf(value);
    }

    /** The name on the command line, without its dashes, and in config files. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

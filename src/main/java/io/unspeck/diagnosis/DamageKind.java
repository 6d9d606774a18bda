package io.unspeck.diagnosis;

import java.util.Locale;

/**
 * The kinds of damage that {@code auto} looks for. A kind that is listed here and entered in a {@link Diagnosis} shows in
 * {@code analyze}, the summary, the report, the log and the preview. Logs store the names, so they must not change.
 */
public enum DamageKind {
    INTERLACE("interlace without a flag", Unit.NONE, "--field-order"),
    TELECINE("telecine without a flag", Unit.NONE, "--field-order"),
    DATA_LINES("data at the edge", Unit.LINES, ""),
    JITTER("shifted lines", Unit.PIXELS, "--jitter"),
    TORN_LINES("torn lines at the bottom", Unit.LINES, "--jitter"),
    SENSOR_PATTERN("a sensor's fixed pattern", Unit.GREY_LEVELS, "--patterns"),
    HERRINGBONE("herringbone", Unit.GREY_LEVELS, "--patterns"),
    BANDS("rolling bands", Unit.GREY_LEVELS, "--flicker"),
    FLICKER("flicker", Unit.GREY_LEVELS, "--flicker"),
    SCRATCHES("scratches", Unit.LINES, "--scratches"),
    IMPULSES("impulses", Unit.SHARE_OF_PIXELS, "--impulses 2"),
    STUCK_PIXELS("stuck pixels", Unit.SHARE_OF_PIXELS, "--impulses 2"),
    DEFECTS("dropouts or specks", Unit.SHARE_OF_PIXELS, "--impulses 2"),
    GRAIN("grain", Unit.GREY_LEVELS, "--grain 2"),
    COMPRESSION("compression", Unit.QUANTISER_STEP, "--compression 2");

    /** What the amount of a kind is measured in. Grey levels are on the 8-bit scale. */
    public enum Unit {
        SHARE_OF_PIXELS,
        GREY_LEVELS,
        QUANTISER_STEP,
        PIXELS,
        LINES,
        NONE
    }

    private final String words;
    private final Unit unit;
    private final String flag;

    DamageKind(String words, Unit unit, String flag) {
        this.words = words;
        this.unit = unit;
        this.flag = flag;
    }

    /** What a user calls it. */
    public String words() {
        return words;
    }

    public Unit unit() {
        return unit;
    }

    /** The option that repairs it where the diagnosis is unsure. */
    public String flag() {
        return flag;
    }

    /** Its name in logs and JSON. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}

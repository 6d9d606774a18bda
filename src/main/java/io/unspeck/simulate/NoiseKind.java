package io.unspeck.simulate;

import io.unspeck.api.model.UnspeckException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The kinds of layer that can be simulated, with the range of each one's level and its further options. */
public enum NoiseKind {
    SALT_PEPPER("sp", 0, 1, "low", "high", "salt"),
    RANDOM("rv", 0, 1),
    GAUSSIAN("g", 0, 255),
    UNIFORM("u", 0, 255),
    BIT_ERRORS("ber", 0, 1),
    STREAKS("streak", 0, 1, "length", "tail"),
    BURSTS("burst", 0, 1, "period", "frames"),
    HOT("stuck", 0, 1, "dark"),
    DUST("dirt", 0, 1, "size"),
    CAMERA("webcam", 0, 64, "read", "sharpen"),
    TAPE("vhs", 0, 64, "size", "colour"),
    FILM("grain", 0, 64, "size", "colour"),
    SPARKLE("comets", 0, 1, "tail", "strength", "soft", "colour"),
    DROPOUTS("dropout", 0, 1, "length", "lines", "soft", "colour"),
    SNOW("radiation", 0, 1, "charge", "size", "track", "dark"),
    HOT_SITES("hot-site", 0, 1, "sharpen"),
    FILM_DIRT("flecks", 0, 1, "size"),
    FLICKER("flickering", 0, 64, "uneven"),
    BANDS("hum-bars", 0, 64, "cycles", "roll", "hum", "square"),
    SCRATCHES("tramlines", 0, 100, "depth", "width", "wander", "shimmer"),
    HERRINGBONE("carrier", 0, 64, "period", "slant", "crawl", "waver"),
    FIXED_PATTERN("fpn", 0, 64, "columns", "rows", "pixels"),
    JITTER("time-base", 0, 16, "memory", "torn", "tear"),
    SCALE("enlarge", 1, 8),
    MJPEG("jpeg", 1, 31),
    MPEG2("mpeg2video", 1, 31),
    MPEG4("xvid", 1, 31),
    H264("x264", 1, 51),
    HEVC("x265", 1, 51),
    VP9("libvpx", 1, 63),
    AV1("libaom", 1, 63);

    final String alias;
    final double lowestLevel;
    final double highestLevel;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is unmodifiable.
    final List<String> options;

    NoiseKind(String alias, double lowestLevel, double highestLevel, String... options) {
        this.alias = alias;
        this.lowestLevel = lowestLevel;
        this.highestLevel = highestLevel;
        this.options = List.of(options);
    }

    /** Whether this kind hits only some pixels, so that its level is a density and not a number of grey levels. */
    public boolean isSparse() {
        return highestLevel == 1;
    }

    static NoiseKind named(String name) {
        String wanted = name.toLowerCase(Locale.ROOT);
        return Arrays.stream(values())
                .filter(kind -> kind.toString().equals(wanted) || kind.alias.equals(wanted))
                .findFirst()
                .orElseThrow(() -> UnspeckException.wrongCall(
                        "unknown kind of noise '" + name + "'; the kinds are " + Arrays.toString(values())));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

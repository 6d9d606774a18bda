package io.unspeck.noise;

import io.unspeck.api.model.UnspeckException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The kinds of noise that can be simulated, with the range of each one's level and its further options. */
public enum NoiseKind {
    SALT_PEPPER("sp", 1, "low", "high", "salt"),
    RANDOM("rv", 1),
    GAUSSIAN("g", 255),
    UNIFORM("u", 255),
    BIT_ERRORS("ber", 1),
    STREAKS("streak", 1, "length", "tail"),
    BURSTS("burst", 1, "period", "frames"),
    HOT("stuck", 1, "dark"),
    DUST("dirt", 1, "size");

    final String alias;
    final double highestLevel;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is unmodifiable.
    final List<String> options;

    NoiseKind(String alias, double highestLevel, String... options) {
        this.alias = alias;
        this.highestLevel = highestLevel;
        this.options = List.of(options);
    }

    /** Whether it disturbs every pixel a little, and not a few pixels wholly. */
    public boolean isAdditive() {
        return this == GAUSSIAN || this == UNIFORM;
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

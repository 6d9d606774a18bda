package io.unspeck.noise;

import io.unspeck.api.model.UnspeckException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** One layer of simulated noise, as typed: {@code KIND:LEVEL[:OPTION=VALUE]...}. */
public final class NoiseSpec {
    private final String text;
    private final NoiseKind kind;
    private final double level;
    private final NoiseModel model;

    private NoiseSpec(String text) {
        this.text = text.strip();
        String[] parts = this.text.split(":", -1);
        if (parts.length < 2) {
            throw wrong("write KIND:LEVEL, such as salt-pepper:10% or gaussian:8");
        }
        kind = NoiseKind.named(parts[0]);
        level = number(kind.isAdditive() ? "the level" : "the density", parts[1], 0, kind.highestLevel);
        Map<String, String> options = new HashMap<>();
        for (String option : Arrays.asList(parts).subList(2, parts.length)) {
            String[] pair = option.split("=", 2);
            if (pair.length < 2 || !kind.options.contains(pair[0])) {
                throw wrong(kind
                        + (kind.options.isEmpty()
                                ? " has no options"
                                : " has the options " + kind.options + ", as NAME=VALUE"));
            }
            options.put(pair[0], pair[1]);
        }
        model = build((name, usual, least, most) -> {
            String given = options.get(name);
            return given == null ? usual : number(name, given, least, most);
        });
    }

    public static NoiseSpec parse(String text) {
        return new NoiseSpec(text);
    }

    private interface OptionReader {
        double get(String name, double usual, double least, double most);
    }

    private NoiseModel build(OptionReader option) {
        return switch (kind) {
            case SALT_PEPPER ->
                PointNoise.saltAndPepper(level, option.get("salt", 0.5, 0, 1), (int) option.get("low", 0, 0, 255), (int)
                        option.get("high", 255, 0, 255));
            case RANDOM -> PointNoise.randomValued(level);
            case GAUSSIAN -> AdditiveNoise.gaussian(level);
            case UNIFORM -> AdditiveNoise.uniform(level);
            case BIT_ERRORS -> PointNoise.bitErrors(level);
            case STREAKS ->
                ShapedNoise.streaks(level, (int) option.get("length", 64, 8, 4096), option.get("tail", 0.5, 0, 1));
            case BURSTS ->
                PointNoise.bursts(
                        level, (int) option.get("period", 12, 1, 100_000), (int) option.get("frames", 3, 1, 100_000));
            case HOT -> PointNoise.stuck(level, option.get("dark", 0, 0, 1));
            case DUST -> ShapedNoise.dust(level, option.get("size", 12, 2, 200));
        };
    }

    private double number(String what, String given, double least, double most) {
        if (!given.matches("(\\d+\\.?\\d*|\\.\\d+)([eE]-?\\d+)?" + (most == 1 ? "%?" : ""))) {
            throw wrong(what + " '" + given + "' is not a number");
        }
        double value =
                given.endsWith("%") ? Double.parseDouble(given.replace("%", "")) / 100 : Double.parseDouble(given);
        if (value < least || value > most) {
            throw wrong(what + " must be from " + (int) least + " to " + (int) most
                    + (most == 1 ? ", or a percentage such as 10%" : ""));
        }
        return value;
    }

    private UnspeckException wrong(String reason) {
        return UnspeckException.wrongCall("cannot read the noise '" + text + "': " + reason);
    }

    public NoiseKind kind() {
        return kind;
    }

    public double level() {
        return level;
    }

    NoiseModel model() {
        return model;
    }

    @Override
    public String toString() {
        return text;
    }
}

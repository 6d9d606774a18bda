package io.unspeck.simulate;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.media.CodecLoop;
import io.unspeck.simulate.LayerEffect.Lasting;
import io.unspeck.simulate.LayerEffect.OnPlanes;
import io.unspeck.simulate.LayerEffect.OnSignal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** One layer of simulated noise, as typed: {@code KIND:LEVEL[:OPTION=VALUE]...}. */
public final class NoiseSpec {
    private final String text;
    private final NoiseKind kind;
    private final double level;
    private final LayerEffect effect;

    private NoiseSpec(String text) {
        this.text = text.strip();
        String[] parts = this.text.split(":", -1);
        if (parts.length < 2) {
            throw wrong("write KIND:LEVEL, such as salt-pepper:10% or gaussian:8");
        }
        kind = NoiseKind.named(parts[0]);
        level = number(kind.isSparse() ? "the density" : "the level", parts[1], kind.lowestLevel, kind.highestLevel);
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
        effect = build((name, usual, least, most) -> {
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

    private LayerEffect build(OptionReader option) {
        return switch (kind) {
            case SALT_PEPPER ->
                new OnPlanes(PointNoise.saltAndPepper(
                        level, option.get("salt", 0.5, 0, 1), (int) option.get("low", 0, 0, 255), (int)
                                option.get("high", 255, 0, 255)));
            case RANDOM -> new OnPlanes(PointNoise.randomValued(level));
            case GAUSSIAN -> new OnPlanes(AdditiveNoise.gaussian(level));
            case UNIFORM -> new OnPlanes(AdditiveNoise.uniform(level));
            case BIT_ERRORS -> new OnPlanes(PointNoise.bitErrors(level));
            case STREAKS ->
                new OnPlanes(ShapedNoise.streaks(
                        level, (int) option.get("length", 64, 8, 4096), option.get("tail", 0.5, 0, 1)));
            case BURSTS ->
                new OnPlanes(PointNoise.bursts(
                        level, (int) option.get("period", 12, 1, 100_000), (int) option.get("frames", 3, 1, 100_000)));
            case HOT -> new OnPlanes(PointNoise.stuck(level, option.get("dark", 0, 0, 1)));
            case DUST -> new OnPlanes(ShapedNoise.dust(level, option.get("size", 12, 2, 200)));
            case CAMERA ->
                new OnSignal(BayerSensor.noise(level, option.get("read", 0.3, 0, 4), option.get("sharpen", 0.7, 0, 4)));
            case TAPE ->
                new OnSignal(CoarseNoise.tape(level, option.get("size", 1, 0, 8), option.get("colour", 0.7, 0, 4)));
            case FILM ->
                new OnSignal(CoarseNoise.film(level, option.get("size", 0.75, 0, 8), option.get("colour", 0.35, 0, 4)));
            case SPARKLE ->
                new OnSignal(LineDefects.sparkle(
                        level,
                        option.get("tail", 5, 1, 64),
                        option.get("strength", 200, 0, 1000),
                        option.get("soft", 0.8, 0, 8),
                        option.get("colour", 0, 0, 1)));
            case DROPOUTS ->
                new OnSignal(LineDefects.dropouts(
                        level,
                        (int) option.get("length", 120, 8, 4096),
                        (int) option.get("lines", 2, 1, 16),
                        option.get("soft", 1, 0, 8),
                        option.get("colour", 0.3, 0, 1)));
            case SNOW ->
                new OnSignal(SpotDefects.snow(
                        level,
                        option.get("charge", 220, 0, 4000),
                        option.get("size", 0.7, 0, 8),
                        option.get("track", 2, 1, 100),
                        option.get("dark", 0, 0, 1)));
            case HOT_SITES -> new OnSignal(BayerSensor.hotSites(level, option.get("sharpen", 0.7, 0, 4)));
            case FILM_DIRT -> new OnSignal(SpotDefects.dirt(level, option.get("size", 14, 2, 200)));
            case FLICKER -> new Lasting(UnsteadyLight.flicker(level, option.get("uneven", 0.5, 0, 4)));
            case BANDS ->
                new Lasting(UnsteadyLight.bands(
                        level,
                        option.get("cycles", 3, 0, 100),
                        option.get("roll", 0.15, 0, 1),
                        option.get("hum", 0, 0, 1),
                        option.get("square", 0, 0, 1)));
            case SCRATCHES ->
                new Lasting(new Scratches(
                        (int) level,
                        option.get("depth", 0.5, 0, 1),
                        option.get("width", 2, 1, 16),
                        option.get("wander", 3, 0, 100),
                        option.get("shimmer", 0.5, 0, 1)));
            case HERRINGBONE ->
                new Lasting(PatternNoise.herringbone(
                        level,
                        option.get("period", 7, 2, 100),
                        option.get("slant", 0.2, 0, 1),
                        option.get("crawl", 0.3, 0, 1),
                        option.get("waver", 0.15, 0, 4)));
            case FIXED_PATTERN ->
                new Lasting(PatternNoise.fixed(
                        level,
                        option.get("columns", 1, 0, 4),
                        option.get("rows", 0, 0, 4),
                        option.get("pixels", 0.4, 0, 4)));
            case JITTER ->
                new Lasting(new TimeBaseErrors(
                        level,
                        option.get("memory", 0.6, 0, 1),
                        (int) option.get("torn", 0, 0, 64),
                        option.get("tear", 12, 0, 200)));
            case SCALE -> new LayerEffect.Enlarge(level);
            case MJPEG -> new LayerEffect.Compress(CodecLoop.Codec.MJPEG, level);
            case MPEG2 -> new LayerEffect.Compress(CodecLoop.Codec.MPEG2, level);
            case MPEG4 -> new LayerEffect.Compress(CodecLoop.Codec.MPEG4, level);
            case H264 -> new LayerEffect.Compress(CodecLoop.Codec.H264, level);
            case HEVC -> new LayerEffect.Compress(CodecLoop.Codec.HEVC, level);
            case VP9 -> new LayerEffect.Compress(CodecLoop.Codec.VP9, level);
            case AV1 -> new LayerEffect.Compress(CodecLoop.Codec.AV1, level);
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

    LayerEffect effect() {
        return effect;
    }

    @Override
    public String toString() {
        return text;
    }
}

package io.unspeck.lab;

import static java.util.stream.Collectors.joining;

import io.unspeck.simulate.NoiseSpec;
import java.util.Arrays;
import java.util.List;

/**
 * One kind and level of noise on which filters are tried.
 *
 * @param layers applied in order; the level of the last is the one that varies
 * @param paperDb the PSNR that a paper prints for it, or NaN
 */
public record NoiseCondition(List<NoiseSpec> layers, double paperDb) {
    /** Reads layers joined by +, of which the last may list several levels: {@code gaussian:10+random:10%,20%}. */
    public static List<NoiseCondition> parse(String text) {
        int last = text.lastIndexOf('+') + 1;
        String[] parts = text.substring(last).split(":", 3);
        if (parts.length < 2) {
            return List.of(of(text, Double.NaN));
        }
        return Arrays.stream(parts[1].split(",", -1))
                .map(level -> of(
                        text.substring(0, last) + parts[0] + ":" + level + (parts.length > 2 ? ":" + parts[2] : ""),
                        Double.NaN))
                .toList();
    }

    static NoiseCondition of(String text, double paperDb) {
        return new NoiseCondition(
                Arrays.stream(text.split("\\+", -1)).map(NoiseSpec::parse).toList(), paperDb);
    }

    NoiseSpec varying() {
        return layers.get(layers.size() - 1);
    }

    /** What conditions that differ only in their level have in common. */
    String family() {
        return layers.subList(0, layers.size() - 1).stream()
                        .map(layer -> layer + " and ")
                        .collect(joining())
                + varying().kind();
    }

    boolean isOnlyImpulses() {
        return layers.stream().allMatch(layer -> layer.kind().isSparse());
    }

    @Override
    public String toString() {
        return layers.stream().map(NoiseSpec::toString).collect(joining("+"));
    }
}

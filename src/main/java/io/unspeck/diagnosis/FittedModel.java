package io.unspeck.diagnosis;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * A logistic regression with one hidden layer beside it, as {@code bin/train --diagnosis} fits it.
 *
 * @param lowest of each feature in the fit; a value beyond that counts as the limit, so that nothing is extrapolated
 * @param units each has a weight for each feature on a scale of -1 to 1, a bias, and the weight of its output; the first
 *     is linear, and the others are tanh
 */
public record FittedModel(double[] lowest, double[] highest, List<double[]> units) implements DamageModel {
    private static final Map<DamageKind, FittedModel> SHIPPED = new ConcurrentHashMap<>();

    /** The model in the jar, which is read on first use. */
    public static DamageModel shipped(DamageKind kind) {
        return features -> SHIPPED.computeIfAbsent(kind, FittedModel::read).logOdds(features);
    }

    public static String fileName(DamageKind kind) {
        return kind.key() + ".model";
    }

    private static FittedModel read(DamageKind kind) {
        try (InputStream in = requireNonNull(FittedModel.class.getResourceAsStream(fileName(kind)))) {
            return parse(new String(in.readAllBytes(), US_ASCII));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static FittedModel parse(String text) {
        List<double[]> rows = text.lines()
                .map(line -> Stream.of(line.split(" ", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
        return new FittedModel(rows.get(0), rows.get(1), rows.subList(2, rows.size()));
    }

    /** The lowest values, the highest, and a line for each unit. */
    public String text() {
        return Stream.concat(Stream.of(lowest, highest), units.stream())
                .map(row -> Arrays.stream(row)
                        .mapToObj(value -> String.format(Locale.ROOT, "%.4f", value))
                        .collect(joining(" ", "", "\n")))
                .collect(joining());
    }

    @Override
    public double logOdds(double[] features) {
        double[] inputs = scaled(features);
        double sum = 0;
        for (int unit = 0; unit < units.size(); unit++) {
            sum += units.get(unit)[inputs.length + 1] * activation(unit, inputs);
        }
        return sum;
    }

    /** The features on a scale of -1 to 1. */
    public double[] scaled(double[] features) {
        double[] inputs = new double[lowest.length];
        for (int n = 0; n < inputs.length; n++) {
            double range = highest[n] - lowest[n];
            inputs[n] = range > 0 ? Math.max(-1, Math.min(1, 2 * (features[n] - lowest[n]) / range - 1)) : 0;
        }
        return inputs;
    }

    public double activation(int unit, double[] inputs) {
        double[] weights = units.get(unit);
        double sum = weights[inputs.length];
        for (int n = 0; n < inputs.length; n++) {
            sum += weights[n] * inputs[n];
        }
        return unit == 0 ? sum : 1 - 2 / (1 + Math.exp(2 * sum));
    }
}

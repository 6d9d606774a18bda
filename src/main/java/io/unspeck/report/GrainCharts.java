package io.unspeck.report;

import static io.unspeck.diagnosis.Grain.BANDS;
import static io.unspeck.diagnosis.Grain.SIDE;

import io.unspeck.diagnosis.Grain;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Draws a grain's spectrum and its curve over brightness. */
final class GrainCharts {
    private GrainCharts() {}

    static List<Chart> of(Grain grain) {
        List<Chart.Point> curve = IntStream.range(0, BANDS)
                .mapToObj(band -> new Chart.Point(
                        (band + 0.5) * 256 / BANDS,
                        grain.sigma() * Math.sqrt(grain.curve().get(band))))
                .toList();
        return List.of(
                new Chart(
                        "Spectrum, sigma in grey levels",
                        "cycles a pixel",
                        List.of(line("along the rows", grain, k -> k * SIDE), line("down the columns", grain, k -> k))),
                new Chart("Strength, sigma in grey levels", "brightness", List.of(new Chart.Line("grain", curve))));
    }

    private static Chart.Line line(String name, Grain grain, IntUnaryOperator coefficient) {
        return new Chart.Line(
                name,
                IntStream.range(0, SIDE)
                        .mapToObj(k -> new Chart.Point(
                                k / (2.0 * SIDE), Math.sqrt(grain.spectrum().get(coefficient.applyAsInt(k)))))
                        .toList());
    }
}

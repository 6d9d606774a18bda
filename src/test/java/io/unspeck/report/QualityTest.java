package io.unspeck.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unspeck.api.model.Filter;
import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.kernel.Kernels;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.score.Comparison;
import io.unspeck.score.ScorePair;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import io.unspeck.tile.Workers;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.junit.jupiter.api.Test;

final class QualityTest {
    private static final Picture CLEAN = new Scene(260, 80, PixelLayout.GREY8).frame(0);
    private static final Picture NOISY =
            Clips.damaged(List.of(CLEAN), "gaussian:9", "random:3%").get(0);

    private static Comparison compare(Picture a, Picture b) {
        try (Workers workers = new Workers(2, Kernels.best())) {
            return Comparison.of(a, b, workers);
        }
    }

    @Test
    void ssimIsThatOfTheDefinition() {
        double sum = 0;
        for (int y = 5; y < 75; y++) {
            for (int x = 5; x < 255; x++) {
                sum += ssimAt(CLEAN.plane(0), NOISY.plane(0), x, y);
            }
        }
        assertThat(compare(CLEAN, NOISY).ssim()).isCloseTo(sum / (70 * 250), within(1e-4));
    }

    private static double ssimAt(Plane a, Plane b, int x, int y) {
        double meanA = windowMean((dx, dy) -> a.get(x + dx, y + dy));
        double meanB = windowMean((dx, dy) -> b.get(x + dx, y + dy));
        double varianceA = windowMean((dx, dy) -> Math.pow(a.get(x + dx, y + dy) - meanA, 2));
        double varianceB = windowMean((dx, dy) -> Math.pow(b.get(x + dx, y + dy) - meanB, 2));
        double covariance = windowMean((dx, dy) -> (a.get(x + dx, y + dy) - meanA) * (b.get(x + dx, y + dy) - meanB));
        return (2 * meanA * meanB + 6.5025)
                * (2 * covariance + 58.5225)
                / ((meanA * meanA + meanB * meanB + 6.5025) * (varianceA + varianceB + 58.5225));
    }

    private static double windowMean(ToDoubleBiFunction<Integer, Integer> value) {
        double sum = 0;
        double weights = 0;
        for (int k = 0; k < 121; k++) {
            int dx = k % 11 - 5;
            int dy = k / 11 - 5;
            double weight = Math.exp(-(dx * dx + dy * dy) / 4.5);
            sum += weight * value.applyAsDouble(dx, dy);
            weights += weight;
        }
        return sum / weights;
    }

    @Test
    void psnrCorrelationAndEnhancementFollowTheirDefinitions() {
        assertThat(compare(CLEAN, NOISY).psnr()).isCloseTo(Clips.psnr(List.of(CLEAN), List.of(NOISY)), within(1e-9));
        assertThat(compare(
                                CLEAN,
                                Clips.drawn(
                                        260,
                                        80,
                                        8,
                                        (x, y) -> 255 - CLEAN.plane(0).get(x, y)))
                        .correlation())
                .isCloseTo(-1, within(1e-9));
        Comparison offByThree =
                compare(CLEAN, Clips.drawn(260, 80, 8, (x, y) -> CLEAN.plane(0).get(x, y) + 3));
        assertThat(new ScorePair(
                                offByThree,
                                compare(
                                        CLEAN,
                                        Clips.drawn(
                                                260,
                                                80,
                                                8,
                                                (x, y) -> CLEAN.plane(0).get(x, y) - 1)))
                        .ief())
                .isCloseTo(9, within(1e-9));
    }

    @Test
    void theReportOfTwoHoursIsBoundedAndKeepsTextText() {
        JobReport report = new JobReport(true);
        for (int frame = 0; frame < 2 * 3600 * 25; frame++) {
            report.add(
                    new FrameRecord(
                            frame,
                            frame / 25.0,
                            Filter.AUTO,
                            List.of(NoiseProfile.CLEAN),
                            List.of(),
                            frame % 7 / 10.0,
                            0,
                            5,
                            5,
                            0,
                            false,
                            0,
                            0,
                            null),
                    NOISY,
                    CLEAN);
        }
        String html = report.html(List.of(new Report.Fact("input", "<img src=x onerror=alert(1)>")), List.of());
        assertThat(html)
                .hasSizeLessThan(500_000)
                .contains("&lt;img src=x")
                .doesNotContain("<img src=x", "http://", "https://");
    }

    @Test
    void aNameCannotBecomeAFormulaOrAnEscapeSequence() {
        assertThat(TableFormat.csvRow(List.of(Column.<String>text("name", name -> name)), "=1,\"2\""))
                .isEqualTo("\"'=1,\"\"2\"\"\"\n");
        assertThat(Text.printable("a\u001b[2J\nb")).isEqualTo("a?[2J?b");
    }
}

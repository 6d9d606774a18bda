package io.unspeck.diagnosis;

import static io.unspeck.diagnosis.DamageKind.DEFECTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unspeck.picture.VisibleArea;
import io.unspeck.report.DiagnosisTotals;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

final class DiagnosisTest {
    /** Frames that have all been surveyed, with these ratios; a new shot starts at the given one. */
    private static List<Diagnosis> surveyed(int cut, double... logLikelihoodRatios) {
        List<Diagnosis> frames = new ArrayList<>();
        for (double ratio : logLikelihoodRatios) {
            Diagnosis frame =
                    new Diagnosis(frames.isEmpty() ? null : frames.get(frames.size() - 1), frames.size() == cut);
            frame.weigh(DEFECTS, ratio, 0.01);
            frames.add(frame);
        }
        return frames;
    }

    private static List<Boolean> repairs(List<Diagnosis> frames, double strength) {
        return frames.stream()
                .map(frame -> frame.callsForRepair(DEFECTS, strength))
                .toList();
    }

    @Test
    void laterEvidenceCountsForTheWaitingFramesOfItsOwnShot() {
        assertThat(repairs(surveyed(2, 0, 0, 3, 3, 3), 1)).containsExactly(false, false, true, true, true);
    }

    @Test
    void aRepairGoesOnDownToEvenOdds() {
        assertThat(repairs(surveyed(0, 6, -1), 1)).containsExactly(false, false);
        assertThat(repairs(surveyed(0, 8, -2, -1.5, -1, -1), 1)).containsExactly(true, true, true, false, false);
    }

    @Test
    void splitEvidenceLeavesThePictureAndNamesAFlagThatTakesIt() {
        Diagnosis left = surveyed(0, 3.1).get(0);
        assertThat(left.callsForRepair(DEFECTS, 1)).isFalse();
        assertThat(DiagnosisTotals.linesOf(left.findings()))
                .containsExactly(
                        "perhaps dropouts or specks (1.0% of the pixels): left, as only 29% sure; --impulses 2 takes it");
        assertThat(repairs(surveyed(0, 3.1), 2)).containsExactly(true);
        assertThat(repairs(surveyed(0, -9), 4)).containsExactly(true);
    }

    @Test
    void damageThatTheUserKeepsIsReportedAsLeft() {
        Diagnosis kept = surveyed(0, 20).get(0);
        assertThat(kept.callsForRepair(DEFECTS, 0)).isFalse();
        assertThat(DiagnosisTotals.linesOf(kept.findings()))
                .containsExactly("dropouts or specks (1.0% of the pixels): left");
    }

    @Test
    void marksThatKeepToAQuarterOfThePictureShareQuadratsFourTimesAsOften() {
        SplittableRandom random = new SplittableRandom(1);
        QuadratCounts even = new QuadratCounts(400, 400, 50, 50);
        QuadratCounts confined = new QuadratCounts(400, 400, 50, 50);
        for (int frame = 0; frame < 100; frame++) {
            for (QuadratCounts counts : List.of(even, confined)) {
                counts.fade(0.96);
                counts.addSearch(0, 0, 400, 400, VisibleArea.WHOLE);
            }
            for (int mark = 0; mark < 8; mark++) {
                even.addMark(random.nextInt(400), random.nextInt(400));
                confined.addMark(random.nextInt(400), random.nextInt(100));
            }
        }
        assertThat(even.logDispersion()).isCloseTo(0, within(0.1));
        assertThat(confined.logDispersion()).isCloseTo(Math.log(4), within(0.1));
    }
}

package io.unspeck.filter.defect;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.diagnosis.Diagnosis;
import org.junit.jupiter.api.Test;

/** A restless clean stream is seldom probed, and yet new damage or a cut is probed at once. */
final class ProbeScheduleTest {
    private static final double RESTLESS = 30;

    private final ProbeSchedule schedule = new ProbeSchedule();

    private int probesOfCleanFrames(int frames) {
        int probes = 0;
        for (int t = 0; t < frames; t++) {
            if (schedule.isDue(RESTLESS)) {
                schedule.plan(Diagnosis.PRIOR_LOG_ODDS, 0, false, 0, RESTLESS);
                probes++;
            }
        }
        return probes;
    }

    @Test
    void aCleanStreamIsProbedSeldomButNotNever() {
        probesOfCleanFrames(100);
        assertThat(probesOfCleanFrames(1000)).isBetween(8, 16);
    }

    @Test
    void newSpikesEndAPause() {
        probesOfCleanFrames(50);
        assertThat(schedule.isDue(RESTLESS)).isFalse();
        assertThat(schedule.isDue(10 * RESTLESS)).isTrue();
    }

    @Test
    void aCutEndsAPause() {
        probesOfCleanFrames(50);
        schedule.startShot();
        assertThat(schedule.isDue(0)).isTrue();
    }

    @Test
    void amidDenseImpulsesAPauseLooksAtSpikesNowAndThen() {
        for (int probe = 0; probe < 4; probe++) {
            schedule.plan(Diagnosis.PRIOR_LOG_ODDS, 0, false, 0, 0);
        }

        int looks = 0;
        for (int frame = 0; frame < 24; frame++) {
            assertThat(schedule.heedsSpikes(false)).isTrue();
            looks += schedule.heedsSpikes(true) ? 1 : 0;
            assertThat(schedule.isDue(0)).isFalse();
        }

        assertThat(looks).isEqualTo(6);
    }
}

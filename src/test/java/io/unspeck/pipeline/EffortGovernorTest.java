package io.unspeck.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.filter.step.LiveEffort;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

final class EffortGovernorTest {
    private static final double FRAME_SECONDS = 0.04;

    private final EffortGovernor governor = new EffortGovernor();

    /** @param loads the share of a frame's time that each level takes */
    private List<LiveEffort> play(int seconds, double... loads) {
        List<LiveEffort> used = new ArrayList<>();
        for (int frame = 0; frame < seconds / FRAME_SECONDS; frame++) {
            used.add(governor.effort());
            governor.frameTook(
                    loads[List.of(LiveEffort.values()).indexOf(governor.effort())] * FRAME_SECONDS, FRAME_SECONDS);
        }
        return used;
    }

    @Test
    void itStepsDownOnlyAsFarAsItMustAndUpAgainWhenThereIsRoom() {
        assertThat(play(1, 2, 1.2, 0.8, 0.5, 0.3)).endsWith(LiveEffort.LOW);
        assertThat(play(60, 2, 1.2, 0.8, 0.5, 0.3)).containsOnly(LiveEffort.LOW);
        assertThat(play(6, 0.6, 0.5, 0.4, 0.3, 0.2)).endsWith(LiveEffort.FULL);
    }

    @Test
    void aSlowFrameNowAndThenChangesNothing() {
        for (int frame = 0; frame < 100; frame++) {
            governor.frameTook(frame % 5 == 0 ? 1 : 0.02, FRAME_SECONDS);
            assertThat(governor.effort()).isEqualTo(LiveEffort.FULL);
        }
    }

    @Test
    void aLevelThatDoesNotFitIsTriedEverMoreRarely() {
        List<LiveEffort> used = play(600, 1.3, 0.5, 0.4, 0.3, 0.2);
        long changes = IntStream.range(1, used.size())
                .filter(frame -> used.get(frame) != used.get(frame - 1))
                .count();

        assertThat(changes).isBetween(3L, 20L);
    }
}

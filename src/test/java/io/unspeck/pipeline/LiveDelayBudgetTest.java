package io.unspeck.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** Plays a stream of 25 frames a second through a filter with made-up times. */
final class LiveDelayBudgetTest {
    private static final long MILLIS = 1_000_000;
    private static final long FRAME = 40 * MILLIS;

    private final AtomicLong compiling = new AtomicLong();
    private final LiveDelayBudget backlog = new LiveDelayBudget(compiling::get);
    private int frame;

    /** Returns how many of the frames could not wait as long as the filter took. */
    private int play(int frames, long filterNanos, long compilingNanos) {
        int dropped = 0;
        for (int n = 0; n < frames; n++) {
            long allowed = backlog.allowedWait(frame++ * FRAME / 1e9, 0);
            dropped += allowed < filterNanos ? 1 : 0;
            backlog.waited(Math.min(allowed, filterNanos));
            compiling.addAndGet(compilingNanos);
        }
        return dropped;
    }

    @Test
    void noFrameIsLostWhileJavaCompilesAtTheStartOrLater() {
        for (int spell = 0; spell < 2; spell++) {
            assertThat(play(20, 130 * MILLIS, 130 * MILLIS)).isZero();
            assertThat(play(1000, 30 * MILLIS, 0)).isZero();
        }
    }

    @Test
    void aSlowMachineDropsFramesAndItsDelaySettles() {
        play(20, 130 * MILLIS, 130 * MILLIS);
        assertThat(play(1000, 60 * MILLIS, 0)).isGreaterThan(900);
        play(10, 0, 0);
        assertThat(backlog.allowedWait(frame * FRAME / 1e9, 0)).isEqualTo(150 * MILLIS);
    }
}

package io.unspeck.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unspeck.media.RepairReport;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(20)
final class PipelineTest {
    private final AtomicInteger read = new AtomicInteger();
    private final CountDownLatch closed = new CountDownLatch(1);
    private final List<Long> seen = new CopyOnWriteArrayList<>();
    private final Stage recording = Stage.of("record", slot -> seen.add(slot.source.index()));

    private Pipeline.Source source(int frames, IntConsumer beforeEach) {
        return new Pipeline.Source() {
            @Override
            public boolean read(Slot slot) {
                beforeEach.accept(read.get());
                slot.source.stamp(read.get(), 1000L * read.get(), false, RepairReport.NONE);
                return read.getAndIncrement() < frames;
            }

            @Override
            public void close() {
                closed.countDown();
            }
        };
    }

    @Test
    void aFileKeepsEveryFrameInOrderInAFewSlots() {
        Set<Slot> slots = ConcurrentHashMap.newKeySet();
        new Pipeline(source(2000, frame -> {}), List.of(Stage.of("count", slots::add), recording), 0, false).run();
        assertThat(seen).isEqualTo(LongStream.range(0, 2000).boxed().toList());
        assertThat(slots).hasSizeLessThan(8);
        assertThat(closed.getCount()).isZero();
    }

    @Test
    void aFailingStageStopsAnEndlessSource() {
        IllegalStateException failure = new IllegalStateException("full");
        Stage failing = Stage.of("fail", slot -> {
            throw failure;
        });
        assertThatThrownBy(
                        new Pipeline(source(Integer.MAX_VALUE, frame -> {}), List.of(recording, failing), 0, false)
                                ::run)
                .isSameAs(failure);
        assertThat(read.get()).isLessThan(20);
    }

    @Test
    void whatWasReadBeforeAReadErrorIsFinished() {
        Pipeline pipeline = new Pipeline(
                source(100, frame -> {
                    if (frame == 30) {
                        throw new IllegalStateException("unreadable");
                    }
                }),
                List.of(recording),
                0,
                false);
        assertThatThrownBy(pipeline::run).hasMessage("unreadable");
        assertThat(seen).hasSize(30);
        assertThat(pipeline.reachedEnd()).isFalse();
    }

    @Test
    void liveInputDropsTheOldestFramesWhileAStageIsStuck() {
        Semaphore ended = new Semaphore(0);
        Stage stuck = Stage.of("stuck", slot -> {
            if (slot.source.index() == 0) {
                ended.acquireUninterruptibly();
            }
        });
        new Pipeline(
                        source(100, frame -> {
                            if (frame == 100) {
                                ended.release();
                            }
                        }),
                        List.of(stuck, recording),
                        0,
                        true)
                .run();
        assertThat(seen).containsExactly(0L, 98L, 99L);
    }
}

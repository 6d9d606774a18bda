package io.unspeck.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The build runs this at 128 and 256 bits too. */
final class KernelsTest {
    private static final int SEEDS = 4;
    private static final int CALLS_A_BATCH = 100;
    private static final int MOST_BATCHES = 300;

    static List<KernelCalls.Call> calls() {
        return KernelCalls.all();
    }

    @Test
    void theVectorKernelsAreInUse() {
        assertThat(Kernels.obstacle()).isEmpty();
        assertThat(Kernels.best().ranks()).isInstanceOf(VectorRankKernels.class);
    }

    @Test
    void everyVectorKernelIsCalledHere() {
        List<String> called = calls().stream().map(KernelCalls.Call::name).toList();
        for (RecordComponent family : Kernels.class.getRecordComponents()) {
            List<String> kernels = Stream.of(family.getType().getDeclaredMethods())
                    .filter(method -> Modifier.isPublic(method.getModifiers())
                            && (method.getModifiers() & (Modifier.STATIC | Modifier.FINAL)) == 0)
                    .map(Method::getName)
                    .toList();
            assertThat(called).containsAll(kernels);
        }
    }

    @ParameterizedTest
    @MethodSource("calls")
    void agreesWithItsReference(KernelCalls.Call call) {
        for (int seed = 0; seed < SEEDS; seed++) {
            Workbench expected = new Workbench(seed);
            Workbench actual = new Workbench(seed);
            call.run().accept(Kernels.reference(), expected);
            call.run().accept(Kernels.best(), actual);
            String where = "seed " + seed + ", depth " + actual.depth + ", count " + actual.count;
            assertThat(Objects.deepEquals(integers(actual), integers(expected)))
                    .as(where)
                    .isTrue();
            for (int k = 0; k < floats(actual).size(); k++) {
                assertThat(largestError(floats(actual).get(k), floats(expected).get(k)))
                        .as(where + ", buffer " + k)
                        .isLessThan(1e-3);
            }
        }
    }

    private static Object[] integers(Workbench bench) {
        return new Object[] {bench.words, bench.plain, bench.bytes, bench.results};
    }

    private static List<float[]> floats(Workbench bench) {
        return Stream.of(Stream.of(bench.levels), Stream.of(bench.shares), Stream.of(bench.signs))
                .flatMap(Function.identity())
                .toList();
    }

    private static double largestError(float[] actual, float[] expected) {
        double largest = 0;
        for (int i = 0; i < actual.length; i++) {
            largest = Math.max(largest, Math.abs(actual[i] - expected[i]) / (1.0 + Math.abs(expected[i])));
        }
        return largest;
    }

    /** A kernel that allocates has vectors on the heap, and runs many times slower. */
    @ParameterizedTest
    @MethodSource("calls")
    void allocatesNothingOnceWarm(KernelCalls.Call call) {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        Kernels kernels = Kernels.best();
        Workbench bench = new Workbench(1);
        long allocated = Long.MAX_VALUE;
        for (int batch = 0; batch < MOST_BATCHES && allocated >= CALLS_A_BATCH; batch++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < CALLS_A_BATCH; i++) {
                call.run().accept(kernels, bench);
            }
            allocated = threads.getCurrentThreadAllocatedBytes() - before;
        }
        assertThat(allocated).as("bytes in %d calls of %s", CALLS_A_BATCH, call).isLessThan(CALLS_A_BATCH);
    }
}

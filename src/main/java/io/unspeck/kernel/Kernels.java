package io.unspeck.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;

/** One implementation of every kernel: the plain references, or their Vector API twins. */
public record Kernels(
        SampleKernels samples,
        RankKernels ranks,
        FuzzyKernels fuzzy,
        BilateralKernels bilateral,
        SwitchingKernels switching,
        BlurKernels blur,
        RowKernels rows,
        TrustKernels trust,
        PredictionKernels prediction,
        FitKernels fit,
        MotionKernels motion,
        CosineKernels cosines,
        GrainKernels grain,
        FlawKernels flaws,
        NetworkKernels network) {

    private static final int WARM_UP_CALLS = 50;
    private static final String VECTOR_MODULE = "jdk.incubator.vector";
    private static final Optional<String> OBSTACLE = findObstacle();

    public static Kernels reference() {
        return new Kernels(
                new SampleKernels(),
                new RankKernels(),
                new FuzzyKernels(),
                new BilateralKernels(),
                new SwitchingKernels(),
                new BlurKernels(),
                new RowKernels(),
                new TrustKernels(),
                new PredictionKernels(),
                new FitKernels(),
                new MotionKernels(),
                new CosineKernels(),
                new GrainKernels(),
                new FlawKernels(),
                new NetworkKernels());
    }

    /** The vector kernels where they can run, otherwise the references. */
    public static Kernels best() {
        return OBSTACLE.isEmpty() ? VectorShapes.kernels() : reference();
    }

    /** Has the JVM load the vector classes and compile the kernels that every filter starts and ends with. */
    public static void warmUp() {
        SampleKernels samples = best().samples();
        byte[] bytes = new byte[Tile.STRIDE];
        short[] words = new short[Tile.STRIDE];
        float[] floats = new float[Tile.STRIDE];
        for (int call = 0; call < WARM_UP_CALLS; call++) {
            samples.load(bytes, 0, words, 0, Tile.STRIDE, 0);
            samples.toFloats(words, floats, 1, 0, Tile.STRIDE);
            samples.toWords(floats, words, 1, 255, 0, Tile.STRIDE);
            samples.store(words, 0, bytes, 0, Tile.STRIDE);
        }
    }

    /** Why {@link #best} gives the references, if it does. */
    public static Optional<String> obstacle() {
        return OBSTACLE;
    }

    /** The width of the vectors in use, or 0. */
    public static int vectorBits() {
        return OBSTACLE.isEmpty() ? VectorShapes.bits() : 0;
    }

    private static Optional<String> findObstacle() {
        if (ModuleLayer.boot().findModule(VECTOR_MODULE).isEmpty() && !loadVectorModule()) {
            return Optional.of("Java was started without --add-modules " + VECTOR_MODULE);
        }
        if (!isOn("UseFMA") || VectorShapes.bits() < 128) {
            return Optional.of("this processor has no vector unit with fused multiply-add");
        }
        return Optional.empty();
    }

    /** The launcher allows this in place of --add-modules, which makes the JVM print a warning on every start. */
    private static boolean loadVectorModule() {
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, VECTOR_MODULE);
            return true;
        } catch (ReflectiveOperationException notAllowed) {
            return false;
        }
    }

    /** Where a flag cannot be read, it is taken to be on, as it is on every processor of the last ten years. */
    private static boolean isOn(String flag) {
        try {
            HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            return vm == null || Boolean.parseBoolean(vm.getVMOption(flag).getValue());
        } catch (IllegalArgumentException | LinkageError unknown) {
            return true;
        }
    }
}

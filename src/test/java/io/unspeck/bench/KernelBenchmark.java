package io.unspeck.bench;

import io.unspeck.api.model.Filter;
import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Settings;
import io.unspeck.filter.papers.FuzzyFilter;
import io.unspeck.filter.papers.MedianFilter;
import io.unspeck.filter.papers.SwitchingFilter;
import io.unspeck.filter.papers.TrilateralFilter;
import io.unspeck.kernel.Kernels;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.concurrent.TimeUnit;
import org.bytedeco.opencv.global.opencv_core;
import org.bytedeco.opencv.global.opencv_imgproc;
import org.bytedeco.opencv.opencv_core.Mat;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** One plane on one thread, beside OpenCV. The fork inherits the launcher's options. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
public class KernelBenchmark {
    @Param("")
    public String clip = "";

    private final Workers workers = new Workers(1, Kernels.best());
    private final TrilateralFilter trilateral =
            new TrilateralFilter(Settings.defaults().with(Filter.TRILATERAL).with(Parameter.PASSES, 1), workers);
    private final FuzzyFilter fuzzy = new FuzzyFilter(Settings.defaults().with(Filter.FUZZY), workers);
    private final SwitchingFilter switching =
            new SwitchingFilter(Settings.defaults().with(Filter.MSBF), workers);
    private Plane random;
    private Plane salted;
    private Plane out;
    private Mat peerIn;
    private Mat peerOut;

    static void run(String clip) throws RunnerException {
        new Runner(new OptionsBuilder()
                        .include(KernelBenchmark.class.getSimpleName())
                        .param("clip", clip)
                        .build())
                .run();
    }

    @Setup
    public void load() {
        Footage clean = new Footage(Footage.of(clip).pictures().subList(0, 1));
        random = clean.with("random:20%").at(0).plane(0);
        salted = clean.with("salt-pepper:10%").at(0).plane(0);
        out = random.blank();
        peerIn = new Mat(random.height(), random.width(), opencv_core.CV_8UC1);
        peerIn.data().put(random.bytes());
        peerOut = new Mat();
        opencv_core.setNumThreads(1);
    }

    @Benchmark
    public void median() {
        MedianFilter.median(random, out, 3, workers);
    }

    @Benchmark
    public void medianOfOpenCv() {
        opencv_imgproc.medianBlur(peerIn, peerOut, 3);
    }

    @Benchmark
    public Object trilateralPass() {
        return trilateral.filter(random, out);
    }

    @Benchmark
    public void bilateralOfOpenCv() {
        opencv_imgproc.bilateralFilter(peerIn, peerOut, 5, 30, 1.5);
    }

    @Benchmark
    public Object fuzzy() {
        return fuzzy.filter(salted, out);
    }

    @Benchmark
    public Object msbf() {
        return switching.filter(salted, out);
    }
}

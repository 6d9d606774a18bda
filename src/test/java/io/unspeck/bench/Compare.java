package io.unspeck.bench;

import io.unspeck.support.Clips;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bytedeco.javacpp.Loader;

/** Times the whole process, start-up included, in turn with an FFmpeg filter on the same noisy file. */
record Compare(Footage clean, Path folder) {
    private static final int ROUNDS = 3;
    private static final int SCORED = 8;
    private static final String MEDIAN = "median=1:planes=1";

    private static final String NLMEANS = "nlmeans=s=5:p=5:r=9";

    static final String CAMERA = "camera:6 mjpeg:3";
    static final String SNOW = "snow:0.1% film:2 mjpeg:2";
    static final String CODED = "mpeg2:10";
    static final String TAPE = "dropouts:0.3% tape:5";

    private record Case(String name, String noise, String options, int frames, String graph, int peerFrames) {}

    private static final List<Case> CASES = List.of(
            new Case("camera", CAMERA, "--filter auto", 300, NLMEANS, 15),
            new Case("camera-live", CAMERA, "--preset live", 600, NLMEANS, 15),
            new Case("camera-best", CAMERA, "--preset best", 100, NLMEANS, 15),
            new Case("compressed", CODED, "--filter auto", 300, "nlmeans=s=1.5:p=5:r=9", 15),
            new Case("snow", SNOW, "--filter auto", 300, MEDIAN + ",fftdnoiz=sigma=12:prev=1:next=1", 25),
            new Case(
                    "tape",
                    TAPE,
                    "--filter auto",
                    750,
                    "tpad=start=1:stop=1:start_mode=clone:stop_mode=clone,tmedian=1,setpts=N/25/TB,nlmeans=s=3.5:p=5:r=9",
                    50),
            new Case("auto", "random:20%", "--filter auto", 300, MEDIAN, 100),
            new Case(
                    "auto-mixed",
                    "gaussian:10 random:20%",
                    "--filter auto",
                    300,
                    "fftdnoiz=sigma=30:prev=1:next=1:planes=1",
                    50),
            new Case("auto-clean", "", "--filter auto", 600, "hqdn3d", 600),
            new Case("live", "random:20%", "--preset live", 600, MEDIAN, 100),
            new Case("best", "gaussian:10 random:20%", "--preset best", 100, "nlmeans=s=6:p=5:r=9:pc=1:rc=1", 20),
            new Case("trilateral", "random:20%", "--filter trilateral", 600, MEDIAN, 100),
            new Case("msbf", "salt-pepper:50%", "--filter msbf", 600, MEDIAN, 100),
            new Case("fuzzy", "salt-pepper:10%", "--filter fuzzy", 1000, "removegrain=4:0:0", 1000));

    void run(List<String> names) throws IOException {
        List<String> ffmpeg =
                Optional.ofNullable(System.getenv("FFMPEG")).map(List::of).orElseGet(Compare::bundledFfmpeg);
        for (Case each : CASES) {
            if (names.isEmpty() || names.contains(each.name)) {
                new Compare(each.noise.equals(TAPE) ? clean.as(720, 576, 8, 25) : clean, folder).run(each, ffmpeg);
            }
        }
    }

    /** The program does not find the libraries that are unpacked beside it unless it is told. */
    private static List<String> bundledFfmpeg() {
        String program = Loader.load(org.bytedeco.ffmpeg.ffmpeg.class);
        return List.of("env", "LD_LIBRARY_PATH=" + Path.of(program).getParent(), program);
    }

    private void run(Case each, List<String> ffmpeg) throws IOException {
        Path input = clean.with(each.noise).writeY4m(folder.resolve("in.y4m"), each.frames, 25);
        Path scored = folder.resolve("scored.y4m");
        Bench.seconds(ours(each, input, scored, "--duration", (SCORED + 2) / 25.0));
        double ourDb = score(scored);
        Bench.seconds(peer(ffmpeg, each, input, SCORED, scored));
        double[] ours = new double[ROUNDS];
        double[] theirs = new double[ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            ours[round] = each.frames / Bench.seconds(ours(each, input, "-"));
            theirs[round] = each.peerFrames / Bench.seconds(peer(ffmpeg, each, input, each.peerFrames, "-"));
        }
        Bench.print(
                "%-11s %5.2fx: %.1f fps and %.1f dB against %.1f fps and %.1f dB for %s",
                each.name,
                Bench.median(IntStream.range(0, ROUNDS).mapToDouble(round -> ours[round] / theirs[round])),
                Bench.median(DoubleStream.of(ours)),
                ourDb,
                Bench.median(DoubleStream.of(theirs)),
                score(scored),
                each.graph);
    }

    private static List<String> ours(Case each, Path input, Object output, Object... more) {
        return Bench.unspeck(Stream.of(
                        Stream.of("denoise", input, "-o", output, "--overwrite", "-q"),
                        Stream.of(each.options.split(" ")),
                        Stream.of(more))
                .flatMap(words -> words)
                .toArray());
    }

    private static List<String> peer(List<String> ffmpeg, Case each, Path input, int frames, Object output) {
        Stream<String> arguments = Stream.of(
                        "-nostdin",
                        "-v",
                        "error",
                        "-y",
                        "-i",
                        input,
                        "-vf",
                        each.graph,
                        "-frames:v",
                        frames,
                        "-f",
                        "yuv4mpegpipe",
                        output)
                .map(String::valueOf);
        return Stream.concat(ffmpeg.stream(), arguments).toList();
    }

    private double score(Path result) {
        return Clips.psnr(
                IntStream.range(0, SCORED).mapToObj(clean::at).toList(),
                Clips.read(result).subList(0, SCORED));
    }
}

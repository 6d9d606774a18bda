package io.unspeck.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.lab.Installation;
import io.unspeck.media.Fixture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A standalone master and two workers on loopback, one of which dies in mid-job. */
final class SparkIT {
    private static final List<String> NAMES = List.of("a.mkv", "b.mkv", "c.mkv", "d.mkv");

    @TempDir
    Path folder;

    private final List<Process> processes = new ArrayList<>();

    @AfterEach
    void stopTheCluster() {
        processes.forEach(SparkIT::kill);
    }

    private static void kill(Process process) {
        List<ProcessHandle> all = Stream.concat(Stream.of(process.toHandle()), process.descendants())
                .toList();
        all.forEach(ProcessHandle::destroyForcibly);
        process.onExit().join();
    }

    @Test
    @Timeout(240)
    void theClusterGivesTheFolderModesFramesThoughAWorkerDies() throws Exception {
        Path in = Files.createDirectory(folder.resolve("in"));
        for (int n = 0; n < NAMES.size(); n++) {
            new Fixture(Clips.damaged(
                            new Scene(160, 96, PixelLayout.YUV420).frames(100 - 25 * n), "gaussian:6", "random:10%"))
                    .write(in.resolve(NAMES.get(n)));
        }
        String master = startMaster();
        Process doomed = startWorker("doomed", master);
        startWorker("survivor", master);
        Path out = folder.resolve("spark-out");
        Process job = submit(master, in, "-o", out, "--lossless", "--realtime");
        Cli.await(() -> !job.isAlive()
                || (Files.exists(out)
                        && Cli.namesIn(out).stream()
                                        .filter(name -> name.endsWith("-tmp"))
                                        .count()
                                == 2));
        kill(doomed);

        assertThat(job.waitFor())
                .as(Files.readString(folder.resolve("job.log")))
                .isZero();
        assertThat(folder.resolve("job.log")).content().contains("Lost executor", "4 cleaned");
        assertThat(Cli.namesIn(out)).containsExactly(".unspeck", "a.mkv", "b.mkv", "c.mkv", "d.mkv");
        Cli.succeed("denoise", in, "-o", folder.resolve("folder-out"), "--lossless");
        for (String name : NAMES) {
            assertThat(Clips.largestDifference(
                            Clips.read(folder.resolve("folder-out").resolve(name)), Clips.read(out.resolve(name))))
                    .as(name)
                    .isZero();
        }
    }

    /** Spark's home is made from the jars on this test's class path. */
    private String startMaster() throws Exception {
        Path jars = Files.createDirectories(folder.resolve("spark/jars"));
        Files.createFile(folder.resolve("spark/RELEASE"));
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            Path link = jars.resolve(Path.of(entry).getFileName());
            if (entry.endsWith(".jar")
                    && !link.getFileName()
                            .toString()
                            .matches("(unspeck|javac|ffmpeg|opencv|openblas|picocli|tomlj|progressbar).*")
                    && !Files.exists(link)) {
                Files.createSymbolicLink(link, Path.of(entry));
            }
        }
        start("master", "org.apache.spark.deploy.master.Master", "--host", "127.0.0.1", "--port", 0, "--webui-port", 0);
        Matcher address = Pattern.compile("spark://127\\.0\\.0\\.1:\\d+").matcher("");
        Cli.await(() ->
                address.reset(Files.readString(folder.resolve("master.log"))).find());
        return address.group();
    }

    private Process startWorker(String name, String master) throws IOException {
        return start(
                name,
                "org.apache.spark.deploy.worker.Worker",
                "--host",
                "127.0.0.1",
                "--webui-port",
                0,
                "--cores",
                1,
                "--memory",
                "1g",
                "--work-dir",
                folder.resolve(name),
                master);
    }

    private Process submit(String master, Object... arguments) throws IOException {
        Path lib = Installation.home().resolve("target/lib");
        Stream<Object> options = Stream.of(
                "--master",
                master,
                "--class",
                SparkJob.class.getName(),
                "--conf",
                "spark.ui.enabled=false",
                "--conf",
                "spark.driver.host=127.0.0.1",
                "--conf",
                "spark.executor.extraJavaOptions=--add-modules=jdk.incubator.vector",
                "--conf",
                "spark.cores.max=2",
                "--conf",
                "spark.scheduler.minRegisteredResourcesRatio=1",
                "--conf",
                "spark.scheduler.maxRegisteredResourcesWaitingTime=120s",
                "--jars",
                Cli.namesIn(lib).stream()
                        .filter(name -> name.endsWith(".jar"))
                        .map(name -> "local:" + lib.resolve(name))
                        .collect(joining(",")),
                lib.resolve("unspeck.jar"));
        return start(
                "job",
                "org.apache.spark.deploy.SparkSubmit",
                Stream.concat(options, Stream.of(arguments)).toArray());
    }

    private Process start(String name, String mainClass, Object... arguments) throws IOException {
        Stream<Object> java = Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-XX:TieredStopAtLevel=1",
                "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
                "--add-opens=java.base/java.nio=ALL-UNNAMED",
                "--add-opens=java.base/java.lang.invoke=ALL-UNNAMED",
                "-Dspark.master.rest.enabled=false",
                "-cp",
                folder.resolve("spark/jars") + "/*",
                mainClass);
        ProcessBuilder builder = new ProcessBuilder(
                Stream.concat(java, Stream.of(arguments)).map(String::valueOf).toList());
        builder.environment()
                .putAll(Map.of(
                        "SPARK_HOME",
                        folder.resolve("spark").toString(),
                        "SPARK_SCALA_VERSION",
                        "2.13",
                        "SPARK_LOCAL_IP",
                        "127.0.0.1",
                        "SPARK_LOCAL_DIRS",
                        folder.toString()));
        processes.add(builder.redirectErrorStream(true)
                .redirectOutput(folder.resolve(name + ".log").toFile())
                .start());
        return processes.get(processes.size() - 1);
    }
}

package io.unspeck.cli;

import static java.util.stream.Collectors.joining;

import io.unspeck.lab.Installation;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A standalone master and two workers of one core on loopback, under the C locale. It needs Linux. */
final class LocalCluster implements AutoCloseable {
    private final Path folder;
    private final List<Process> processes = new ArrayList<>();
    private final List<Process> workers = new ArrayList<>();
    private String master = "";

    LocalCluster(Path folder) {
        this.folder = folder;
    }

    void start() throws Exception {
        master = startMaster();
        // Spark starts a speculative attempt only on another host.
        workers.add(startWorker("worker1", "127.0.0.1"));
        workers.add(startWorker("worker2", "127.0.0.2"));
    }

    /**
     * Kills a worker while a process under it has such a file open, and returns whether there was one. The process is
     * frozen first, or its task could end between the look and the kill.
     */
    boolean killWorkerHolding(Predicate<String> file) throws IOException, InterruptedException {
        for (Process worker : workers) {
            Optional<ProcessHandle> holder = holder(worker, file);
            if (holder.isPresent()) {
                signal("STOP", holder.get());
                if (openFiles(holder.get()).stream().anyMatch(file)) {
                    kill(worker.toHandle());
                    return true;
                }
                signal("CONT", holder.get());
            }
        }
        return false;
    }

    static void signal(String name, ProcessHandle process) throws IOException, InterruptedException {
        new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                .start()
                .waitFor();
    }

    /** A process under this worker that has such a file open. */
    private static Optional<ProcessHandle> holder(Process worker, Predicate<String> file) {
        return worker.descendants()
                .filter(process -> openFiles(process).stream().anyMatch(file))
                .findFirst();
    }

    Optional<ProcessHandle> holder(Predicate<String> file) {
        return workers.stream().flatMap(worker -> holder(worker, file).stream()).findFirst();
    }

    private static List<String> openFiles(ProcessHandle process) {
        List<String> names = new ArrayList<>();
        try (Stream<Path> links = Files.list(Path.of("/proc/" + process.pid() + "/fd"))) {
            for (Path link : links.toList()) {
                names.add(Files.readSymbolicLink(link).toString());
            }
        } catch (IOException | UncheckedIOException closedMeanwhile) {
            // The caller looks again.
        }
        return names;
    }

    /** Kills a process and all under it, as the loss of a machine or a container does. */
    static void kill(ProcessHandle process) {
        Stream.concat(Stream.of(process), process.descendants()).toList().forEach(ProcessHandle::destroyForcibly);
    }

    @Override
    public void close() {
        processes.forEach(process -> kill(process.toHandle()));
        processes.forEach(process -> process.onExit().join());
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

    private Process startWorker(String name, String host) throws IOException {
        return start(
                name,
                "org.apache.spark.deploy.worker.Worker",
                "--host",
                host,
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

    /** What the job prints goes to job.log. */
    Process submit(List<String> settings, Object... arguments) throws IOException {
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
                "spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1",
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
                Stream.<Stream<?>>of(
                                settings.stream().flatMap(setting -> Stream.of("--conf", setting)),
                                options,
                                Stream.of(arguments))
                        .flatMap(words -> words)
                        .toArray());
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
                        "LC_ALL",
                        "C",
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

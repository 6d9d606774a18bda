package io.unspeck.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.lab.Installation;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** Runs the command line, in this JVM or in one of its own. */
public final class Cli {
    public record Outcome(int status, String out, String err) {
        /** Checks that the call failed as it should: one line beside warnings and progress, no trace, and nothing on standard output. */
        public void assertRefused(int expectedStatus, String reason) {
            assertThat(err.lines()
                            .filter(line -> !line.matches("warning: .*|frame \\d+.* fps.*"))
                            .toList())
                    .singleElement()
                    .asString()
                    .startsWith("unspeck: ")
                    .contains(reason);
            assertThat(out).isEmpty();
            assertThat(status).isEqualTo(expectedStatus);
        }
    }

    private Cli() {}

    public static Outcome run(Object... words) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(
                new Terminal(new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8), false),
                Stream.of(words).map(String::valueOf).toArray(String[]::new));
        return new Outcome(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    public static Outcome succeed(Object... words) {
        Outcome outcome = run(words);
        assertThat(outcome.status).as(outcome.err).isZero();
        return outcome;
    }

    /** The command that starts a JVM as the launcher does. */
    public static List<String> command(Object... words) {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Path home = Installation.home().toAbsolutePath();
        Stream<String> start = Stream.of(
                java,
                "@" + home.resolve("bin/jvm.options"),
                "-Dunspeck.home=" + home,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName());
        return Stream.concat(start, Stream.of(words).map(String::valueOf)).toList();
    }

    /** Runs in a JVM of its own, in which no file can grow beyond so many blocks of 512 bytes, as on a full disk. */
    public static Outcome runOnAFullDisk(int blocks, Object... words) throws IOException, InterruptedException {
        List<String> command =
                new ArrayList<>(List.of("sh", "-c", "trap '' XFSZ; ulimit -f " + blocks + "; exec \"$@\"", "sh"));
        command.addAll(command(words));
        Process process = new ProcessBuilder(command).start();
        String said = new String(process.getErrorStream().readAllBytes(), UTF_8);
        return new Outcome(process.waitFor(), "", said);
    }

    /** Waits for something that another thread or process brings about. The test's time-out ends a wait in vain. */
    public static void await(Callable<Boolean> condition) throws Exception {
        while (!condition.call()) {
            Thread.sleep(20);
        }
    }

    public static List<String> namesIn(Path folder) {
        return Stream.of(requireNonNull(folder.toFile().list())).sorted().toList();
    }

    /** A column of a CSV log. */
    public static List<String> column(Path log, String name) throws IOException {
        List<String> lines = Files.readAllLines(log);
        int index = List.of(lines.get(0).split(",", -1)).indexOf(name);
        return lines.stream().skip(1).map(line -> line.split(",", -1)[index]).toList();
    }
}

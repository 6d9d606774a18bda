package io.unspeck.cli;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.FileProblems;
import io.unspeck.lab.Installation;
import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Starts a JVM as {@code bin/unspeck} does, on whichever machine of a cluster it is asked to. */
record JvmCommand(List<String> options) implements Serializable {
    /** Call on the driver. It reads {@code bin/jvm.options}, so the executors need not see that file. */
    static JvmCommand ofThisInstallation() {
        Path home = Installation.home().toAbsolutePath();
        Path file = home.resolve("bin/jvm.options");
        List<String> options = new ArrayList<>(List.of("-Dunspeck.home=" + home));
        try {
            List<String> lines =
                    Files.exists(file) ? Files.readAllLines(file) : List.of("--add-modules=jdk.incubator.vector");
            lines.stream()
                    .map(String::strip)
                    .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                    .forEach(options::add);
        } catch (IOException e) {
            throw FileProblems.explain("cannot read", file, e);
        }
        Optional.ofNullable(System.getenv("UNSPECK_JAVA_OPTS")).stream()
                .flatMap(words -> Stream.of(words.split("\\s+", -1)))
                .filter(word -> !word.isEmpty())
                .forEach(options::add);
        return new JvmCommand(options);
    }

    /** The installation that holds the jar: {@code lib} lies in it, or in a checkout's {@code target}. */
    static Optional<Path> homeOfTheJar() {
        Path jar = pathOf(JvmCommand.class.getProtectionDomain().getCodeSource().getLocation());
        return Stream.of("../..", "../../..")
                .map(up -> jar.resolve(up).normalize())
                .filter(home -> Files.exists(home.resolve("bin/jvm.options")))
                .findFirst();
    }

    ProcessBuilder of(Class<?> main, List<String> arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(options);
        command.addAll(List.of("-cp", classPath(), main.getName()));
        command.addAll(arguments);
        ProcessBuilder builder = new ProcessBuilder(command);
        // A cluster's daemons often run under the C locale, in which Java cannot name a file outside ASCII.
        if (System.getProperty("native.encoding", "").toUpperCase(Locale.ROOT).matches(".*(ANSI_X3.4|ASCII).*")) {
            builder.environment().put("LC_ALL", "C.UTF-8");
        }
        return builder;
    }

    /** The job's own jars come before Spark's, which hold other versions of some libraries. */
    private static String classPath() {
        List<String> entries = new ArrayList<>();
        if (JvmCommand.class.getClassLoader() instanceof URLClassLoader loader) {
            Stream.of(loader.getURLs()).forEach(url -> entries.add(pathOf(url).toString()));
        }
        entries.add(System.getProperty("java.class.path"));
        return String.join(File.pathSeparator, entries);
    }

    private static Path pathOf(URL url) {
        try {
            return Path.of(url.toURI());
        } catch (URISyntaxException e) {
            throw UnspeckException.failure("cannot find the jar " + url, e);
        }
    }
}

package io.unspeck.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.media.Fixture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

final class ConfigTest {
    private static final String CLEAN = "# Größe\nfilter = \"median\"\nwindow = 5\nlossless = true\n";

    @TempDir
    Path folder;

    private Cli.Outcome runWith(Object config, String... flags) {
        Path input = Fixture.small(2).write(folder.resolve("in.mkv"));
        return Cli.run(Stream.concat(
                        Stream.of("denoise", input, "-o", folder.resolve("out.mkv"), "--overwrite", "--config", config),
                        Stream.of(flags))
                .toArray());
    }

    private Path file(byte[] bytes) throws IOException {
        return Files.write(folder.resolve("my.toml"), bytes);
    }

    static Stream<byte[]> sameFileSavedOtherwise() {
        String windows = "\uFEFF" + CLEAN.replace("\n", "\r\n");
        return Stream.of(
                CLEAN.getBytes(UTF_8),
                windows.getBytes(UTF_8),
                windows.getBytes(UTF_16LE),
                windows.getBytes(UTF_16BE),
                CLEAN.getBytes(ISO_8859_1),
                CLEAN.toUpperCase(Locale.ROOT).getBytes(UTF_8));
    }

    @ParameterizedTest
    @MethodSource("sameFileSavedOtherwise")
    void itReadsTheSame(byte[] bytes) throws IOException {
        assertThat(runWith(file(bytes)).err()).contains("--filter median --planes luma --window 5", "out.mkv (ffv1, ");
    }

    @Test
    void flagsOverrideTheFile() throws IOException {
        assertThat(runWith(file(CLEAN.getBytes(UTF_8)), "--window", "3", "--crf", "20")
                        .err())
                .contains("--window 3", "out.mkv (libx264, ");
        assertThat(runWith(file(CLEAN.getBytes(UTF_8)), "--filter", "fuzzy").err())
                .contains("--filter fuzzy");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        presett = "best" | unknown key presett; did you mean preset?
        grain = 9 | grain must be a number from 0 to 4
        preset = "fast" | bad value for preset
        grain = | Unexpected
        """)
    void aFaultNamesTheFileAndTheLine(String line, String reason) throws IOException {
        Cli.Outcome outcome = runWith(file(("# mine\n\n" + line + "\n").getBytes(UTF_8)));
        outcome.assertRefused(2, reason);
        assertThat(outcome.err()).contains("my.toml, line 3");
    }

    @ParameterizedTest
    @CsvSource({"broadcast, --grain 0", "tape, --preset best", "webcam, --preset live", "FILM, --dust 1"})
    void everyProfileRunsByName(String name, String setting) {
        assertThat(runWith(name).err()).contains(setting, "2 frames");
    }
}

package io.unspeck.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.media.Fixture;
import io.unspeck.picture.Picture;
import io.unspeck.support.Clips;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a new user types, and what the product then tells them. */
final class HabitsTest {
    @TempDir
    Path folder;

    private Path clip(String... noise) {
        return new Fixture(Clips.damaged(Clips.scene(6), noise)).write(folder.resolve("in.mkv"));
    }

    private String denoise(Path input, Object... more) {
        return Cli.succeed(Stream.concat(
                                Stream.of("denoise", input, "-o", folder.resolve("out.y4m"), "--overwrite"),
                                Stream.of(more))
                        .toArray())
                .err();
    }

    @Test
    void helpIsACommand() {
        assertThat(Cli.succeed("help", "denoise").out())
                .isEqualTo(Cli.succeed("denoise", "--help").out());
        assertThat(Cli.succeed("help").out()).contains("Commands:");
        Cli.run("help", "denoize").assertRefused(2, "did you mean denoise");
    }

    @Test
    void aDecimalCommaIsReadInFlagsAndFiles() throws IOException {
        Path input = clip();
        assertThat(denoise(input, "--strength", "0,5", "--dust", "1,5")).contains("--dust 1.5 --strength 0.5");
        assertThat(denoise(input, "--config", Files.writeString(folder.resolve("my.toml"), "strength = 0,5 # half\n")))
                .contains("--strength 0.5");
        Cli.run("denoise", input, "-o", "-", "--grain", "half").assertRefused(2, "'half' is not a number");
    }

    @Test
    void theSummarySaysWhatWasLeftAndWhy() {
        assertThat(denoise(clip())).contains("needed no cleaning", "times as large");
        assertThat(denoise(folder.resolve("in.mkv"), "--strength", "0")).doesNotContain("needed no cleaning");
    }

    @Test
    void faintGrainIsTakenWithNoFlag() {
        Path input = clip("film:1.8");

        assertThat(denoise(input)).doesNotContain("needed no cleaning");

        assertThat(Clips.psnr(Clips.scene(6), Clips.read(folder.resolve("out.y4m"))))
                .isGreaterThan(Clips.psnr(Clips.scene(6), Clips.read(input)));
    }

    @Test
    void theViewOfDefectsLeavesTheGrainOut() {
        denoise(clip("dropouts:1%", "tape:6"), "--view", "defects");
        List<Picture> shown = Clips.read(folder.resolve("out.y4m"));
        Picture black = new Picture(shown.get(3).format());
        assertThat(Clips.differences(black.plane(0), shown.get(3).plane(0))
                                .average()
                                .orElseThrow()
                        / 255)
                .isBetween(0.003, 0.04);
    }

    @Test
    void analyzeAndTheReportDescribeTheGrain() throws IOException {
        Path input = clip("tape:6");
        assertThat(Cli.succeed("analyze", input).out()).containsPattern("coarse, [23]\\.\\d by 1\\.\\d pixels");
        denoise(input, "--report", folder.resolve("report.html"));
        assertThat(Files.readString(folder.resolve("report.html"))).contains("Spectrum", "brightness");
    }
}

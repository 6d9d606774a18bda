package io.unspeck.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unspeck.api.Job;
import io.unspeck.api.model.Summary;
import io.unspeck.cli.Cli;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An output of many files has the guards and the staging of a single file. */
final class ManyFilesTest {
    @TempDir
    Path folder;

    private Cli.Outcome copy(Object input, String output, Object... options) {
        return Cli.run(Stream.concat(
                        Stream.of("denoise", input, "-o", folder.resolve(output), "--filter", "none"),
                        Stream.of(options))
                .toArray());
    }

    private Path tape(String name, int frames) {
        return Fixture.small(frames).broadcast().write(folder.resolve(name));
    }

    private int framesOf(Path playlist) {
        return (int) Job.from(playlist).followPlaylists(true).run().frames();
    }

    @ParameterizedTest
    @ValueSource(strings = {"tape.m3u8", "tape.mpd", "a #1 $x$ 5%.m3u8"})
    void aPlaylistListsEveryFrameAndLeavesItsNeighboursAlone(String name) throws IOException {
        Path input = Fixture.small(400).codec("mpeg2video").write(folder.resolve("tape0.ts"));
        byte[] original = Files.readAllBytes(input);
        Path neighbour = Files.writeString(folder.resolve("tape1.ts"), "another tape");
        assertThat(copy(input, name, "--overwrite", "--encoder-option", "g=25").status())
                .isZero();
        assertThat(input).hasBinaryContent(original);
        assertThat(neighbour).hasContent("another tape");
        // FFmpeg reads a playlist's own name as an address.
        Path plain = Files.move(folder.resolve(name), folder.resolve(name.replaceFirst(".*\\.", "plain.")));
        assertThat(framesOf(plain)).isEqualTo(400);
        assertThat(Cli.namesIn(folder)).noneMatch(file -> file.startsWith("."));
    }

    @ParameterizedTest
    @CsvSource({"out.m3u8, out.m3u8.00007.ts", "out.mpd, out.mpd.0.init.m4s", "f%03d.png, f004.png"})
    void everyPartIsGuarded(String output, String part) throws IOException {
        Path input = tape("in.ts", 6);
        Path member = folder.resolve(part);
        copy(input, output, "--log", member).assertRefused(2, "the same file as the output");
        Files.writeString(member, "mine");
        copy(input, output).assertRefused(1, "--overwrite");
        assertThat(member).hasContent("mine");
        Files.delete(member);
        Files.createLink(member, input);
        copy(input, output, "--overwrite").assertRefused(2, "the same file as the input");
        assertThat(Cli.namesIn(folder)).containsExactlyInAnyOrder("in.ts", part);
    }

    @Test
    void aCancelledPlaylistLeavesTheEarlierOneWhole() {
        Path input = tape("in.ts", 100);
        Path output = folder.resolve("out.m3u8");
        Job.from(input).to(output).run();
        Job job = Job.from(input).to(output).overwrite(true);
        Summary summary = job.listener(frame -> job.cancel()).run();
        assertThat(framesOf(output)).isEqualTo(100);
        assertThat(summary.output())
                .contains(folder.resolve("out.partial/out.m3u8").toString());
        assertThat(framesOf(folder.resolve("out.partial/out.m3u8"))).isEqualTo(summary.frames());
    }

    @ParameterizedTest
    @CsvSource({"out.m3u8, out.m3u8.00000.ts, out.new/out.m3u8", "f%d.png, f3.png, f6.new.png"})
    void aFileThatAppearsMeanwhileIsLeftAlone(String output, String part, String kept) {
        Job job = Job.from(tape("in.ts", 6))
                .to(folder.resolve(output).toString())
                .listener(frame -> {
                    try {
                        Files.writeString(folder.resolve(part), "mine");
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                });
        assertThatThrownBy(job::run).hasMessageContaining("appeared while the job ran");
        assertThat(folder.resolve(part)).hasContent("mine");
        assertThat(folder.resolve(kept)).isNotEmptyFile();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ffconcat version 1.0\nfile 'part 1.ts'\n",
                "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\ninner.m3u8\n",
                "<MPD><SegmentTemplate media=\"part $Number$.ts\"/></MPD>"
            })
    void whatAnInputPlaylistNamesIsInputToo(String text) throws IOException {
        tape("part 1.ts", 6);
        Files.writeString(folder.resolve("inner.m3u8"), "#EXTM3U\n#EXTINF:1,\npart 1.ts\n");
        copy(Files.writeString(folder.resolve("list"), text), "part 1.ts", "--follow-playlists", "--overwrite")
                .assertRefused(2, "the same file as the input");
    }

    @Test
    void noAddressOrPipeLeadsAroundTheGuards() throws IOException {
        Path input = tape("in.ts", 6);
        byte[] original = Files.readAllBytes(input);
        Cli.run("denoise", input, "-o", "tee://" + input).assertRefused(1, "cannot write");
        Cli.run("denoise", input, "-o", "-", "--format", "dash").assertRefused(2, "many files");
        assertThat(input).hasBinaryContent(original);
    }

    @Test
    void stillsKeepTheirNumbersAndOneStillItsName() throws IOException {
        copy(tape("in.ts", 3), "f%d.png");
        for (int number = 1; number <= 3; number++) {
            Files.move(folder.resolve("f" + number + ".png"), folder.resolve("f100" + number + ".png"));
        }
        copy(folder.resolve("f%04d.png"), "g%04d.png", "--start", "0.04");
        copy(folder.resolve("f1001.png"), "50%done.png");
        assertThat(Cli.namesIn(folder))
                .containsExactly(
                        "50%done.png", "f1001.png", "f1002.png", "f1003.png", "g1002.png", "g1003.png", "in.ts");
    }
}

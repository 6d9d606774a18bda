package io.unspeck.cli;

import io.unspeck.api.Job;
import io.unspeck.api.model.Planes;
import io.unspeck.api.model.Scores;
import io.unspeck.api.model.Settings;
import io.unspeck.api.model.View;
import io.unspeck.files.FileProblems;
import io.unspeck.lab.Installation;
import io.unspeck.report.Numbers;
import io.unspeck.report.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code unspeck demo}: damages the sample and cleans it. */
@Command(
        name = "demo",
        header = {"Damage the sample, clean it, and show the gain.", "", "Example:", "  unspeck demo", ""})
final class DemoCommand implements IntSupplier {
    private final Terminal terminal;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FOLDER",
            description = "Where the results go. Default: a new folder, unspeck-demo.")
    @Nullable
    Path folder;

    DemoCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public int getAsInt() {
        Path target = folder != null
                ? folder
                : Stream.iterate(1, n -> n + 1)
                        .map(n -> Path.of("unspeck-demo" + (n == 1 ? "" : "-" + n)))
                        .filter(Files::notExists)
                        .findFirst()
                        .orElseThrow();
        try {
            Files.createDirectories(target);
        } catch (IOException e) {
            throw FileProblems.explain("cannot make the folder", target, e);
        }
        Path video = target.resolve("side-by-side.mp4");
        Path report = target.resolve("report.html");
        terminal.say("damaging the sample with " + String.join(", ", Installation.SAMPLE_NOISE)
                + ", and cleaning it with no settings");
        Job job = Job.from(Installation.sample())
                .to(video)
                .report(report)
                .simulate(Installation.SAMPLE_NOISE, Planes.LUMA, 1)
                .settings(Settings.defaults().with(View.PAIR));
        return terminal.run(job, false, summary -> {
            Scores scores = summary.scores().orElseThrow();
            return "found   " + summary.noise().get(0)
                    + "\nPSNR    " + Numbers.fixed(scores.psnrIn(), 1) + " dB -> " + Numbers.fixed(scores.psnrOut(), 1)
                    + " dB, a gain of " + Numbers.fixed(scores.psnrOut() - scores.psnrIn(), 1) + " dB"
                    + "\nSSIM    " + Numbers.fixed(scores.ssimIn(), 3) + " -> " + Numbers.fixed(scores.ssimOut(), 3)
                    + "\nvideo   " + Text.printable(video.toAbsolutePath().toString())
                    + "\nreport  " + Text.printable(report.toAbsolutePath().toString());
        });
    }
}

package io.unspeck.train;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.filter.net.TrainedNetwork;
import io.unspeck.kernel.Kernels;
import io.unspeck.tile.Workers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command behind {@code bin/train}. */
@Command(
        name = "train",
        showDefaultValues = true,
        description = "Trains a network. Run it again to go on where it stopped.")
public final class Train implements Callable<Integer> {
    private static final int STEPS_A_REPORT = 1000;

    @Parameters(index = "0", paramLabel = "DATA", description = "A folder of PNG or JPEG photographs, and of videos.")
    private Path data = Path.of("");

    @Parameters(index = "1", paramLabel = "FOLDER", description = "Gets the weights and a checkpoint.")
    private Path folder = Path.of("");

    @Option(
            names = "--task",
            description =
                    "defects, defects_search, defects_quick, compression, compression_quick, residue or residue_quick.")
    private TrainedNetwork task = TrainedNetwork.DEFECTS;

    @Option(names = "--diagnosis", description = "Fit the diagnosis's models, and train no network.")
    private boolean diagnosis;

    @Option(names = "--shots", description = "How many shots the diagnosis is fitted to.")
    private int shots = 2000;

    @Option(names = "--steps", description = "In all, counting those of earlier runs.")
    private int steps = 200_000;

    @Option(
            names = "--from-step",
            description = "With no checkpoint, go on from the weights in the jar as if they had had so many steps.")
    private int fromStep;

    @Option(names = "--seed", description = "Decides the clips and the start.")
    private long seed = 1;

    @Option(names = "--examples", description = "How many tiles are kept to draw from, at half a megabyte each.")
    private int examples = 8000;

    @Option(names = "--threads", description = "Does not change the result; more than two gain little.")
    private int threads = 2;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    boolean help;

    public static void main(String[] args) {
        System.exit(run(args));
    }

    static int run(String... args) {
        return new CommandLine(new Train())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args);
    }

    @Override
    public Integer call() {
        if (steps < 1 || shots < 1 || examples < 1 || threads < 1) {
            System.err.println("train: --steps, --shots, --examples and --threads must be at least 1");
            return CommandLine.ExitCode.USAGE;
        }
        try (Workers workers = new Workers(threads, Kernels.best())) {
            if (diagnosis) {
                DiagnosisScenes scenes = DiagnosisScenes.read(data);
                Files.createDirectories(folder);
                DiagnosisFit.write(DiagnosisFit.examples(scenes, shots, seed, workers), seed, folder);
            } else {
                train(workers);
            }
            return CommandLine.ExitCode.OK;
        } catch (IOException | UnspeckException | IllegalArgumentException e) {
            System.err.println("train: " + (e instanceof IOException ? e : e.getMessage()));
            return CommandLine.ExitCode.SOFTWARE;
        }
    }

    private void train(Workers workers) throws IOException {
        TrainingData footage = TrainingData.read(data);
        System.out.println(
                footage.shotCount() + " real shots in " + footage.videos().size() + " videos");
        Path weights = Files.createDirectories(folder).resolve(task.fileName());
        Checkpoint start = Checkpoint.readOrFresh(task.shape(), weights, seed);
        if (start.step() == 0 && fromStep > 0) {
            start = new Checkpoint(fromStep, task.weights());
        }
        Trainer trainer = new Trainer(task, footage, workers, seed, examples, start);
        long began = System.nanoTime();
        for (int step = start.step(); step < steps; ) {
            int count = Math.min(STEPS_A_REPORT, steps - step);
            double gain = 0;
            for (int n = 0; n < count; n++, step++) {
                gain += trainer.step(steps) / count;
            }
            if (!Double.isFinite(gain)) {
                throw UnspeckException.failure(
                        "training diverged before step " + step + "; the last checkpoint is kept");
            }
            trainer.checkpoint().write(weights);
            System.out.printf(
                    Locale.ROOT,
                    "step %d of %d, %.0f s: %.2f dB gained%n",
                    step,
                    steps,
                    (System.nanoTime() - began) / 1e9,
                    gain);
        }
    }
}

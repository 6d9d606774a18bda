package io.unspeck.train;

import io.unspeck.filter.net.Activations;
import io.unspeck.filter.net.Network;
import io.unspeck.filter.net.Shape;
import io.unspeck.filter.net.TrainedNetwork;
import io.unspeck.filter.net.Weights;
import io.unspeck.kernel.NetworkKernels;
import io.unspeck.tile.Worker;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The training loop: keeps a replay buffer of samples, draws batches of crops from it, and takes steps of {@link
 * SoapOptimiser}. The result depends on the seed and the data, and not on the number of threads.
 */
final class Trainer {
    static final int CROP_WIDTH = 128;
    static final int CROP_HEIGHT = 64;

    /** A batch is summed in so many parts, each by one thread. */
    private static final int PARTS = 2;

    /**
     * How much a task's batches hold, and how often new clips are made for it.
     *
     * @param stepsPerRound making a clip costs as much as several steps, so its samples are kept and used about six times
     */
    private record Pace(int cropsPerPart, int stepsPerRound) {
        static Pace of(TrainedNetwork task) {
            return switch (task) {
                case DEFECTS, DEFECTS_SEARCH, DEFECTS_QUICK -> new Pace(6, 14);
                case COMPRESSION -> new Pace(4, 16);
                case COMPRESSION_QUICK, RESIDUE, RESIDUE_QUICK -> new Pace(4, 26);
            };
        }
    }

    private static final int CLIPS_PER_ROUND = 2;
    /** Chosen: the highest learning rate, the weight decay, and the steps over which the rate rises. */
    private static final float LEARNING_RATE = 2e-3f;

    private static final float WEIGHT_DECAY = 0.01f;
    private static final int WARM_UP_STEPS = 200;

    /** Chosen: the rate falls evenly to nothing over this last share of the steps. */
    private static final double COOLING_SHARE = 0.6;

    /** Chosen: the weights that are handed out are a running mean, in which each step has this weight. */
    private static final float AVERAGING_WEIGHT = 0.0003f;

    /** Chosen: a gradient longer than so many usual ones is cut down to that. */
    private static final double GRADIENT_CLIP_RATIO = 2;

    private final TrainedNetwork task;
    private final TrainingData footage;
    private final Pace pace;
    private final Workers workers;
    private final long seed;
    private final int mostExamples;
    private final Weights weights;
    private final Weights average;
    private final List<SoapOptimiser> optimisers;
    private final List<Part> parts;
    private final List<TrainingSample> examples = new ArrayList<>();
    private final int firstStep;
    private int step;
    private double usualLength = Double.POSITIVE_INFINITY;

    private static final class Part {
        final Activations values;
        final Activations errors;
        final Gradient gradient;

        Part(Shape shape) {
            values = new Activations(shape, CROP_WIDTH / 2, CROP_HEIGHT / 2);
            errors = new Activations(shape, CROP_WIDTH / 2, CROP_HEIGHT / 2);
            gradient = new Gradient(shape);
        }

        double learn(
                Worker worker, Network network, Backpropagation backward, TrainingSample sample, SeededRandom random) {
            NetworkKernels kernels = worker.kernels().network();
            TrainingSample.CropLoss loss = sample.putCrop(worker, network.shape(), values.inputOf(0), random);
            network.run(kernels, values);
            DefectLoss.Score score = loss.differentiate(values.output(), errors.output());
            backward.run(kernels, values, errors, gradient);
            return score.gainInDecibels();
        }
    }

    /** @param mostExamples how many are kept to draw from, at half a megabyte each */
    Trainer(TrainedNetwork task, TrainingData footage, Workers workers, long seed, int mostExamples, Checkpoint start) {
        this.task = task;
        this.footage = footage;
        this.pace = Pace.of(task);
        this.workers = workers;
        this.seed = seed;
        this.mostExamples = mostExamples;
        this.weights = start.weights().copy();
        this.average = start.weights().copy();
        this.optimisers = task.shape().layers().stream()
                .map(layer -> new SoapOptimiser(layer.rows(), layer.columns()))
                .toList();
        this.parts =
                IntStream.range(0, PARTS).mapToObj(n -> new Part(task.shape())).toList();
        this.firstStep = start.step();
        this.step = start.step();
        for (int round = 0; examples.size() < mostExamples / 3 + 1; round++) {
            addClips(-1 - round);
        }
    }

    Checkpoint checkpoint() {
        return new Checkpoint(step, average);
    }

    private void addClips(int round) {
        Network network = new Network(average);
        List<List<TrainingSample>> made = IntStream.range(0, CLIPS_PER_ROUND)
                .<List<TrainingSample>>mapToObj(n -> new ArrayList<>())
                .toList();
        workers.forEach(CLIPS_PER_ROUND, (worker, n) -> {
            Workers alone = worker.buffers(Workers.class, () -> new Workers(1, worker.kernels()));
            SeededRandom random = new SeededRandom(seed, step, round, n);
            made.get(n)
                    .addAll(
                            switch (task) {
                                case DEFECTS, DEFECTS_SEARCH, DEFECTS_QUICK ->
                                    DefectTask.drawn(footage, network, alone, random);
                                case COMPRESSION, COMPRESSION_QUICK ->
                                    CompressionTask.drawn(footage, network, alone, random);
                                case RESIDUE, RESIDUE_QUICK -> ResidueTask.drawn(footage, network, alone, random);
                            });
        });
        made.forEach(examples::addAll);
        examples.subList(0, Math.max(0, examples.size() - mostExamples)).clear();
    }

    /** Returns by how many decibels the network improved the batch. */
    double step(int lastStep) {
        if (step % pace.stepsPerRound == 0) {
            addClips(0);
        }
        Network network = new Network(weights);
        Backpropagation backward = new Backpropagation(weights);
        double[] gains = new double[PARTS];
        workers.forEach(PARTS, (worker, n) -> {
            SeededRandom random = new SeededRandom(seed, step, n);
            for (int k = 0; k < pace.cropsPerPart; k++) {
                gains[n] += parts.get(n).learn(worker, network, backward, random.oneOf(examples), random);
            }
        });
        Weights gradient = Weights.zeros(task.shape());
        parts.forEach(part -> part.gradient.moveTo(gradient));
        limit(gradient);
        step++;
        float rate = (float) (LEARNING_RATE
                * Math.min(1.0, (double) (step - firstStep) / WARM_UP_STEPS)
                * Math.min(1, (lastStep + 1 - step) / (COOLING_SHARE * lastStep)));
        workers.forEach(optimisers.size(), (worker, n) -> {
            float[][] matrix = weights.matrices().get(n);
            optimisers
                    .get(n)
                    .step(
                            worker.kernels().network(),
                            matrix,
                            gradient.matrices().get(n),
                            rate,
                            WEIGHT_DECAY);
            float taken = Math.max(AVERAGING_WEIGHT, 10f / (step + 9));
            Matrices.blend(average.matrices().get(n), 1 - taken, matrix, taken);
        });
        return Arrays.stream(gains).sum() / (PARTS * pace.cropsPerPart);
    }

    private void limit(Weights gradient) {
        double squared = 0;
        for (float[] row : gradient.rows()) {
            for (float value : row) {
                squared += value * value;
            }
        }
        double length = Math.sqrt(squared);
        double allowed = Math.min(length, GRADIENT_CLIP_RATIO * usualLength);
        usualLength = step == firstStep ? length : 0.98 * usualLength + 0.02 * allowed;
        gradient.rows().forEach(row -> Matrices.blend(row, (float) (allowed / length), row, 0));
    }
}

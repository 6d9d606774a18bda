package io.unspeck.train;

import io.unspeck.filter.net.Activations;
import io.unspeck.filter.net.Network;
import io.unspeck.filter.net.Shape;
import io.unspeck.filter.net.Trained;
import io.unspeck.filter.net.Weights;
import io.unspeck.kernel.NetworkKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Takes steps of training. The result depends on the seed and the photographs, and not on the number of threads. */
final class Trainer {
    static final int CROP_WIDTH = 128;
    static final int CROP_HEIGHT = 64;

    /** A batch is summed in so many parts, each by one thread. */
    private static final int PARTS = 2;

    private static final int CROPS_A_PART = 6;

    /** Making a clip costs as much as a few steps, so its examples are kept and used about six times. */
    private static final int STEPS_A_ROUND = 14;

    private static final int CLIPS_A_ROUND = 2;
    private static final float RATE = 2e-3f;
    private static final float DECAY = 0.01f;
    private static final int WARM_UP_STEPS = 200;

    /** The rate falls evenly to nothing over this last share of the steps. */
    private static final double COOLING = 0.6;

    private static final float MASK_WEIGHT = 1;

    /** The product never uses a tile's outer pixels, which lack context. */
    private static final int RIM = 4;

    /** The weights that are handed out are a running mean, long enough to span several sets of examples. */
    private static final float AVERAGING = 0.0003f;

    /** A gradient longer than so many usual ones is cut down to that. */
    private static final double LONGEST = 2;

    private final Trained task;
    private final Photos photos;
    private final Workers workers;
    private final long seed;
    private final int mostExamples;
    private final Weights weights;
    private final Weights average;
    private final List<Soap> optimisers;
    private final List<Part> parts;
    private final List<Example> examples = new ArrayList<>();
    private final int firstStep;
    private int step;
    private double usualLength = Double.POSITIVE_INFINITY;

    private static final class Part {
        final Activations values;
        final Activations errors;
        final Gradient gradient;
        final Loss loss = new Loss(MASK_WEIGHT, RIM);

        Part(Shape shape) {
            values = new Activations(shape, CROP_WIDTH / 2, CROP_HEIGHT / 2);
            errors = new Activations(shape, CROP_WIDTH / 2, CROP_HEIGHT / 2);
            gradient = new Gradient(shape);
        }

        double learn(NetworkKernels kernels, Network network, Backward backward, Loss.Crop crop) {
            crop.example().evidence().putInto(kernels, values.inputOf(0), crop.corner(), crop.rowStep());
            network.run(kernels, values);
            Loss.Score score = loss.differentiate(crop, values.output(), errors.output());
            backward.run(kernels, values, errors, gradient);
            return score.gainInDecibels();
        }
    }

    /** @param mostExamples how many are kept to draw from, at half a megabyte each */
    Trainer(Trained task, Photos photos, Workers workers, long seed, int mostExamples, Checkpoint start) {
        this.task = task;
        this.photos = photos;
        this.workers = workers;
        this.seed = seed;
        this.mostExamples = mostExamples;
        this.weights = start.weights().copy();
        this.average = start.weights().copy();
        this.optimisers = task.shape().layers().stream()
                .map(layer -> new Soap(layer.rows(), layer.columns()))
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
        List<List<Example>> made = IntStream.range(0, CLIPS_A_ROUND)
                .<List<Example>>mapToObj(n -> new ArrayList<>())
                .toList();
        workers.forEach(CLIPS_A_ROUND, (worker, n) -> {
            Workers alone = worker.buffers(Workers.class, () -> new Workers(1, worker.kernels()));
            Dice dice = new Dice(seed, step, round, n);
            made.get(n)
                    .addAll(
                            switch (task) {
                                case DEFECTS, QUICK -> DefectLesson.drawn(photos, network, alone, dice);
                                case POLISH, RINGING ->
                                    PolishLesson.drawn(photos, task == Trained.RINGING, alone, dice);
                            });
        });
        made.forEach(examples::addAll);
        examples.subList(0, Math.max(0, examples.size() - mostExamples)).clear();
    }

    /** Returns by how many decibels the network improved the batch. */
    double step(int lastStep) {
        if (step % STEPS_A_ROUND == 0) {
            addClips(0);
        }
        Network network = new Network(weights);
        Backward backward = new Backward(weights);
        double[] gains = new double[PARTS];
        workers.forEach(PARTS, (worker, n) -> {
            Dice dice = new Dice(seed, step, n);
            for (int k = 0; k < CROPS_A_PART; k++) {
                gains[n] += parts.get(n).learn(worker.kernels().network(), network, backward, crop(dice));
            }
        });
        Weights gradient = Weights.zeros(task.shape());
        parts.forEach(part -> part.gradient.moveTo(gradient));
        limit(gradient);
        step++;
        float rate = (float) (RATE
                * Math.min(1.0, (double) (step - firstStep) / WARM_UP_STEPS)
                * Math.min(1, (lastStep + 1 - step) / (COOLING * lastStep)));
        workers.forEach(optimisers.size(), (worker, n) -> {
            float[][] matrix = weights.matrices().get(n);
            optimisers.get(n).step(matrix, gradient.matrices().get(n), rate, DECAY);
            float taken = Math.max(AVERAGING, 10f / (step + 9));
            Matrices.blend(average.matrices().get(n), 1 - taken, matrix, taken);
        });
        return Arrays.stream(gains).sum() / (PARTS * CROPS_A_PART);
    }

    private Loss.Crop crop(Dice dice) {
        Example example = dice.oneOf(examples);
        int left = dice.below(example.width() - CROP_WIDTH + 1);
        int top = dice.below(Tile.HEIGHT + 2 * Tile.HALO - CROP_HEIGHT + 1) - Tile.HALO;
        return dice.chance(0.5)
                ? new Loss.Crop(example, Tile.row(top) + left, Tile.STRIDE)
                : new Loss.Crop(example, Tile.row(top + CROP_HEIGHT - 1) + left, -Tile.STRIDE);
    }

    private void limit(Weights gradient) {
        double squared = 0;
        for (float[] row : gradient.rows()) {
            for (float value : row) {
                squared += value * value;
            }
        }
        double length = Math.sqrt(squared);
        double allowed = Math.min(length, LONGEST * usualLength);
        usualLength = step == firstStep ? length : 0.98 * usualLength + 0.02 * allowed;
        gradient.rows().forEach(row -> Matrices.blend(row, (float) (allowed / length), row, 0));
    }
}

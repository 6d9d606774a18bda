package io.unspeck.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.Diagnosis;
import io.unspeck.diagnosis.FittedModel;
import io.unspeck.filter.motion.ReferencePlane;
import io.unspeck.filter.net.Activations;
import io.unspeck.filter.net.DefectInput;
import io.unspeck.filter.net.Network;
import io.unspeck.filter.net.ReferenceCount;
import io.unspeck.filter.net.Shape;
import io.unspeck.filter.net.TileRepair;
import io.unspeck.filter.net.TrainedNetwork;
import io.unspeck.filter.net.Weights;
import io.unspeck.kernel.Kernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.Picture;
import io.unspeck.picture.WordPlane;
import io.unspeck.support.Clips;
import io.unspeck.tile.Workers;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

final class TrainTest {
    private static final Photos PHOTOS = new Photos(Clips.scene(1));
    private static final Kernels KERNELS = Kernels.best();

    @Test
    void aFewStepsLowerTheLoss() {
        try (Workers workers = new Workers(2, KERNELS)) {
            Trainer trainer = new Trainer(
                    TrainedNetwork.DEFECTS,
                    new TrainingData(PHOTOS, List.of()),
                    workers,
                    1,
                    150,
                    Checkpoint.fresh(Shape.LARGE, 1));
            double[] gains = IntStream.range(0, 260)
                    .mapToDouble(step -> trainer.step(1000))
                    .toArray();
            double first = IntStream.range(0, 20)
                    .mapToDouble(step -> gains[step])
                    .average()
                    .orElseThrow();
            double last = IntStream.range(230, 260)
                    .mapToDouble(step -> gains[step])
                    .average()
                    .orElseThrow();
            assertThat(last).isGreaterThan(first + 0.5);
        }
    }

    @ParameterizedTest
    @EnumSource
    void theCommandIsSeededAndResumes(TrainedNetwork task, @TempDir Path folder) throws IOException {
        BufferedImage photo = new BufferedImage(320, 192, BufferedImage.TYPE_BYTE_GRAY);
        photo.getRaster()
                .setDataElements(0, 0, 320, 192, Clips.scene(1).get(0).plane(0).bytes());
        ImageIO.write(photo, "png", folder.resolve("photo.png").toFile());
        byte[] one = train(folder, "a", task, 3, 1);
        assertThat(train(folder, "b", task, 3, 3)).isEqualTo(one);
        assertThat(train(folder, "a", task, 3, 1)).isEqualTo(one);
        assertThat(train(folder, "a", task, 5, 1)).hasSameSizeAs(one).isNotEqualTo(one);
        assertThat(Checkpoint.readOrFresh(task.shape(), folder.resolve("a").resolve(task.fileName()), 1)
                        .step())
                .isEqualTo(5);
    }

    private static byte[] train(Path folder, String run, TrainedNetwork task, int steps, int threads)
            throws IOException {
        Path out = folder.resolve(run);
        assertThat(Train.run(
                        folder.toString(),
                        out.toString(),
                        "--task=" + task,
                        "--steps=" + steps,
                        "--examples=20",
                        "--threads=" + threads))
                .isZero();
        return Files.readAllBytes(out.resolve(task.fileName()));
    }

    @ParameterizedTest
    @EnumSource(names = {"DEFECTS", "DEFECTS_QUICK"})
    void theGradientIsTheSlopeOfTheLoss(TrainedNetwork task) {
        Shape shape = task.shape();
        Weights weights = Checkpoint.fresh(shape, 1).weights();
        DefectLoss.Crop crop = new DefectLoss.Crop(example(), Tile.row(0), Tile.STRIDE);
        Activations values = new Activations(shape, 64, 32);
        Activations errors = new Activations(shape, 64, 32);
        assertSlopes(weights, values, errors, () -> loss(weights, crop, values, errors));
    }

    @ParameterizedTest
    @EnumSource(names = {"COMPRESSION", "COMPRESSION_QUICK"})
    void theGradientOfTheCompressionLossIsItsSlope(TrainedNetwork task) {
        Shape shape = task.shape();
        Weights weights = Checkpoint.fresh(shape, 1).weights();
        Activations values = new Activations(shape, 64, 32);
        Activations errors = new Activations(shape, 64, 32);
        try (Workers workers = new Workers(1, KERNELS)) {
            List<CompressionSample> samples = CompressionTask.drawn(
                    new TrainingData(PHOTOS, List.of()), new Network(weights), workers, new SeededRandom(3));
            CompressionSample sample = samples.get(samples.size() / 2);
            workers.forEach(1, (worker, n) -> {
                TrainingSample.CropLoss loss = sample.putCrop(worker, shape, values.inputOf(0), new SeededRandom(1));
                assertSlopes(weights, values, errors, () -> {
                    new Network(weights).run(KERNELS.network(), values);
                    return Math.log(
                            loss.differentiate(values.output(), errors.output()).after());
                });
            });
        }
    }

    /** Compares backpropagation with a central difference along each layer's gradient. */
    private static void assertSlopes(Weights weights, Activations values, Activations errors, DoubleSupplier loss) {
        Shape shape = weights.shape();
        assertThat(loss.getAsDouble()).isFinite();
        Gradient sums = new Gradient(shape);
        new Backpropagation(weights).run(KERNELS.network(), values, errors, sums);
        Weights gradient = Weights.zeros(shape);
        sums.moveTo(gradient);

        for (int n = 0; n < shape.depth(); n++) {
            float[][] matrix = weights.matrices().get(n);
            float[][] slope = gradient.matrices().get(n);
            double squared = List.of(slope).stream()
                    .mapToDouble(row -> new FloatPlane(row.length, 1, row).meanSquare() * row.length)
                    .sum();
            float step = (float) (0.01 / Math.sqrt(squared));
            Matrices.blend(matrix, 1, slope, step);
            double above = loss.getAsDouble();
            Matrices.blend(matrix, 1, slope, -2 * step);
            double below = loss.getAsDouble();
            Matrices.blend(matrix, 1, slope, step);
            assertThat((above - below) / (2 * step * squared)).as("layer " + n).isCloseTo(1, within(0.1));
        }
    }

    @Test
    void theFitOfTheDiagnosisTellsItsOwnShotsApart(@TempDir Path folder) throws IOException {
        List<SurveyedShot.LabelledFeatures> examples;
        try (Workers workers = new Workers(2, KERNELS)) {
            examples = DiagnosisFit.examples(new DiagnosisScenes(PHOTOS, List.of(Clips.scene(8))), 24, 1, workers);
        }
        DiagnosisFit.write(examples, 1, folder);
        for (DamageKind kind : List.of(DamageKind.IMPULSES, DamageKind.DEFECTS)) {
            FittedModel model = FittedModel.parse(Files.readString(folder.resolve(FittedModel.fileName(kind))));
            Map<Boolean, Double> meanLogOdds = examples.stream()
                    .filter(example -> example.kind() == kind)
                    .collect(Collectors.partitioningBy(
                            SurveyedShot.LabelledFeatures::damaged,
                            Collectors.averagingDouble(example -> model.logOdds(example.features()))));
            assertThat(meanLogOdds.get(true)).isGreaterThan(Diagnosis.REPAIR_LOG_ODDS);
            assertThat(meanLogOdds.get(false)).isNegative();
        }
    }

    private static double loss(Weights weights, DefectLoss.Crop crop, Activations values, Activations errors) {
        crop.example().seen().putInto(KERNELS.network(), values.inputOf(0), crop.corner(), crop.rowStep());
        new Network(weights).run(KERNELS.network(), values);
        return Math.log(new DefectLoss(0, 4)
                .differentiate(crop, values.output(), errors.output())
                .after());
    }

    private static DefectSample example() {
        try (Workers workers = new Workers(1, KERNELS)) {
            return DefectTask.drawn(
                            new TrainingData(PHOTOS, List.of()),
                            TrainedNetwork.DEFECTS.network(),
                            workers,
                            new SeededRandom(3))
                    .get(3);
        }
    }

    /** With the product's repair as the target, the trainer's own has no error. */
    @ParameterizedTest
    @EnumSource(names = {"DEFECTS", "DEFECTS_QUICK"})
    void theProductAndTheTrainerComputeTheSameRepair(TrainedNetwork task) {
        List<Picture> noisy = Clips.damaged(Clips.scene(3), "sparkle:0.5%");
        Network network = task.network();
        try (Workers workers = new Workers(1, KERNELS)) {
            ClipPlanes clip = new ClipPlanes(noisy, workers);
            List<WordPlane> planes = clip.planes(0);
            List<ReferencePlane> around = List.of(
                    new ReferencePlane(planes.get(0), clip.motion(0, 1, 0)),
                    new ReferencePlane(planes.get(2), clip.motion(0, 1, 2)));
            workers.forEach(1, (worker, n) -> {
                worker.moveTo(noisy.get(0).plane(0), 0);
                TileRepair tile = TileRepair.of(worker);
                DefectInput seen = tile.load(worker, planes.get(1), around, ReferenceCount.TWO_REFERENCES, false);
                tile.run(worker, new TileRepair.RunOptions(network), seen);
                int context = network.shape().context();
                Activations values = new Activations(network.shape(), 128, 32 + context);
                seen.putInto(KERNELS.network(), values.inputOf(0), Tile.row(-context), Tile.STRIDE);
                network.run(Kernels.reference().network(), values);
                DefectSample example = new DefectSample(seen, tile.repaired(), Tile.floats(), Tile.STRIDE, 0);
                DefectLoss.Score score = new DefectLoss(0, Tile.HALO)
                        .differentiate(
                                new DefectLoss.Crop(example, Tile.row(-context), Tile.STRIDE),
                                values.output(),
                                new Activations(network.shape(), 128, 32 + context).output());
                assertThat(score.before()).isGreaterThan(20);
                // The product leaves out the smallest changes.
                assertThat(score.after()).isLessThan(0.05);
            });
        }
    }
}

package io.unspeck.train;

import io.unspeck.filter.net.DefectInput;
import io.unspeck.filter.net.Layer;
import io.unspeck.filter.net.Shape;
import io.unspeck.filter.net.TrainedNetwork;
import io.unspeck.filter.net.Weights;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;

/**
 * The step and the weights from which training can go on. The optimiser's statistics are left out, since a few hundred
 * steps gather them again.
 */
record Checkpoint(int step, Weights weights) {
    /** Chosen: few pixels are defects, so a new defect network starts with these log odds. */
    private static final float FIRST_LOG_ODDS = -2;

    /** He's random start, with a last layer that changes next to nothing. */
    static Checkpoint fresh(Shape shape, long seed) {
        SeededRandom random = new SeededRandom(seed);
        boolean findsDefects =
                shape.equals(TrainedNetwork.DEFECTS.shape()) || shape.equals(TrainedNetwork.DEFECTS_QUICK.shape());
        Weights weights = Weights.zeros(shape);
        for (int n = 0; n < shape.depth(); n++) {
            Layer layer = shape.layer(n);
            double gain = switch (layer.kind()) {
                case CONVOLVE -> 2;
                case DOWN, UP -> 0.7;
                case MIX -> n == 0 ? 1 : 0.01;
            };
            float[][] matrix = weights.matrices().get(n);
            for (int o = 0; o < matrix.length; o++) {
                for (int k = 0; k < layer.columns() - 1; k++) {
                    matrix[o][k] = (float) random.normal(Math.sqrt(gain / layer.columns()));
                }
                matrix[o][layer.columns() - 1] =
                        findsDefects && n == shape.depth() - 1 && o < DefectInput.PHASES ? FIRST_LOG_ODDS : 0;
            }
        }
        return new Checkpoint(0, weights);
    }

    static Checkpoint readOrFresh(Shape shape, Path weightsFile, long seed) throws IOException {
        if (!Files.exists(beside(weightsFile))) {
            return fresh(shape, seed);
        }
        byte[] bytes = Files.readAllBytes(beside(weightsFile));
        return new Checkpoint(
                ByteBuffer.wrap(bytes).getInt(),
                Weights.fromBytes(shape, Arrays.copyOfRange(bytes, Integer.BYTES, bytes.length)));
    }

    /** Writes itself, and the weights alone as the product reads them. */
    void write(Path weightsFile) throws IOException {
        byte[] bytes = weights.toBytes();
        replace(weightsFile, bytes);
        replace(
                beside(weightsFile),
                ByteBuffer.allocate(Integer.BYTES + bytes.length)
                        .putInt(step)
                        .put(bytes)
                        .array());
    }

    private static void replace(Path file, byte[] bytes) throws IOException {
        Path part = file.resolveSibling(file.getFileName() + ".part");
        Files.move(Files.write(part, bytes), file, StandardCopyOption.ATOMIC_MOVE);
    }

    private static Path beside(Path weightsFile) {
        return weightsFile.resolveSibling(weightsFile.getFileName() + ".checkpoint");
    }
}

package io.unspeck.train;

import static io.unspeck.filter.compression.TileFeatures.FIRST_REFERENCE;
import static io.unspeck.filter.compression.TileFeatures.MOST_ROWS;
import static io.unspeck.filter.compression.TileFeatures.PACKED;
import static io.unspeck.filter.compression.TileFeatures.WIDTH;
import static io.unspeck.filter.compression.TileRestorer.LEVELS_PER_UNIT;

import io.unspeck.filter.compression.NetworkInput;
import io.unspeck.filter.compression.TileFeatures;
import io.unspeck.filter.compression.TileRestorer;
import io.unspeck.filter.compression.Yuv420;
import io.unspeck.filter.net.Shape;
import io.unspeck.filter.net.Tensor;
import io.unspeck.kernel.NetworkKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Worker;

/**
 * A tile for the compression network. Its loss is the logarithm of a crop's squared error over all three planes, so that
 * light and heavy damage count alike.
 *
 * @param luma any plane of the picture's size, which decides the grid of tiles
 */
record CompressionSample(NetworkInput seen, Yuv420 truth, Plane luma, int tile) implements TrainingSample {
    /** The squared error, in grey levels, below which a further gain hardly counts; chosen. */
    private static final float ERROR_FLOOR = 1.5f;

    /** Crops start on the codec's grid of 8 pixels, as the product's tiles do. In squares of 2x2 pixels. */
    private static final int GRID = 4;

    /** The outer squares of a crop lack context, and do not count. */
    private static final int RIM = 2;

    private static final class Buffers {
        final TileFeatures features = new TileFeatures();
        final Tensor input = new Tensor(FIRST_REFERENCE + 4 * PACKED, WIDTH, MOST_ROWS);
        final Tensor truth = new Tensor(PACKED, WIDTH, MOST_ROWS);
        final Tensor wanted = new Tensor(PACKED, Trainer.CROP_WIDTH / 2, Trainer.CROP_HEIGHT / 2);
    }

    @Override
    public CropLoss putCrop(Worker worker, Shape shape, Tensor input, SeededRandom random) {
        Buffers whole = worker.buffers(Buffers.class, Buffers::new);
        NetworkKernels kernels = worker.kernels().network();
        int rows = Tile.HEIGHT / 2 + shape.context();
        whole.input.setHeight(rows);
        whole.truth.setHeight(rows);
        worker.moveTo(luma, tile);
        whole.features.fill(worker, seen, shape, random.chance(0.5), whole.input);
        whole.features.pack(worker, truth, whole.truth, 0);
        Tensor levels = whole.features.levels();
        for (int c = 0; c < PACKED; c++) {
            kernels.addMultiple(
                    whole.truth.values(), whole.truth.at(c, 0), levels.values(), levels.at(c, 0), -1, WIDTH * rows);
        }
        int left = GRID * random.below((WIDTH - input.width()) / GRID + 1);
        int top = GRID * random.below((rows - input.height()) / GRID + 1);
        crop(whole.input, left, top, input);
        crop(whole.truth, left, top, whole.wanted);
        return (output, errors) -> differentiate(kernels, shape, input, whole.wanted, output, errors);
    }

    private static void crop(Tensor whole, int left, int top, Tensor part) {
        for (int c = 0; c < part.channels(); c++) {
            for (int y = 0; y < part.height(); y++) {
                System.arraycopy(
                        whole.values(), whole.at(c, top + y) + left, part.values(), part.at(c, y), part.width());
            }
        }
    }

    /** @param wanted the change in grey levels that would give the truth */
    private static DefectLoss.Score differentiate(
            NetworkKernels kernels, Shape shape, Tensor input, Tensor wanted, Tensor output, Tensor errors) {
        TileRestorer.applyGates(kernels, shape, input, output, 0);
        float[] slopes = errors.values();
        for (int c = 0; c < errors.channels(); c++) {
            errors.fill(c, 0);
        }
        double before = 0;
        double after = 0;
        for (int c = 0; c < PACKED; c++) {
            for (int y = RIM; y < output.height() - RIM; y++) {
                for (int x = RIM; x < output.width() - RIM; x++) {
                    float needed = wanted.values()[wanted.at(c, y) + x];
                    float error = LEVELS_PER_UNIT * output.values()[output.at(c, y) + x] - needed;
                    slopes[errors.at(c, y) + x] = error;
                    before += needed * needed;
                    after += error * error;
                }
            }
        }
        int samples = PACKED * (output.width() - 2 * RIM) * (output.height() - 2 * RIM);
        DefectLoss.Score score = new DefectLoss.Score(before / samples + ERROR_FLOOR, after / samples + ERROR_FLOOR);
        float scale = (float) (2 * LEVELS_PER_UNIT / (score.after() * samples));
        int count = output.width() * output.height();
        for (int c = 0; c < PACKED; c++) {
            for (int i = errors.at(c, 0), end = i + count; i < end; i++) {
                slopes[i] *= scale;
            }
            for (int reference = 0; reference < TileFeatures.references(shape); reference++) {
                kernels.addProduct(
                        slopes,
                        errors.at(TileRestorer.gateChannel(reference, c), 0),
                        errors.at(c, 0),
                        input.values(),
                        input.at(FIRST_REFERENCE + PACKED * reference + c, 0),
                        count);
            }
        }
        return score;
    }
}

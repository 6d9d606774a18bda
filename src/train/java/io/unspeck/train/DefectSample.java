package io.unspeck.train;

import io.unspeck.filter.net.DefectInput;
import io.unspeck.filter.net.Shape;
import io.unspeck.filter.net.Tensor;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.FloatPlane;
import io.unspeck.tile.Worker;

/**
 * One tile for a defect network to learn from. Each array is a tile.
 *
 * @param target what the network should make of it
 * @param mask how much of a defect each pixel is, from 0 to 1
 * @param width how many columns hold a picture, with the halo
 * @param floor the squared error that does not matter, since the grain's removal leaves as much
 */
record DefectSample(DefectInput seen, float[] target, float[] mask, int width, float floor) implements TrainingSample {
    /** Chosen: the weight of the mask's cross-entropy against the logarithm of the squared error. */
    private static final float MASK_WEIGHT = 1;

    /** Chosen: a crop's outer pixels lack context and do not count, as the product never uses a tile's. */
    private static final int RIM_PIXELS = 4;

    /** The target, the mask and the floor of a whole plane. */
    record Target(FloatPlane target, FloatPlane mask, float floor) {}

    static DefectSample of(Worker worker, DefectInput seen, Target target) {
        DefectInput copy = new DefectInput(
                seen.own().clone(), seen.first().clone(), seen.second().clone(), seen.references(), seen.dust());
        return new DefectSample(
                copy,
                tileOf(worker, target.target),
                tileOf(worker, target.mask),
                worker.width() + 2 * Tile.HALO,
                target.floor);
    }

    @Override
    public CropLoss putCrop(Worker worker, Shape shape, Tensor input, SeededRandom random) {
        int left = random.below(width - Trainer.CROP_WIDTH + 1);
        int top = random.below(Tile.HEIGHT + 2 * Tile.HALO - Trainer.CROP_HEIGHT + 1) - Tile.HALO;
        DefectLoss.Crop crop = random.chance(0.5)
                ? new DefectLoss.Crop(this, Tile.row(top) + left, Tile.STRIDE)
                : new DefectLoss.Crop(this, Tile.row(top + Trainer.CROP_HEIGHT - 1) + left, -Tile.STRIDE);
        seen.putInto(worker.kernels().network(), input, crop.corner(), crop.rowStep());
        return (output, errors) -> new DefectLoss(MASK_WEIGHT, RIM_PIXELS).differentiate(crop, output, errors);
    }

    private static float[] tileOf(Worker worker, FloatPlane plane) {
        float[] tile = Tile.floats();
        for (int y = -Tile.HALO; y < worker.rows() + Tile.HALO; y++) {
            for (int x = -Tile.HALO; x < worker.width() + Tile.HALO; x++) {
                tile[Tile.at(x, y)] = plane.get(worker.left() + x, worker.top() + y);
            }
        }
        return tile;
    }
}

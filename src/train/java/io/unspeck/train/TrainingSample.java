package io.unspeck.train;

import io.unspeck.filter.net.Shape;
import io.unspeck.filter.net.Tensor;
import io.unspeck.tile.Worker;

/** One tile of a damaged clip, with what the network should make of it. */
interface TrainingSample {
    /** Fills the network's input with a crop that is drawn at random, and returns the loss of that crop. */
    CropLoss putCrop(Worker worker, Shape shape, Tensor input, SeededRandom random);

    /** The loss of one crop, valid until the same worker takes the next. */
    interface CropLoss {
        /** Writes the loss's derivative by each output of the network. It may overwrite the output. */
        DefectLoss.Score differentiate(Tensor output, Tensor errors);
    }
}

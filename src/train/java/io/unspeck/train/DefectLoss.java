package io.unspeck.train;

import io.unspeck.filter.net.DefectInput;
import io.unspeck.filter.net.Tensor;
import io.unspeck.kernel.NetworkKernels;
import java.util.Arrays;

/**
 * The loss of the defect networks, and its derivative: the logarithm of a crop's squared error, so that light and heavy
 * damage count alike, plus the cross-entropy of its mask.
 */
final class DefectLoss {
    /**
     * Chosen: the softmax's inputs drift upwards together, so beyond this size a penalty of the second weight pulls
     * them back.
     */
    private static final float LARGEST_LOGIT = 10;

    private static final float LOGIT_PENALTY = 1e-3f;

    /** Chosen: taking a real, fleeting thing for a defect counts so many times as much as other errors of the mask. */
    private static final float COST_OF_ERASING = 4;

    /**
     * Chosen: a real thing is fleeting if it differs from both other frames by so many grey levels, where the mask is
     * below the second value.
     */
    private static final float FLEETING_LEVELS = 24;

    private static final float NO_DEFECT_MASK = 0.02f;

    private final float maskWeight;
    private final int rim;
    private final PixelRepair repair = new PixelRepair();

    /** A part of an example; see {@link DefectInput#putInto}. */
    record Crop(DefectSample example, int corner, int rowStep) {}

    /** Mean squared errors, each with the example's floor. */
    record Score(double before, double after) {
        double gainInDecibels() {
            return 10 * Math.log10(before / after);
        }
    }

    /** @param rim how many outer pixels do not count */
    DefectLoss(float maskWeight, int rim) {
        this.rim = rim;
        this.maskWeight = maskWeight;
    }

    /** Writes the loss's derivative by each output. */
    Score differentiate(Crop crop, Tensor output, Tensor errors) {
        DefectSample example = crop.example;
        DefectInput seen = example.seen();
        float[] values = output.values();
        float[] out = errors.values();
        int step = DefectInput.PHASES * output.channelStep();
        int pixels = (2 * output.width() - 2 * rim) * (2 * output.height() - 2 * rim);
        Arrays.fill(out, 0);
        double before = 0;
        double after = 0;
        for (int y = rim; y < 2 * output.height() - rim; y++) {
            for (int x = rim; x < 2 * output.width() - rim; x++) {
                int at = output.at(2 * (y & 1) + (x & 1), y / 2) + x / 2;
                int i = crop.corner + y * crop.rowStep + x;
                repair.read(values, at, step, seen, i);
                float probability = PixelRepair.probability(values[at]);
                float untouched = seen.own()[i] - example.target()[i];
                float error = untouched + probability * repair.change();
                before += untouched * untouched;
                after += error * error;
                float byChange = error * probability;
                out[at] = byChange * (1 - probability) * repair.change();
                out[at + NetworkKernels.FIRST * step] =
                        byChange * repair.firstShare() * (seen.towardsFirst(i) - repair.blend());
                out[at + NetworkKernels.SECOND * step] =
                        byChange * repair.secondShare() * (seen.towardsSecond(i) - repair.blend());
                out[at + NetworkKernels.COLUMN * step] =
                        byChange * repair.columnShare() * (seen.towardsColumn(i) - repair.blend());
                out[at + NetworkKernels.CORRECTION * step] = byChange * NetworkKernels.LEVELS_A_CORRECTION;
            }
        }
        Score score = new Score(before / pixels + example.floor(), after / pixels + example.floor());
        float scale = (float) (2 / (score.after * pixels));
        for (int i = 0; i < out.length; i++) {
            // Adding and taking away a small number clears those that would slow the kernels down as denormals.
            out[i] = out[i] * scale + 1e-7f - 1e-7f;
        }
        addMask(crop, output, out, maskWeight / pixels);
        addLogitPenalty(output, out, LOGIT_PENALTY / pixels);
        return score;
    }

    private void addMask(Crop crop, Tensor output, float[] errors, float weight) {
        for (int y = rim; y < 2 * output.height() - rim; y++) {
            for (int x = rim; x < 2 * output.width() - rim; x++) {
                int at = output.at(2 * (y & 1) + (x & 1), y / 2) + x / 2;
                int i = crop.corner + y * crop.rowStep + x;
                float cost = isRealAndFleeting(crop.example, i) ? COST_OF_ERASING : 1;
                errors[at] += cost
                        * weight
                        * (PixelRepair.probability(output.values()[at])
                                - crop.example.mask()[i]);
            }
        }
    }

    /** Whether a pixel has no defect, and yet neither of the other frames has it. */
    private static boolean isRealAndFleeting(DefectSample example, int i) {
        DefectInput seen = example.seen();
        return example.mask()[i] < NO_DEFECT_MASK
                && Math.min(Math.abs(seen.towardsFirst(i)), Math.abs(seen.towardsSecond(i))) > FLEETING_LEVELS;
    }

    private static void addLogitPenalty(Tensor output, float[] errors, float weight) {
        float[] values = output.values();
        int end = output.at(DefectInput.PHASES * NetworkKernels.CORRECTION - 1, output.height());
        for (int i = output.at(DefectInput.PHASES * NetworkKernels.FIRST, 0); i < end; i++) {
            if (Math.abs(values[i]) > LARGEST_LOGIT) {
                errors[i] += weight * (values[i] - Math.copySign(LARGEST_LOGIT, values[i]));
            }
        }
    }
}

package io.unspeck.kernel;

import static io.unspeck.kernel.Exponential.LOG2_E;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The neighbours that a bilateral filter weighs, nearest first, with the exponent of each one's spatial weight. */
public final class BilateralWindow {

    private static final double NEGLIGIBLE_WEIGHT = 1e-4;

    final int[] offsets;

    /** |x - y|² / 2σS² */
    final float[] spatial;

    /** log2 of the spatial weight */
    final float[] spatialLog2;

    private record Step(int across, int down) {
        int squared() {
            return across * across + down * down;
        }
    }

    private BilateralWindow(int radius, int farthestSquared, double sigmaS) {
        List<Step> steps = new ArrayList<>();
        for (int down = -radius; down <= radius; down++) {
            for (int across = -radius; across <= radius; across++) {
                steps.add(new Step(across, down));
            }
        }
        steps.removeIf(step -> step.squared() > farthestSquared);
        steps.sort(Comparator.comparingInt(Step::squared));
        offsets = new int[steps.size()];
        spatial = new float[steps.size()];
        spatialLog2 = new float[steps.size()];
        for (int k = 0; k < offsets.length; k++) {
            offsets[k] = steps.get(k).down * Tile.STRIDE + steps.get(k).across;
            spatial[k] = (float) (steps.get(k).squared() / (2 * sigmaS * sigmaS));
            spatialLog2[k] = -LOG2_E * spatial[k];
        }
    }

    /** Without the far neighbours that a narrow σS makes irrelevant: at 0.5, 13 of 25 remain. */
    public static BilateralWindow square(int radius, double sigmaS) {
        int relevant = (int) (-2 * sigmaS * sigmaS * Math.log(NEGLIGIBLE_WEIGHT));
        return new BilateralWindow(radius, Math.max(2, relevant), sigmaS);
    }

    public static BilateralWindow disc(int radius, double sigmaS) {
        return new BilateralWindow(radius, radius * radius, sigmaS);
    }
}

package io.unspeck.kernel;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The neighbours that a bilateral filter weighs, nearest first, with the exponent of each one's spatial weight. */
public final class Window {
    static final float LOG2_E = (float) (1 / Math.log(2));

    final int[] offsets;

    /** |x - y|² / 2σS² */
    final float[] spatial;

    private record Step(int across, int down) {
        int squared() {
            return across * across + down * down;
        }
    }

    private Window(int radius, int farthestSquared, double sigmaS) {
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
        for (int k = 0; k < offsets.length; k++) {
            offsets[k] = steps.get(k).down * Tile.STRIDE + steps.get(k).across;
            spatial[k] = (float) (steps.get(k).squared() / (2 * sigmaS * sigmaS));
        }
    }

    public static Window square(int radius, double sigmaS) {
        return new Window(radius, 2 * radius * radius, sigmaS);
    }

    public static Window disc(int radius, double sigmaS) {
        return new Window(radius, radius * radius, sigmaS);
    }
}

package io.unspeck.kernel;

import static io.unspeck.kernel.Tile.STRIDE;
import static io.unspeck.kernel.Tile.at;

/**
 * Least squares for every column of a band of rows at once, each column in a lane of its own. A system is an array of
 * rows, each a tile's stride long. These are the references; a subclass holds the vector versions.
 */
public class FitKernels {
    FitKernels() {}

    /**
     * Sums weight times a times each of three features from b on, over the rows of a band. The features are found by
     * their offsets, and the sums go to three rows from {@code at} on.
     */
    public void sumProducts(
            float[] values,
            int weight,
            int a,
            int b,
            int featureStep,
            int rows,
            int rowStep,
            float[] sums,
            int at,
            int from,
            int to) {
        for (int i = from; i < to; i++) {
            float first = 0;
            float second = 0;
            float third = 0;
            for (int n = 0; n < rows; n++) {
                int j = i + n * rowStep;
                float weighted = values[weight + j] * values[a + j];
                first += weighted * values[b + j];
                second += weighted * values[b + featureStep + j];
                third += weighted * values[b + 2 * featureStep + j];
            }
            sums[at + i - from] = first;
            sums[at + i - from + STRIDE] = second;
            sums[at + i - from + 2 * STRIDE] = third;
        }
    }

    public void poolBands(float[] above, float[] own, float[] below, float[] out, float rim, int from, int to) {
        for (int i = from; i < to; i++) {
            out[i] = own[i] + (above[i] + below[i]) * rim;
        }
    }

    /** Sums four columns. */
    public void poolNear(float[] in, float[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            out[i] = in[i - 2] + in[i - 1] + in[i] + in[i + 1];
        }
    }

    /** Sums four such sums, into a window of 13 columns. */
    public void poolFar(float[] in, float[] out, int from, int to) {
        for (int i = from; i < to; i++) {
            out[i] = in[i - 1] + in[i + 2] + in[i - 4] + in[i + 5];
        }
    }

    /** Pulls a weight towards its usual value: adds to the diagonal and to the right-hand side. */
    public void addPrior(float[] system, int diagonal, int side, float strength, float usual, int from, int to) {
        for (int i = from; i < to; i++) {
            system[diagonal + i] = system[diagonal + i] * 1.001f + strength;
            system[side + i] += strength * usual;
        }
    }

    /** The rows from {@code target} on lose the rows from {@code source} on, times factor over pivot. */
    public void eliminate(
            float[] system, int target, int source, int count, int factor, int inversePivot, int from, int to) {
        for (int i = from; i < to; i++) {
            float ratio = -(system[factor + i] * system[inversePivot + i]);
            for (int k = 0; k < count * STRIDE; k += STRIDE) {
                system[target + k + i] += ratio * system[source + k + i];
            }
        }
    }

    public void invert(float[] system, int at, int from, int to) {
        for (int i = from; i < to; i++) {
            system[at + i] = 1 / system[at + i];
        }
    }

    /** Back substitution for one unknown, whose equation is the inverted pivot, {@code count} terms and the side. */
    public void substitute(float[] system, int pivot, int count, float[] solution, int at, int from, int to) {
        for (int i = from; i < to; i++) {
            float known = 0;
            for (int k = STRIDE; k <= count * STRIDE; k += STRIDE) {
                known += system[pivot + k + i] * solution[at + k + i];
            }
            solution[at + i] = (system[pivot + (count + 1) * STRIDE + i] - known) * system[pivot + i];
        }
    }
}

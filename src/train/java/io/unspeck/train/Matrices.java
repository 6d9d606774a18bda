package io.unspeck.train;

import java.util.Arrays;

/** Arithmetic on matrices that are held as arrays of rows, as the network's weights are. */
final class Matrices {
    private Matrices() {}

    static void blend(float[] own, float kept, float[] other, float taken) {
        for (int j = 0; j < own.length; j++) {
            own[j] = kept * own[j] + taken * other[j];
        }
    }

    static void blend(float[][] own, float kept, float[][] other, float taken) {
        for (int i = 0; i < own.length; i++) {
            blend(own[i], kept, other[i], taken);
        }
    }

    /** Gram and Schmidt's method, on the columns from left to right. */
    static void orthonormalise(float[][] matrix) {
        int size = matrix.length;
        for (int j = 0; j < size; j++) {
            float[] overlaps = new float[size];
            for (float[] row : matrix) {
                blend(overlaps, 1, row, row[j]);
            }
            float squared = overlaps[j] + Float.MIN_NORMAL;
            Arrays.fill(overlaps, 0, j + 1, 0);
            for (float[] row : matrix) {
                blend(row, 1, overlaps, -row[j] / squared);
                row[j] /= (float) Math.sqrt(squared);
            }
        }
    }
}

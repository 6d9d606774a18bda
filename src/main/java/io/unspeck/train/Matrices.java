package io.unspeck.train;

import java.util.Arrays;

/** The little linear algebra that the optimiser needs, in loops over whole rows, which the compiler vectorises. */
final class Matrices {
    private Matrices() {}

    static float[][] identity(int size) {
        float[][] matrix = new float[size][size];
        for (int i = 0; i < size; i++) {
            matrix[i][i] = 1;
        }
        return matrix;
    }

    static float[][] transposed(float[][] matrix) {
        float[][] result = new float[matrix[0].length][matrix.length];
        for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j < result.length; j++) {
                result[j][i] = matrix[i][j];
            }
        }
        return result;
    }

    static float[][] product(float[][] a, float[][] b) {
        float[][] result = new float[a.length][b[0].length];
        addProduct(a, b, result);
        return result;
    }

    static void addProduct(float[][] a, float[][] b, float[][] sum) {
        for (int i = 0; i < a.length; i++) {
            int k = 0;
            for (; k + 3 < b.length; k += 4) {
                addFour(sum[i], a[i], b, k);
            }
            for (; k < b.length; k++) {
                blend(sum[i], 1, b[k], a[i][k]);
            }
        }
    }

    private static void addFour(float[] sum, float[] weights, float[][] rows, int k) {
        float[] a = rows[k];
        float[] b = rows[k + 1];
        float[] c = rows[k + 2];
        float[] d = rows[k + 3];
        float ofA = weights[k];
        float ofB = weights[k + 1];
        float ofC = weights[k + 2];
        float ofD = weights[k + 3];
        for (int j = 0; j < sum.length; j++) {
            sum[j] += ofA * a[j] + ofB * b[j] + (ofC * c[j] + ofD * d[j]);
        }
    }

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

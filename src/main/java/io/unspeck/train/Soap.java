package io.unspeck.train;

import static io.unspeck.train.Matrices.blend;
import static io.unspeck.train.Matrices.product;
import static io.unspeck.train.Matrices.transposed;

import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The optimiser for one matrix: Adam, in the eigenvectors of the gradients' row and column covariances (Vyas and
 * others, "SOAP: Improving and Stabilizing Shampoo using Adam", 2024).
 */
final class Soap {
    private static final float MOMENTUM = 0.95f;
    private static final float MEMORY = 0.99f;
    private static final int STEPS_A_BASIS = 40;

    /** Keeps the power iteration from losing the directions in which no gradient lies, as a share of the mean. */
    private static final float RIDGE = 1e-3f;

    private final Side rows;
    private final Side columns;
    private final float[][] mean;
    private float[][] squares;
    private int steps;

    private static final class Side {
        final float[][] covariance;
        float[][] basis;
        float[][] inverse;

        Side(int size) {
            covariance = new float[size][size];
            basis = Matrices.identity(size);
            inverse = Matrices.identity(size);
        }

        /** One power iteration. Returns the old place of each vector, since they are sorted by their eigenvalues. */
        int[] renew() {
            int size = basis.length;
            double trace =
                    IntStream.range(0, size).mapToDouble(i -> covariance[i][i]).sum();
            float[][] grown = product(inverse, covariance);
            blend(grown, (float) (size / (trace + 1e-30)), inverse, RIDGE);
            double[] values = new double[size];
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < size; j++) {
                    values[i] -= grown[i][j] * inverse[i][j];
                }
            }
            int[] order = IntStream.range(0, size)
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> values[i]))
                    .mapToInt(i -> i)
                    .toArray();
            basis = transposed(reordered(grown, order));
            Matrices.orthonormalise(basis);
            inverse = transposed(basis);
            blend(covariance, (float) Math.pow(MEMORY, STEPS_A_BASIS), covariance, 0);
            return order;
        }
    }

    Soap(int rowCount, int columnCount) {
        rows = new Side(rowCount);
        columns = new Side(columnCount);
        mean = new float[rowCount][columnCount];
        squares = new float[rowCount][columnCount];
    }

    private static float[][] reordered(float[][] matrix, int[] order) {
        return IntStream.of(order).mapToObj(i -> matrix[i]).toArray(float[][]::new);
    }

    /** @param decay the share of each weight that is lost at a rate of 1 */
    void step(float[][] weights, float[][] gradient, float rate, float decay) {
        steps++;
        float[][] turned = transposed(gradient);
        Matrices.addProduct(gradient, turned, rows.covariance);
        Matrices.addProduct(turned, gradient, columns.covariance);
        if (steps % STEPS_A_BASIS == 0 || steps == 2 || steps == 8 || steps == 20) {
            squares = transposed(reordered(transposed(reordered(squares, rows.renew())), columns.renew()));
        }
        blend(mean, MOMENTUM, gradient, 1 - MOMENTUM);
        float[][] latest = product(rows.inverse, product(gradient, columns.basis));
        float[][] move = product(rows.inverse, product(mean, columns.basis));
        for (int i = 0; i < move.length; i++) {
            normalise(move[i], latest[i], squares[i]);
        }
        double unbiased = Math.sqrt(1 - Math.pow(MEMORY, steps)) / (1 - Math.pow(MOMENTUM, steps));
        blend(weights, 1 - rate * decay, product(rows.basis, product(move, columns.inverse)), (float)
                (-rate * unbiased));
    }

    private static void normalise(float[] move, float[] latest, float[] squares) {
        for (int j = 0; j < move.length; j++) {
            squares[j] = MEMORY * squares[j] + (1 - MEMORY) * (latest[j] * latest[j] + 1e-16f);
            move[j] /= (float) Math.sqrt(squares[j]);
        }
    }
}

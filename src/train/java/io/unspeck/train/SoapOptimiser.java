package io.unspeck.train;

import io.unspeck.kernel.NetworkKernels;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The optimiser for one matrix: Adam, in the eigenvectors of the gradients' row and column covariances (Vyas and
 * others, "SOAP: Improving and Stabilizing Shampoo using Adam", 2024).
 */
final class SoapOptimiser {
    /** Chosen: Adam's β1 and β2. */
    private static final float MOMENTUM = 0.95f;

    private static final float SQUARES_MOMENTUM = 0.99f;
    /** Chosen: the eigenvectors are renewed this often. */
    private static final int STEPS_PER_BASIS = 100;

    /** Chosen: the covariances change slowly, so only one gradient in so many goes into them. */
    private static final int STEPS_PER_COVARIANCE = 2;

    /** Keeps the power iteration from losing the directions in which no gradient lies, as a share of the mean. */
    private static final float RIDGE = 1e-3f;

    private final Eigenbasis rows;
    private final Eigenbasis columns;

    /** Adam's running mean and mean square of the gradient, both in the eigenbases. */
    private Matrix mean;

    private Matrix squares;
    private int steps;

    private static final class Eigenbasis {
        final int size;
        final Matrix covariance;
        Matrix vectors;
        Matrix inverse;

        Eigenbasis(int size) {
            this.size = size;
            covariance = new Matrix(size, size);
            vectors = Matrix.identity(size);
            inverse = Matrix.identity(size);
        }

        /** One power iteration. Returns the old place of each vector, since they are sorted by their eigenvalues. */
        int[] renew(NetworkKernels kernels) {
            double trace = IntStream.range(0, size)
                    .mapToDouble(i -> covariance.get(i, i))
                    .sum();
            Matrix grown = inverse.times(kernels, covariance);
            grown.blend((float) (size / (trace + 1e-30)), inverse, RIDGE);
            double[] eigenvalues = new double[size];
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < size; j++) {
                    eigenvalues[i] += grown.get(i, j) * inverse.get(i, j);
                }
            }
            int[] order = IntStream.range(0, size)
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> -eigenvalues[i]))
                    .mapToInt(i -> i)
                    .toArray();
            float[][] basis = grown.withRowsIn(order).transposed().toRows();
            Matrices.orthonormalise(basis);
            vectors = Matrix.of(basis);
            inverse = vectors.transposed();
            covariance.blend((float) Math.pow(SQUARES_MOMENTUM, STEPS_PER_BASIS / 2.0), covariance, 0);
            return order;
        }
    }

    SoapOptimiser(int rowCount, int columnCount) {
        rows = new Eigenbasis(rowCount);
        columns = new Eigenbasis(columnCount);
        mean = new Matrix(rowCount, columnCount);
        squares = new Matrix(rowCount, columnCount);
    }

    /** @param decay the share of each weight that is lost at a rate of 1 */
    void step(NetworkKernels kernels, float[][] weights, float[][] slopes, float rate, float decay) {
        Matrix gradient = Matrix.of(slopes);
        if (steps++ % STEPS_PER_COVARIANCE == 0) {
            Matrix transposed = gradient.transposed();
            rows.covariance.blend(1, gradient.times(kernels, transposed), 1);
            columns.covariance.blend(1, transposed.times(kernels, gradient), 1);
        }
        if (steps % STEPS_PER_BASIS == 0 || steps == 2 || steps == 8 || steps == 20 || steps == 50) {
            Matrix plainMean = fromEigenbases(kernels, mean);
            squares = squares.withRowsIn(rows.renew(kernels))
                    .transposed()
                    .withRowsIn(columns.renew(kernels))
                    .transposed();
            mean = toEigenbases(kernels, plainMean);
        }
        Matrix move = toEigenbases(kernels, gradient);
        normalise(move.values(), mean.values(), squares.values());
        double unbiased = Math.sqrt(1 - Math.pow(SQUARES_MOMENTUM, steps)) / (1 - Math.pow(MOMENTUM, steps));
        Matrices.blend(weights, 1 - rate * decay, fromEigenbases(kernels, move).toRows(), (float) (-rate * unbiased));
    }

    private Matrix toEigenbases(NetworkKernels kernels, Matrix plain) {
        return rows.inverse.times(kernels, plain.times(kernels, columns.vectors));
    }

    private Matrix fromEigenbases(NetworkKernels kernels, Matrix rotated) {
        return rows.vectors.times(kernels, rotated.times(kernels, columns.inverse));
    }

    /** Takes the gradient into both running means, and turns it into Adam's step. */
    private static void normalise(float[] gradient, float[] mean, float[] squares) {
        for (int i = 0; i < gradient.length; i++) {
            // The small numbers keep the means of an idle weight from decaying into slow denormals.
            mean[i] = MOMENTUM * mean[i] + (1 - MOMENTUM) * gradient[i] + 1e-20f;
            squares[i] = SQUARES_MOMENTUM * squares[i] + (1 - SQUARES_MOMENTUM) * (gradient[i] * gradient[i] + 1e-16f);
            gradient[i] = mean[i] / (float) Math.sqrt(squares[i]);
        }
    }
}

package io.unspeck.filter.lasting;

/** Weighted linear least squares for a few unknowns, by Gaussian elimination of the normal equations. */
public final class LeastSquares {
    /** Keeps an unknown that no equation mentions at zero. */
    private static final double LEAST_RIDGE = 1e-9;

    private final int unknowns;

    /** The upper triangle, with the right-hand side as its last column. */
    private final double[][] normal;

    public LeastSquares(int unknowns) {
        this.unknowns = unknowns;
        this.normal = new double[unknowns][unknowns + 1];
    }

    /** Adds the equation that the terms, each times its unknown, add up to the value. */
    public void add(float[] terms, double value, double weight) {
        for (int i = 0; i < unknowns; i++) {
            double weighted = weight * terms[i];
            double[] row = normal[i];
            for (int j = i; j < unknowns; j++) {
                row[j] += weighted * terms[j];
            }
            row[unknowns] += weighted * value;
        }
    }

    /** Adds the equation that one unknown is zero. */
    public void pullToZero(int unknown, double weight) {
        normal[unknown][unknown] += weight;
    }

    /** Returns the unknowns that fit best. It overwrites the equations, so it can be called only once. */
    public float[] solve() {
        for (int i = 0; i < unknowns; i++) {
            normal[i][i] += LEAST_RIDGE * (1 + normal[i][i]);
            for (int k = i + 1; k < unknowns; k++) {
                double factor = normal[i][k] / normal[i][i];
                for (int j = k; j <= unknowns; j++) {
                    normal[k][j] -= factor * normal[i][j];
                }
            }
        }
        float[] solution = new float[unknowns];
        for (int i = unknowns - 1; i >= 0; i--) {
            double rest = normal[i][unknowns];
            for (int j = i + 1; j < unknowns; j++) {
                rest -= normal[i][j] * solution[j];
            }
            solution[i] = (float) (rest / normal[i][i]);
        }
        return solution;
    }

    /** What a solution makes of an equation's terms. */
    public static float predict(float[] terms, float[] solution) {
        float sum = 0;
        for (int i = 0; i < solution.length; i++) {
            sum += terms[i] * solution[i];
        }
        return sum;
    }
}

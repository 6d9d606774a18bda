package io.unspeck.filter.lasting;

/** Least squares for a chain of unknowns in which each equation joins two neighbours, by the Thomas algorithm. */
public final class TridiagonalFit {
    private final double[] diagonal;
    private final double[] beside;
    private final double[] values;

    public TridiagonalFit(int unknowns) {
        diagonal = new double[unknowns];
        beside = new double[unknowns];
        values = new double[unknowns];
    }

    /** Adds the equation that {@code first} times an unknown, plus {@code second} times the next, is the value. */
    public void add(int unknown, double first, double second, double value, double weight) {
        diagonal[unknown] += weight * first * first;
        diagonal[unknown + 1] += weight * second * second;
        beside[unknown] += weight * first * second;
        values[unknown] += weight * first * value;
        values[unknown + 1] += weight * second * value;
    }

    /**
     * Returns the unknowns that fit best. It overwrites the equations, so it can be called only once.
     *
     * @param pullToZero the weight, above 0, of an equation for each unknown that it is zero
     */
    public float[] solve(double pullToZero) {
        int count = diagonal.length;
        diagonal[0] += pullToZero;
        for (int i = 1; i < count; i++) {
            double factor = beside[i - 1] / diagonal[i - 1];
            diagonal[i] += pullToZero - factor * beside[i - 1];
            values[i] -= factor * values[i - 1];
        }
        float[] solution = new float[count];
        double next = 0;
        for (int i = count - 1; i >= 0; i--) {
            next = (values[i] - beside[i] * next) / diagonal[i];
            solution[i] = (float) next;
        }
        return solution;
    }
}

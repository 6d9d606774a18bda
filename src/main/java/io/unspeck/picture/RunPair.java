package io.unspeck.picture;

/**
 * How two runs of samples vary, alone and together. The variances and the covariance are not divided by the length.
 *
 * @param squaredDifference the sum of the squared differences, with the means left in
 */
public record RunPair(double firstVariance, double secondVariance, double covariance, double squaredDifference) {
    /** Compares the same columns of a row of one plane and a row of another, which may be the same plane. */
    public static RunPair of(Plane first, int firstRow, Plane second, int secondRow, int left, int count) {
        double firstSum = 0;
        double secondSum = 0;
        double firstSquares = 0;
        double secondSquares = 0;
        double products = 0;
        for (int x = left; x < left + count; x++) {
            double a = first.get(x, firstRow);
            double b = second.get(x, secondRow);
            firstSum += a;
            secondSum += b;
            firstSquares += a * a;
            secondSquares += b * b;
            products += a * b;
        }
        return new RunPair(
                firstSquares - firstSum * firstSum / count,
                secondSquares - secondSum * secondSum / count,
                products - firstSum * secondSum / count,
                firstSquares + secondSquares - 2 * products);
    }
}

package io.unspeck.filter.grain;

/**
 * Finds a quantile by Hoare's selection. Sorting takes several times as long, and compiling the JDK's sort delays every
 * start.
 */
final class QuickSelect {
    private QuickSelect() {}

    /** The value that would have this index if all were sorted. It reorders them. */
    static double select(double[] values, int rank) {
        int low = 0;
        int high = values.length - 1;
        while (low < high) {
            double pivot = values[rank];
            int up = low;
            int down = high;
            while (up <= down) {
                while (values[up] < pivot) {
                    up++;
                }
                while (pivot < values[down]) {
                    down--;
                }
                if (up <= down) {
                    double swapped = values[up];
                    values[up++] = values[down];
                    values[down--] = swapped;
                }
            }
            low = down < rank ? up : low;
            high = rank < up ? down : high;
        }
        return values[rank];
    }
}

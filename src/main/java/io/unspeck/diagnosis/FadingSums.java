package io.unspeck.diagnosis;

/** A sum over the frames of a shot for each of some named counts, in which older frames weigh less. */
public final class FadingSums<K extends Enum<K>> {
    private final double[] sums;

    public FadingSums(Class<K> counts) {
        sums = new double[counts.getEnumConstants().length];
    }

    @SuppressWarnings("EnumOrdinal") // The array is this class's EnumMap, without boxing.
    private int indexOf(K count) {
        return count.ordinal();
    }

    public void add(K count, double value) {
        sums[indexOf(count)] += value;
    }

    public void addAll(FadingSums<K> other) {
        for (int n = 0; n < sums.length; n++) {
            sums[n] += other.sums[n];
        }
    }

    public void fade(double factor) {
        for (int n = 0; n < sums.length; n++) {
            sums[n] *= factor;
        }
    }

    public double get(K count) {
        return sums[indexOf(count)];
    }

    /** The natural logarithm of one more than a sum. */
    public double log(K count) {
        return Math.log1p(get(count));
    }

    /** One sum over another, or 0 if that is next to nothing. */
    public double ratio(K count, K per) {
        return get(per) > 1e-9 ? get(count) / get(per) : 0;
    }
}

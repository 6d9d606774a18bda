package io.unspeck.diagnosis;

/** The two sample values of salt and pepper. Either or both may be absent. */
public record Peaks(Peak low, Peak high) {
    public static final Peaks NONE = new Peaks(Peak.ABSENT, Peak.ABSENT);

    /**
     * @param value the sample value, or -1
     * @param density the share of pixels that noise sets to it
     * @param prominence how many times more common it is, among lone pixels, than the values beside it
     */
    public record Peak(int value, double density, double prominence) {
        public static final Peak ABSENT = new Peak(-1, 0, 0);

        public boolean isPresent() {
            return value >= 0;
        }
    }

    public double density() {
        return low.density + high.density;
    }

    public boolean isPresent() {
        return low.isPresent() || high.isPresent();
    }

    public boolean contains(int value) {
        return value == low.value || value == high.value;
    }

    /** Drops each peak that is less prominent than this. */
    public Peaks atLeast(double prominence) {
        return new Peaks(
                low.prominence >= prominence ? low : Peak.ABSENT, high.prominence >= prominence ? high : Peak.ABSENT);
    }
}

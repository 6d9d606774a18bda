package io.unspeck.filter.papers;

import io.unspeck.diagnosis.Peaks;

/** Veerakumar's global trimmed mean: the mean of the pixels that are neither salt nor pepper. */
final class TrimmedMean {
    private TrimmedMean() {}

    /** In grey levels; mid-grey if no such pixel was sampled. */
    static double of(PixelSample sample, Peaks peaks) {
        long sum = 0;
        int count = 0;
        for (int run = 0; run < sample.runs(); run++) {
            for (int i = PixelSample.start(run), end = i + sample.runLength(); i < end; i++) {
                if (!peaks.contains(sample.values[i])) {
                    sum += sample.values[i];
                    count++;
                }
            }
        }
        return count == 0 ? 128 : (double) sum / count / (1 << (sample.depth() - 8));
    }
}

package io.unspeck.filter.auto;

import io.unspeck.picture.GoldenSequence;
import io.unspeck.picture.Plane;
import java.util.Arrays;

/**
 * Recognises a page, a slide or a screen by its background: most pixels have one exact level, the same as in the picture
 * before. Film, tape and sensors add noise, so what they show never does.
 */
final class DrawingDetector {
    private static final int SAMPLES = 128;

    /** Chosen: the least share of the pixels that the background has. Letterbox bars take up less. */
    private static final double LEAST_BACKGROUND_SHARE = 0.6;

    private static final int NO_BACKGROUND = -1;

    private final int[] samples = new int[SAMPLES];
    private int lastBackground = NO_BACKGROUND;

    /** Takes the pictures in order. */
    boolean isDrawn(Plane plane) {
        int earlier = lastBackground;
        lastBackground = backgroundOf(plane);
        return lastBackground != NO_BACKGROUND && lastBackground == earlier;
    }

    private int backgroundOf(Plane plane) {
        Arrays.setAll(samples, n -> plane.get(GoldenSequence.place(n, plane.width()), n * plane.height() / SAMPLES));
        Arrays.sort(samples);
        // A level that more than half of the samples have is also their median.
        int median = samples[SAMPLES / 2];
        long count = Arrays.stream(samples).filter(sample -> sample == median).count();
        return count >= LEAST_BACKGROUND_SHARE * SAMPLES ? median : NO_BACKGROUND;
    }
}

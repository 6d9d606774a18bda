package io.unspeck.filter.papers;

import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.diagnosis.Peaks;
import io.unspeck.picture.Plane;
import org.jspecify.annotations.Nullable;

/** Measures a plane's impulses and grain within each picture, as the papers' filters do. Only the values of salt and pepper are remembered between pictures. */
final class PictureNoiseMeter {
    /** Chosen: the sizes of the samples, in the first picture and then for salt and pepper and for the other noise. */
    private static final int FIRST_PIXELS = 1 << 18;

    private static final int PEAK_PIXELS = 1 << 14;
    private static final int DETAIL_PIXELS = 1 << 12;

    /** Chosen: at low densities a peak does not show in every sample, so it is remembered this long. */
    private static final int PEAK_MEMORY_FRAMES = 25;

    private @Nullable PixelSample forPeaks;
    private PixelSample forDetail = new PixelSample(0);
    private Peaks.Peak low = Peaks.Peak.ABSENT;
    private Peaks.Peak high = Peaks.Peak.ABSENT;
    private int lowAge;
    private int highAge;
    private int frames;

    /** The first picture, which may be the only one, gets far larger samples than later ones. */
    NoiseProfile measure(Plane plane) {
        if (forPeaks == null || frames == 1) {
            forPeaks = new PixelSample(frames == 0 ? FIRST_PIXELS : PEAK_PIXELS);
            forDetail = new PixelSample(frames == 0 ? FIRST_PIXELS / 4 : DETAIL_PIXELS);
        }
        frames = Math.min(2, frames + 1);
        forPeaks.draw(plane);
        forDetail.draw(plane);
        Peaks found = PeakSearch.find(forPeaks);
        lowAge = found.low().isPresent() ? 0 : lowAge + 1;
        highAge = found.high().isPresent() ? 0 : highAge + 1;
        low = recall(found.low(), low, lowAge);
        high = recall(found.high(), high, highAge);
        Peaks peaks = new Peaks(low, high);
        FlatAreas flat = FlatAreas.measure(forDetail, peaks);
        return new NoiseProfile(peaks, flat.density() * (1 - peaks.density()), 0, flat.sigma());
    }

    private static Peaks.Peak recall(Peaks.Peak now, Peaks.Peak before, int age) {
        return now.isPresent() || age > PEAK_MEMORY_FRAMES
                ? now
                : new Peaks.Peak(before.value(), 0, before.prominence());
    }

    /** The pixels behind the last measurement. */
    PixelSample sample() {
        return forDetail;
    }
}

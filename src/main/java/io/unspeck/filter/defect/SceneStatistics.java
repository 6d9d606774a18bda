package io.unspeck.filter.defect;

import io.unspeck.diagnosis.FadingSums;
import java.util.List;
import java.util.stream.Stream;

/**
 * How restless and how detailed the scene is in a set of cells, stratified by brightness. Dark dirt shows only in the
 * light, where grain and flicker are strongest too, so cells with marks are compared with cells of their own brightness.
 */
final class SceneStatistics {
    /** Chosen: few enough that a sample of tiles fills them. */
    private static final int BRIGHTNESS_BANDS = 6;

    enum Measure {
        CELLS,
        /** How much the two other frames differ from each other. */
        CHANGE,
        /** How much the repaired frame still differs from them. */
        LEFTOVER,
        TEXTURE
    }

    /** The level is a mean, in grey levels. Each of the others is the logarithm of one more than a root mean square. */
    record Cell(double level, double change, double leftover, double texture) {}

    private final List<FadingSums<Measure>> bands = Stream.generate(() -> new FadingSums<>(Measure.class))
            .limit(BRIGHTNESS_BANDS)
            .toList();

    void add(Cell cell) {
        int band = (int) (cell.level * BRIGHTNESS_BANDS / 256);
        FadingSums<Measure> sums = bands.get(Math.max(0, Math.min(BRIGHTNESS_BANDS - 1, band)));
        sums.add(Measure.CELLS, 1);
        sums.add(Measure.CHANGE, cell.change);
        sums.add(Measure.LEFTOVER, cell.leftover);
        sums.add(Measure.TEXTURE, cell.texture);
    }

    void addAll(SceneStatistics other) {
        for (int band = 0; band < BRIGHTNESS_BANDS; band++) {
            bands.get(band).addAll(other.bands.get(band));
        }
    }

    void fade(double factor) {
        bands.forEach(sums -> sums.fade(factor));
    }

    double total(Measure measure) {
        double total = 0;
        for (FadingSums<Measure> sums : bands) {
            total += sums.get(measure);
        }
        return total;
    }

    double mean(Measure measure) {
        return total(measure) / (total(Measure.CELLS) + 1e-9);
    }

    /** The mean, less what the other cells have at the same brightness. Their overall mean counts as one cell of each band. */
    double excessOver(SceneStatistics other, Measure measure) {
        double expected = 0;
        for (int band = 0; band < BRIGHTNESS_BANDS; band++) {
            FadingSums<Measure> alike = other.bands.get(band);
            expected += bands.get(band).get(Measure.CELLS)
                    * (alike.get(measure) + other.mean(measure))
                    / (alike.get(Measure.CELLS) + 1);
        }
        return mean(measure) - expected / (total(Measure.CELLS) + 1e-9);
    }
}

package io.unspeck.filter.defect;

import io.unspeck.diagnosis.FadingSums;
import io.unspeck.diagnosis.QuadratCounts;
import io.unspeck.filter.defect.SceneStatistics.Measure;
import io.unspeck.filter.net.ReferenceCount;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.Plane;
import java.util.List;

/**
 * What the recent probes of one shot say about defects. The network judges each mark by itself; this pools what no single
 * mark shows. Damage keeps coming, falls evenly, and does not care what the picture shows. Real things that last for one
 * frame keep to their part of the scene, where the other frames change too.
 */
final class DefectEvidence {
    /** Chosen: the evidence of a frame fades by this factor with each later one, and so to a third in a second. */
    private static final double FADE_PER_FRAME = 0.96;

    enum Count {
        FRAMES,
        FRAMES_WITH_MARKS,
        MARKS,
        MARKS_ON_DRAWINGS,
        MARKS_WITH_ONE_PICTURE,
        MARKS_WITH_NO_PICTURE,
        MARKS_AMID_IMPULSES,
        LIKELY_PIXELS,
        STREAK_PIXELS,
        SURE_PIXELS,
        THIN_PIXELS,
        /** Real things that last for one frame are mostly lights, or lit, while dirt is often dark. */
        DARK_PIXELS,
        /** The marks in the tiles from all over the picture. */
        SAMPLED_MARKS
    }

    private final SceneStatistics sceneAtMarks = new SceneStatistics();
    private final SceneStatistics scene = new SceneStatistics();
    private final FadingSums<Count> sums = new FadingSums<>(Count.class);
    private final QuadratCounts smallQuadrats;
    private final QuadratCounts largeQuadrats;

    DefectEvidence(Plane like) {
        smallQuadrats = new QuadratCounts(like.width(), like.height(), Tile.WIDTH / 5, Tile.HEIGHT / 2);
        largeQuadrats = new QuadratCounts(like.width(), like.height(), Tile.WIDTH, Tile.HEIGHT);
    }

    void nextFrame() {
        sums.fade(FADE_PER_FRAME);
        sceneAtMarks.fade(FADE_PER_FRAME);
        scene.fade(FADE_PER_FRAME);
        smallQuadrats.fade(FADE_PER_FRAME);
        largeQuadrats.fade(FADE_PER_FRAME);
    }

    void addFrameWithoutMarks() {
        sums.add(Count.FRAMES, 1);
    }

    /**
     * @param sampled tiles from all over the picture
     * @param suspects other tiles, which were picked for their spikes
     */
    void addFrame(List<TileProbe> sampled, List<TileProbe> suspects, ReferenceCount references, boolean amidImpulses) {
        double before = sums.get(Count.MARKS);
        for (TileProbe tile : sampled) {
            add(tile);
            scene.addAll(tile.scene);
            sums.add(Count.SAMPLED_MARKS, tile.places.size());
        }
        suspects.forEach(this::add);
        double marks = sums.get(Count.MARKS) - before;
        sums.add(Count.FRAMES, 1);
        sums.add(Count.FRAMES_WITH_MARKS, marks > 0 ? 1 : 0);
        sums.add(Count.MARKS_WITH_ONE_PICTURE, references == ReferenceCount.ONE_REFERENCE ? marks : 0);
        sums.add(Count.MARKS_WITH_NO_PICTURE, references == ReferenceCount.NO_REFERENCE ? marks : 0);
        sums.add(Count.MARKS_AMID_IMPULSES, amidImpulses ? marks : 0);
    }

    private void add(TileProbe tile) {
        sums.addAll(tile.marks);
        sceneAtMarks.addAll(tile.sceneAtMarks);
        for (QuadratCounts quadrats : List.of(smallQuadrats, largeQuadrats)) {
            quadrats.addSearch(tile.left, tile.top, tile.left + tile.width, tile.top + tile.height, tile.visible);
            tile.places.forEach(place -> quadrats.addMark(place.x(), place.y()));
        }
    }

    /** Whether there is anything to weigh. */
    boolean hasMarks() {
        return sums.get(Count.MARKS) >= 0.5;
    }

    /** Whether all marks are from one frame that was compared with only one other, which may belong to another shot. */
    boolean isUnconfirmed() {
        return sums.get(Count.FRAMES_WITH_MARKS) <= 1 && sums.get(Count.MARKS_WITH_ONE_PICTURE) > 0;
    }

    double framesWithMarks() {
        return sums.get(Count.FRAMES_WITH_MARKS);
    }

    /** What the fitted model takes. Each can only speak for damage as it rises. A change here needs a new fit. */
    double[] features() {
        return new double[] {
            sums.log(Count.MARKS),
            sums.log(Count.SURE_PIXELS),
            sums.log(Count.FRAMES_WITH_MARKS),
            sums.ratio(Count.FRAMES_WITH_MARKS, Count.FRAMES),
            Math.log1p(1e3 * sums.get(Count.SAMPLED_MARKS) / (scene.total(Measure.CELLS) + 1)),
            -sums.ratio(Count.MARKS_ON_DRAWINGS, Count.MARKS),
            -sums.ratio(Count.MARKS_WITH_ONE_PICTURE, Count.MARKS),
            -sums.ratio(Count.MARKS_WITH_NO_PICTURE, Count.MARKS),
            -sums.ratio(Count.MARKS_AMID_IMPULSES, Count.MARKS),
            Math.sqrt(sums.ratio(Count.SURE_PIXELS, Count.LIKELY_PIXELS)),
            sums.ratio(Count.STREAK_PIXELS, Count.LIKELY_PIXELS),
            sums.ratio(Count.THIN_PIXELS, Count.SURE_PIXELS),
            against(sceneAtMarks.excessOver(scene, Measure.CHANGE)),
            against(sceneAtMarks.excessOver(scene, Measure.LEFTOVER)),
            against(sceneAtMarks.excessOver(scene, Measure.TEXTURE)),
            -sceneAtMarks.mean(Measure.LEFTOVER),
            against(smallQuadrats.logDispersion()),
            against(largeQuadrats.logDispersion()),
            sums.ratio(Count.DARK_PIXELS, Count.SURE_PIXELS)
        };
    }

    /** Damage gives an excess of 0, so one below that is chance, and no better evidence than 0. */
    private static double against(double excess) {
        return Math.min(0, -excess);
    }
}

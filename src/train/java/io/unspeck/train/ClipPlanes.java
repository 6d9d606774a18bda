package io.unspeck.train;

import io.unspeck.filter.motion.MotionEstimator;
import io.unspeck.filter.motion.MotionField;
import io.unspeck.filter.motion.Pyramid;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.LevelPlanes;
import io.unspeck.tile.Workers;
import java.util.List;

/** Converts a clip's pictures to the planes and motion fields that the product's steps take. */
final class ClipPlanes {
    private final List<Picture> pictures;
    private final Workers workers;
    private final MotionEstimator estimator;
    private final List<Pyramid> pyramids;

    ClipPlanes(List<Picture> pictures, Workers workers) {
        this.pictures = pictures;
        this.workers = workers;
        this.estimator = new MotionEstimator(workers);
        this.pyramids =
                pictures.stream().map(picture -> pyramidOf(picture.plane(0))).toList();
    }

    private Pyramid pyramidOf(Plane luma) {
        Pyramid pyramid = new Pyramid(luma.width(), luma.height());
        pyramid.fill(workers, luma);
        return pyramid;
    }

    List<WordPlane> planes(int p) {
        return pictures.stream().map(picture -> words(picture.plane(p))).toList();
    }

    WordPlane words(Plane plane) {
        WordPlane words = new WordPlane(plane.width(), plane.height());
        LevelPlanes.fromSamples(workers, plane, words);
        return words;
    }

    MotionField motion(int p, int from, int to) {
        PictureFormat format = pictures.get(from).format();
        MotionField field = new MotionField(format.width(), format.height());
        estimator.estimate(pyramids.get(from), pyramids.get(to), field);
        if (p == 0) {
            return field;
        }
        MotionField half = new MotionField(format.width(p), format.height(p));
        half.shrinkFrom(field, 1, 1);
        return half;
    }
}

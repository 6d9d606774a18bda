package io.unspeck.simulate;

import io.unspeck.picture.Plane;
import java.util.SplittableRandom;

/** Damages one plane of one frame. */
interface PlaneNoise {
    void apply(Canvas canvas);

    /**
     * @param mask is set to its peak wherever a pixel is corrupted
     * @param random differs from frame to frame
     * @param fixedRandom gives the same numbers in every frame
     */
    record Canvas(Plane plane, Plane mask, long frame, SplittableRandom random, SplittableRandom fixedRandom) {
        void corrupt(int x, int y, int value) {
            plane.set(x, y, value);
            mask.set(x, y, mask.peak());
        }

        /** Moves a pixel part of the way to a grey level. */
        void tint(int x, int y, double level, double share) {
            int old = plane.get(x, y);
            corrupt(x, y, (int) Math.round(old + share * (level * plane.valuesPerLevel() - old)));
        }

        /** The sample value of a grey level; 255 is the largest value at any depth. */
        int sample(int level) {
            return level == 255 ? plane.peak() : level * plane.valuesPerLevel();
        }

        long area() {
            return (long) plane.width() * plane.height();
        }
    }
}

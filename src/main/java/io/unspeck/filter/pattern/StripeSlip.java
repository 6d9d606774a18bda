package io.unspeck.filter.pattern;

import static io.unspeck.kernel.MotionKernels.BLOCK;

import io.unspeck.filter.lasting.MotionSearchPicture;
import io.unspeck.filter.lasting.PictureArea;
import io.unspeck.filter.lasting.RobustStats;
import io.unspeck.filter.lasting.RowBuffers;
import io.unspeck.filter.lasting.SceneMotion;
import io.unspeck.filter.pattern.StripeView.Direction;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;

/**
 * Tests whether upright stripes have stayed where they were while the scene moved sideways. A curtain or a fence moves with
 * the scene, so this tells it from a sensor's columns that a scaler has softened, or that repeat.
 */
final class StripeSlip {
    /** Chosen: a smaller motion of the scene is within the errors of the search. */
    private static final double LEAST_MOTION_PIXELS = 0.75;

    /** Chosen: the correlation of the stripes in the two frames from which they have stayed. */
    private static final double LEAST_CORRELATION = 0.8;

    /** Chosen: where the scene's motion would have taken them, they must correlate less by this much. */
    private static final double LEAST_MARGIN = 0.3;

    private StripeSlip() {}

    static boolean stayedWhileSceneMoved(Workers workers, Plane now, Plane earlier) {
        PictureArea area = PictureArea.of(now);
        StripeOffsets own = learnt(now, area);
        StripeOffsets other = learnt(earlier, area);
        double inPlace = own.correlation(other, 0);
        if (inPlace < LEAST_CORRELATION) {
            return false;
        }
        SceneMotion motion = new SceneMotion(workers, now);
        motion.search(withoutStripes(workers, now, own), withoutStripes(workers, earlier, other));
        // Flat blocks count too, so that a person who walks past a curtain is not taken for the scene.
        int columns = now.width() / BLOCK;
        float[] moves = new float[columns * (now.height() / BLOCK)];
        for (int block = 0; block < moves.length; block++) {
            moves[block] = motion.blockAt(block % columns * BLOCK, block / columns * BLOCK)
                    .right();
        }
        float move = RobustStats.median(moves);
        return Math.abs(move) >= LEAST_MOTION_PIXELS
                && own.correlation(other, Math.round(move)) <= inPlace - LEAST_MARGIN;
    }

    private static StripeOffsets learnt(Plane plane, PictureArea area) {
        StripeOffsets offsets = new StripeOffsets(plane.width());
        offsets.learn(new StripeView(plane, area, Direction.COLUMNS));
        return offsets;
    }

    /** The search would follow the stripes if they were left in. */
    private static MotionSearchPicture withoutStripes(Workers workers, Plane plane, StripeOffsets stripes) {
        Plane scene = plane.blank();
        RowBuffers.rewrite(
                workers,
                plane,
                scene,
                (rows, y, row) -> rows.kernels().addScaled(stripes.offsets(), 0, -1, row, 0, plane.width()));
        return new MotionSearchPicture(plane).fill(workers, scene);
    }
}

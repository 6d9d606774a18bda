package io.unspeck.filter.pattern;

import io.unspeck.filter.lasting.MotionSearchPicture;
import io.unspeck.filter.lasting.RobustStats;
import io.unspeck.filter.lasting.SceneMotion;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.List;

/** Measures how far a wave has slipped against the scene between two frames. A fence or a shutter moves with it. */
final class CarrierSlip {
    /** Chosen: with fewer blocks of other detail, nothing shows how the scene moves. */
    private static final int LEAST_BLOCKS = 12;

    private final Workers workers;
    private final SceneMotion motion;
    private final MotionSearchPicture sceneNow;
    private final MotionSearchPicture sceneBefore;
    private final Plane withoutCarrier;

    /** @param guide a plane of the size of those that motion is searched on */
    CarrierSlip(Workers workers, Plane guide) {
        this.workers = workers;
        this.motion = new SceneMotion(workers, guide);
        this.sceneNow = new MotionSearchPicture(guide);
        this.sceneBefore = new MotionSearchPicture(guide);
        this.withoutCarrier = guide.blank();
    }

    /**
     * One frame's part in the measurement.
     *
     * @param carrying the plane that has the carrier, which may be the guide
     */
    record CarrierFrame(Plane guide, Plane carrying, Carrier carrier) {}

    /** The median over the picture, in radians; 0 if it cannot be told. */
    double between(CarrierFrame now, CarrierFrame before) {
        motion.search(sceneNow.fill(workers, scene(now)), sceneBefore.fill(workers, scene(before)));
        List<SceneMotion.Block> blocks = motion.detailedBlocks(sceneNow);
        double across = (double) now.carrying.width() / now.guide.width();
        double down = (double) now.carrying.height() / now.guide.height();
        float[] slips = new float[blocks.size()];
        for (int i = 0; i < slips.length; i++) {
            SceneMotion.Block block = blocks.get(i);
            slips[i] = (float) Math.abs(now.carrier
                    .at(across * block.x(), down * block.y())
                    .against(before.carrier.at(across * (block.x() + block.right()), down * (block.y() + block.down())))
                    .phase());
        }
        return slips.length < LEAST_BLOCKS ? 0 : RobustStats.median(slips);
    }

    /** The search would follow the stripes if they were left in. */
    private Plane scene(CarrierFrame carrierFrame) {
        if (!carrierFrame.carrying.equals(carrierFrame.guide)) {
            return carrierFrame.guide;
        }
        carrierFrame.carrier.subtract(workers, carrierFrame.guide, withoutCarrier, 1);
        return withoutCarrier;
    }
}

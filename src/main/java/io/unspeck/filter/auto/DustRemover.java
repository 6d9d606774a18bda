package io.unspeck.filter.auto;

import io.unspeck.filter.motion.Warp;
import io.unspeck.picture.Pool;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Coding;
import io.unspeck.tile.Worker;
import io.unspeck.tile.Workers;
import java.util.List;

/**
 * Removes blotches that live for one picture. A blotch lies outside everything that the aligned pictures have near it,
 * is small, and sits in a place where those pictures agree with each other and with this one.
 */
final class DustRemover {
    private static final float LEAST_CONTRAST = 10;

    private final Workers workers;
    private final Pool<WordPlane> pool;
    private final float strength;
    private final Blotch blotch = new Blotch();

    /**
     * @param beyond how far each pixel lies outside the range of the aligned pictures
     * @param fill their mean
     * @param unrest how far they differ
     */
    record Evidence(WordPlane picture, WordPlane beyond, WordPlane fill, WordPlane unrest) {}

    DustRemover(Workers workers, Pool<WordPlane> pool, double strength) {
        this.workers = workers;
        this.pool = pool;
        this.strength = (float) strength;
    }

    /** Mends the shot's estimate, and returns whether there was anything to mend. */
    boolean remove(Shot shot, List<Neighbour> neighbours) {
        Evidence evidence = new Evidence(shot.estimate(), pool.take(), pool.take(), pool.take());
        workers.forEachTile(shot.noisy, worker -> gather(worker, neighbours, evidence));
        boolean any = false;
        for (int y = 0; y < shot.noisy.height(); y++) {
            for (int x = 0; x < shot.noisy.width(); x++) {
                if (Coding.level(evidence.beyond, x, y) * strength > LEAST_CONTRAST
                        && blotch.grow(evidence, x, y)
                        && blotch.isDirt(evidence, strength)) {
                    blotch.fill(evidence);
                    any = true;
                }
            }
        }
        List.of(evidence.beyond, evidence.fill, evidence.unrest).forEach(pool::give);
        return any;
    }

    private static void gather(Worker worker, List<Neighbour> neighbours, Evidence evidence) {
        Beliefs b = Beliefs.of(worker);
        worker.load(evidence.picture, Coding.LEVELS, b.estimate, 0);
        Warp.finely(
                worker, neighbours.get(0).shot().estimate(), neighbours.get(0).motion(), b.first);
        Warp.finely(
                worker, neighbours.get(1).shot().estimate(), neighbours.get(1).motion(), b.second);
        worker.kernels()
                .flaws()
                .dustEvidence(b.estimate, b.first, b.second, b.third, b.fourth, b.scale, worker.from(0), worker.to(0));
        worker.store(b.third, Coding.LEVELS, evidence.beyond);
        worker.store(b.fourth, Coding.LEVELS, evidence.fill);
        worker.store(b.scale, Coding.LEVELS, evidence.unrest);
    }
}

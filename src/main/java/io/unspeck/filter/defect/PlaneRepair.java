package io.unspeck.filter.defect;

import io.unspeck.filter.net.TileRepair.Look;
import io.unspeck.filter.net.TileRepair.Rows;
import io.unspeck.filter.motion.Motion;
import io.unspeck.filter.motion.Neighbour;
import io.unspeck.filter.net.Evidence;
import io.unspeck.filter.net.Network;
import io.unspeck.filter.net.Sight;
import io.unspeck.filter.net.Tally;
import io.unspeck.filter.net.TileRepair;
import io.unspeck.filter.net.Trained;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.Step;
import io.unspeck.noise.Defects;
import io.unspeck.picture.Plane;
import io.unspeck.picture.Pool;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Coding;
import io.unspeck.tile.TileGrid;
import io.unspeck.tile.Worker;
import io.unspeck.tile.Workers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Repairs one plane of each frame: takes a glance, shows the network the worst tiles, and then all that need it. */
final class PlaneRepair {
    private final Step source;
    private final Workers workers;
    private final Motion motion;
    private final int plane;
    private final Watch watch = new Watch();
    private final Manner manner;
    private final Pool<WordPlane> pool;
    private final Map<Frame, Result> results = new HashMap<>();

    /** @param repaired null if nothing was changed */
    record Result(@Nullable WordPlane repaired, Defects defects) {
        static final Result UNCHANGED = new Result(null, Defects.NONE);
    }

    /** What the network is shown of a frame. */
    private record Scene(WordPlane own, List<Neighbour> others, Sight sight) {}

    PlaneRepair(Step source, Workers workers, Motion motion, int plane, Plane like, Manner manner) {
        this.source = source;
        this.workers = workers;
        this.motion = motion;
        this.plane = plane;
        this.manner = manner;
        this.pool = WordPlane.poolLike(like);
    }

    /**
     * @param struck whether another plane of the frame had defects
     * @param searching whether to look for them otherwise
     */
    Result result(Frame frame, boolean struck, boolean searching) {
        Result result = results.get(frame);
        if (result == null) {
            boolean suspect = !manner.isOff() && (struck || (searching && (manner.takesDust() || watch.isInSpell() || probe(frame))));
            result = suspect ? repair(frame) : Result.UNCHANGED;
            results.put(frame, result);
        }
        return result;
    }

    private boolean probe(Frame frame) {
        List<Integer> tiles = frame.isAlone()
                ? Watch.anyTiles(TileGrid.count(frame.plane(plane)))
                : watch.suspects(Spikes.glance(source, frame, plane, workers));
        if (tiles.isEmpty()) {
            return false;
        }
        Scene scene = sceneOf(frame, null);
        Tally[] tallies = new Tally[tiles.size()];
        workers.forEach(tiles.size(), (worker, n) -> {
            worker.moveTo(frame.plane(plane), tiles.get(n));
            tallies[n] = repairTile(worker, scene, false);
        });
        return Watch.isConvincing(List.of(tallies), scene.sight);
    }

    /** @param next the frame after, if there is a better one than its draft */
    private Scene sceneOf(Frame frame, @Nullable WordPlane next) {
        WordPlane own = source.finished(frame, plane);
        Frame before = frame.before();
        Frame after = frame.after();
        if (before != null) {
            Result earlier = results.getOrDefault(before, Result.UNCHANGED);
            Neighbour unrepaired = neighbour(frame, before, null);
            Neighbour first = neighbour(frame, before, earlier.repaired);
            return after == null
                    ? new Scene(own, List.of(first, unrepaired), Sight.ONE_PICTURE)
                    : new Scene(own, List.of(first, neighbour(frame, after, next)), Sight.TWO_PICTURES);
        }
        if (after == null) {
            return new Scene(own, List.of(), Sight.NO_PICTURE);
        }
        Frame later = after.after();
        Neighbour second = neighbour(frame, after, next);
        return later == null
                ? new Scene(own, List.of(second, second), Sight.ONE_PICTURE)
                : new Scene(own, List.of(neighbour(frame, later, null), second), Sight.TWO_PICTURES);
    }

    private Neighbour neighbour(Frame frame, Frame other, @Nullable WordPlane repaired) {
        WordPlane draft = source.draft(other, plane);
        return new Neighbour(repaired == null ? draft : repaired, motion.between(frame, other, plane));
    }

    private Result repair(Frame frame) {
        Frame after = frame.after();
        WordPlane next = null;
        if (manner.thorough() && after != null && (after.after() != null || after.isLast())) {
            next = pool.take();
            repairInto(next, after, sceneOf(after, null), false);
        }
        WordPlane repaired = pool.take();
        Scene scene = sceneOf(frame, next);
        List<Tally> tiles = repairInto(repaired, frame, scene, manner.thorough());
        pool.give(next);
        watch.saw(tiles, scene.sight);
        Tally tally = tiles.stream().reduce(Tally.NONE, Tally::plus);
        if (tally.likely() == 0) {
            pool.give(repaired);
            return Result.UNCHANGED;
        }
        double area = frame.plane(plane).area();
        return new Result(repaired, new Defects(tally.inStreaks() / area, (tally.likely() - tally.inStreaks()) / area));
    }

    private List<Tally> repairInto(WordPlane repaired, Frame frame, Scene scene, boolean twice) {
        Tally[] tallies = new Tally[TileGrid.count(frame.plane(plane))];
        workers.forEachTile(frame.plane(plane), worker -> {
            tallies[worker.index()] = repairTile(worker, scene, twice);
            TileRepair tile = TileRepair.of(worker);
            worker.storeWithBorder(
                    tallies[worker.index()].likely() > 0 ? tile.repaired() : tile.own(), Coding.LEVELS, repaired);
        });
        return List.of(tallies);
    }

    private Tally repairTile(Worker worker, Scene scene, boolean twice) {
        TileRepair tile = TileRepair.of(worker);
        Evidence seen = tile.load(worker, scene.own, scene.others, scene.sight, manner.takesDust());
        Rows rows = scene.sight == Sight.NO_PICTURE ? new Rows(0, worker.rows()) : Spikes.rowsIn(worker, seen);
        if (rows.from() >= rows.to()) {
            return Tally.NONE;
        }
        Network network = Trained.DEFECTS.network();
        Tally tally = tile.run(worker, new Look(network, manner.addedLogOdds(), false, twice ? 0.5f : 1), seen, rows);
        if (twice && tally.likely() > 0) {
            tile.run(worker, new Look(network, manner.addedLogOdds(), true, 0.5f), seen, rows);
        }
        return tally;
    }

    void forget(Frame frame) {
        Result result = results.remove(frame);
        pool.give(result == null ? null : result.repaired);
    }
}

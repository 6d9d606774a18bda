package io.unspeck.filter.defect;

import io.unspeck.filter.motion.Motion;
import io.unspeck.filter.motion.Neighbour;
import io.unspeck.filter.net.Evidence;
import io.unspeck.filter.net.Network;
import io.unspeck.filter.net.Sight;
import io.unspeck.filter.net.Tally;
import io.unspeck.filter.net.TileRepair;
import io.unspeck.filter.net.TileRepair.Look;
import io.unspeck.filter.net.TileRepair.Rows;
import io.unspeck.filter.net.Trained;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.Step;
import io.unspeck.kernel.Tile;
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
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Repairs one plane of each frame: takes a glance, shows the network the worst tiles, and then all that need it. */
final class PlaneRepair {
    private static final double DRAWN = 0.6;
    private static final int SAMPLED_EVERY = 37;

    /** Defects seldom set this share of two frames so many grey levels apart. */
    private static final double JUMPED = 0.08;

    private static final float UNLIKE = 32;

    /** Alone, a picture leaves the network in doubt; but by now defects have been seen all over it. */
    private static final float LOG_ODDS_IF_WIDESPREAD = 1.5f;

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
    private record Scene(WordPlane own, List<Neighbour> others, Sight sight, FastObjects objects) {}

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
            boolean suspect = !manner.isOff()
                    && (struck || (searching && (manner.takesDust() || watch.isInSpell() || probe(frame))));
            result = suspect ? repair(frame, !searching || manner.takesDust()) : Result.UNCHANGED;
            results.put(frame, result);
        }
        return result;
    }

    private boolean probe(Frame frame) {
        boolean firstOfAStream = frame.isAlone() && !frame.isLast();
        if (watch.skips(source.changes(frame, plane), firstOfAStream)) {
            return false;
        }
        List<Integer> tiles = frame.isAlone()
                ? Watch.anyTiles(TileGrid.count(frame.plane(plane)))
                : watch.suspects(Spikes.glance(source, frame, plane, workers));
        if (tiles.isEmpty()) {
            return false;
        }
        Scene scene = sceneOf(frame, null);
        if (scene.sight == Sight.ONE_PICTURE
                && watch.waitsOut(scene.others.get(0).motion().isBroken())) {
            return false;
        }
        Tally[] tallies = new Tally[tiles.size()];
        workers.forEach(tiles.size(), (worker, n) -> {
            worker.moveTo(frame.plane(plane), tiles.get(n));
            tallies[n] = repairTile(worker, scene, Trained.DEFECTS, 0, false);
        });
        return watch.probed(List.of(tallies), scene.sight, source.changes(frame, plane));
    }

    /** @param next the frame after, if there is a better one than its draft */
    private Scene sceneOf(Frame frame, @Nullable WordPlane next) {
        WordPlane own = source.finished(frame, plane);
        Frame before = frame.before();
        Frame after = frame.after();
        Frame later = after == null ? null : after.after();
        FastObjects objects = new FastObjects(
                own,
                Stream.of(before, after)
                        .filter(Objects::nonNull)
                        .map(other -> source.draft(other, plane))
                        .toList());
        if (before != null) {
            Neighbour first = neighbour(frame, before, results.getOrDefault(before, Result.UNCHANGED).repaired);
            Neighbour second = after == null ? neighbour(frame, before, null) : neighbour(frame, after, next);
            return new Scene(
                    own, List.of(first, second), after == null ? Sight.ONE_PICTURE : Sight.TWO_PICTURES, objects);
        }
        if (after == null) {
            return new Scene(own, List.of(), Sight.NO_PICTURE, objects);
        }
        Neighbour second = neighbour(frame, after, next);
        Neighbour first = later == null ? second : neighbour(frame, later, null);
        return new Scene(own, List.of(first, second), later == null ? Sight.ONE_PICTURE : Sight.TWO_PICTURES, objects);
    }

    private Neighbour neighbour(Frame frame, Frame other, @Nullable WordPlane repaired) {
        WordPlane draft = source.draft(other, plane);
        return new Neighbour(repaired == null ? draft : repaired, motion.between(frame, other, plane));
    }

    /** @param lenient whether every repair is made, however rare defects are */
    private Result repair(Frame frame, boolean lenient) {
        Frame after = frame.after();
        WordPlane next = null;
        if (manner.thorough() && after != null && (after.after() != null || after.isLast())) {
            next = pool.take();
            repairInto(next, after, sceneOf(after, null), false, lenient);
        }
        WordPlane repaired = pool.take();
        Scene scene = sceneOf(frame, next);
        List<Tally> tiles = repairInto(repaired, frame, scene, manner.thorough(), lenient);
        pool.give(next);
        watch.saw(tiles, scene.sight, source.changes(frame, plane));
        Tally tally = tiles.stream().reduce(Tally.NONE, Tally::plus);
        if (tally.likely() == 0) {
            pool.give(repaired);
            return Result.UNCHANGED;
        }
        double area = frame.plane(plane).area();
        return new Result(repaired, new Defects(tally.inStreaks() / area, (tally.likely() - tally.inStreaks()) / area));
    }

    private List<Tally> repairInto(WordPlane repaired, Frame frame, Scene scene, boolean twice, boolean lenient) {
        Tally[] tallies = new Tally[TileGrid.count(frame.plane(plane))];
        Trained task = isLight(frame, scene) ? Trained.QUICK : Trained.DEFECTS;
        workers.forEachTile(frame.plane(plane), worker -> {
            Tally tally = repairTile(
                    worker,
                    scene,
                    task,
                    scene.sight == Sight.NO_PICTURE && !manner.takesDust() ? LOG_ODDS_IF_WIDESPREAD : 0,
                    twice);
            boolean made = lenient ? tally.likely() > 0 : watch.accepts(tally);
            tallies[worker.index()] = made ? tally : Tally.NONE;
            TileRepair tile = TileRepair.of(worker);
            worker.storeWithBorder(made ? tile.repaired() : tile.own(), Coding.LEVELS, repaired);
        });
        return List.of(tallies);
    }

    /** The quick network needs frames on both sides, and does worse on dirt and on defects that touch. */
    private boolean isLight(Frame frame, Scene scene) {
        Result before = results.get(frame.before());
        return !manner.thorough()
                && !manner.takesDust()
                && scene.sight == Sight.TWO_PICTURES
                && before != null
                && !before.defects.areDense();
    }

    private Tally repairTile(Worker worker, Scene scene, Trained task, float logOdds, boolean twice) {
        TileRepair tile = TileRepair.of(worker);
        Evidence seen = tile.load(worker, scene.own, scene.others, scene.sight, manner.takesDust());
        Rows rows = scene.sight == Sight.NO_PICTURE ? new Rows(0, worker.rows()) : Spikes.rowsIn(worker, seen);
        if (rows.from() >= rows.to()) {
            return Tally.NONE;
        }

        Network network = task.network();
        Tally tally = tile.run(
                worker, new Look(network, logOdds + manner.addedLogOdds(), false, twice ? 0.5f : 1), seen, rows);
        if (twice && tally.likely() > 0) {
            tile.run(worker, new Look(network, logOdds + manner.addedLogOdds(), true, 0.5f), seen, rows);
        }
        if (tally.likely() == 0
                || (isDrawn(worker, seen.own()) && (scene.sight != Sight.TWO_PICTURES || hasJumped(worker, seen)))) {
            return new Tally(tally.likely(), tally.inStreaks(), 0);
        }
        return scene.sight == Sight.NO_PICTURE
                ? tally
                : tally.less(scene.objects.restore(worker, seen, tile.repaired()));
    }

    /** A page or a slide is mostly one exact level, and its dots and dashes are no sign of defects. */
    private static boolean isDrawn(Worker worker, float[] tile) {
        int[] counts = new int[256];
        int samples = 0;
        for (int n = 0; n < worker.width() * worker.height(); n += SAMPLED_EVERY, samples++) {
            counts[(int) tile[Tile.at(n % worker.width(), n / worker.width())]]++;
        }
        return IntStream.of(counts).max().orElseThrow() > DRAWN * samples;
    }

    /** Whether even the two other frames disagree, as when print has moved beyond the search. */
    private static boolean hasJumped(Worker worker, Evidence seen) {
        int unlike = 0;
        int samples = 0;
        for (int n = 0; n < worker.width() * worker.height(); n += SAMPLED_EVERY, samples++) {
            int at = Tile.at(n % worker.width(), n / worker.width());
            unlike += Math.abs(seen.first()[at] - seen.second()[at]) > UNLIKE ? 1 : 0;
        }
        return unlike > JUMPED * samples;
    }

    void forget(Frame frame) {
        Result result = results.remove(frame);
        pool.give(result == null ? null : result.repaired);
    }
}

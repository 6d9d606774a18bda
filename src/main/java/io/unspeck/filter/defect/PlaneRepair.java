package io.unspeck.filter.defect;

import io.unspeck.diagnosis.DefectShares;
import io.unspeck.filter.motion.MotionCache;
import io.unspeck.filter.motion.ReferencePlane;
import io.unspeck.filter.net.DefectCount;
import io.unspeck.filter.net.DefectInput;
import io.unspeck.filter.net.Network;
import io.unspeck.filter.net.PatchMosaic;
import io.unspeck.filter.net.ReferenceCount;
import io.unspeck.filter.net.TileRepair;
import io.unspeck.filter.net.TileRepair.Rows;
import io.unspeck.filter.net.TileRepair.RunOptions;
import io.unspeck.filter.net.TrainedNetwork;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.SpareTiles;
import io.unspeck.filter.step.Step;
import io.unspeck.picture.Plane;
import io.unspeck.picture.Pool;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.TileGrid;
import io.unspeck.tile.WordCoding;
import io.unspeck.tile.Worker;
import io.unspeck.tile.Workers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Repairs one plane of each frame: picks the reference frames and the network, and runs it on the parts of each tile
 * that have spikes.
 */
final class PlaneRepair {

    /**
     * Chosen: this is added to the network's log odds in a single picture, since the diagnosis has seen defects all
     * over it.
     */
    private static final float LOG_ODDS_IF_WIDESPREAD = 1.5f;

    /** Chosen. Defects are rare if fewer tiles than this have a sure pixel, and also under a third of all tiles. */
    private static final int FEW_TILES = 3;

    /** Chosen. Where defects are rare, a tile is repaired only if it has this many sure pixels. */
    private static final double SURE_PIXELS_PER_TILE = 3;

    /** Chosen: from this share of the pixels on, spots run into each other. */
    private static final double DENSE_SPOTS_SHARE = 0.02;

    /** Chosen: with fewer pixels in streaks than this for each in a spot, a frame's defects count as spots. */
    private static final double FEW_STREAKS_PER_SPOT = 0.1;

    /** Chosen: the network is not told that the luma has defects, as it has whenever colour is repaired, so this is added. */
    private static final float CHROMA_LOG_ODDS = 1;

    private final Step source;
    private final Workers workers;
    private final MotionCache motion;
    private final int plane;
    private final float planeLogOdds;
    private final RepairSettings settings;
    private final Pool<WordPlane> pool;
    private final Map<Frame, Result> results = new HashMap<>();

    /** @param repaired null if nothing was changed */
    record Result(@Nullable WordPlane repaired, DefectShares defects) {
        static final Result UNCHANGED = new Result(null, DefectShares.NONE);
    }

    PlaneRepair(
            Step source,
            Workers workers,
            MotionCache motion,
            int plane,
            boolean isChroma,
            Plane like,
            RepairSettings settings) {
        this.planeLogOdds = isChroma ? CHROMA_LOG_ODDS : 0;
        this.source = source;

        this.workers = workers;
        this.motion = motion;
        this.plane = plane;
        this.settings = settings;
        this.pool = WordPlane.poolLike(like);
    }

    /**
     * @param wanted whether the frame is to be repaired; asked once
     * @param repairsEverySpot whether every repair is made, however rare defects are
     */
    Result result(Frame frame, BooleanSupplier wanted, boolean repairsEverySpot) {
        Result result = results.get(frame);
        if (result == null) {
            result = wanted.getAsBoolean() ? repair(frame, repairsEverySpot) : Result.UNCHANGED;
            results.put(frame, result);
        }
        return result;
    }

    /** The frame as the step before has left it, with its neighbours. */
    AlignedFrames aligned(Frame frame) {
        return alignWithNeighbours(frame, null);
    }

    /** @param next the frame after, if there is a better one than its draft */
    private AlignedFrames alignWithNeighbours(Frame frame, @Nullable WordPlane next) {
        WordPlane own = source.finished(frame, plane);
        Frame before = frame.before();
        Frame after = frame.after();
        Frame later = after == null ? null : after.after();
        FastObjectGuard objects = new FastObjectGuard(
                own,
                Stream.of(before, after)
                        .filter(Objects::nonNull)
                        .map(other -> source.draft(other, plane))
                        .toList());
        if (before != null) {
            ReferencePlane first = neighbour(frame, before, results.getOrDefault(before, Result.UNCHANGED).repaired);
            ReferencePlane second = after == null ? neighbour(frame, before, null) : neighbour(frame, after, next);
            return new AlignedFrames(
                    own,
                    List.of(first, second),
                    after == null ? ReferenceCount.ONE_REFERENCE : ReferenceCount.TWO_REFERENCES,
                    objects);
        }
        if (after == null) {
            return new AlignedFrames(own, List.of(), ReferenceCount.NO_REFERENCE, objects);
        }
        ReferencePlane second = neighbour(frame, after, next);
        ReferencePlane first = later == null ? second : neighbour(frame, later, null);
        return new AlignedFrames(
                own,
                List.of(first, second),
                later == null ? ReferenceCount.ONE_REFERENCE : ReferenceCount.TWO_REFERENCES,
                objects);
    }

    private ReferencePlane neighbour(Frame frame, Frame other, @Nullable WordPlane repaired) {
        WordPlane draft = source.draft(other, plane);
        return new ReferencePlane(repaired == null ? draft : repaired, motion.between(frame, other, plane));
    }

    private Result repair(Frame frame, boolean repairsEverySpot) {
        Frame after = frame.after();
        WordPlane next = null;
        if (settings.thorough() && after != null && (after.after() != null || after.isLast())) {
            next = pool.take();
            repairInto(next, after, alignWithNeighbours(after, null), false, repairsEverySpot);
        }
        WordPlane repaired = pool.take();
        AlignedFrames scene = alignWithNeighbours(frame, next);
        List<DefectCount> tiles = repairInto(repaired, frame, scene, settings.thorough(), repairsEverySpot);
        pool.give(next);
        DefectCount defectCount = tiles.stream().reduce(DefectCount.NONE, DefectCount::plus);
        if (defectCount.likely() == 0) {
            pool.give(repaired);
            return Result.UNCHANGED;
        }
        double area = Math.max(1, frame.plane(plane).area() * frame.visible().share());
        return new Result(
                repaired,
                new DefectShares(
                        defectCount.inStreaks() / area, (defectCount.likely() - defectCount.inStreaks()) / area));
    }

    private List<DefectCount> repairInto(
            WordPlane repaired, Frame frame, AlignedFrames scene, boolean twice, boolean repairsEverySpot) {
        DefectCount[] counts = new DefectCount[TileGrid.count(frame.plane(plane))];
        Method method = methodFor(frame, scene, twice);
        workers.forEachTile(frame.plane(plane), worker -> {
            DefectCount defectCount = repairTile(worker, scene, method);
            counts[worker.index()] = defectCount;
            TileRepair tile = TileRepair.of(worker);
            worker.storeWithBorder(
                    defectCount.likely() > 0 ? tile.repaired() : tile.own(), WordCoding.LEVELS, repaired);
        });
        boolean alone = scene.references() == ReferenceCount.NO_REFERENCE;
        if (!repairsEverySpot
                && !alone
                && Stream.of(counts).filter(tile -> tile.sure() >= 1).count()
                        < Math.min(FEW_TILES, (double) counts.length / FEW_TILES)) {
            undoUnsure(counts, frame.plane(plane), scene.own(), repaired);
        }
        return List.of(counts);
    }

    /** In a frame with few defects, a repair with nothing sure in it is more often of something real. */
    private void undoUnsure(DefectCount[] counts, Plane like, WordPlane own, WordPlane repaired) {
        workers.forEachTile(like, worker -> {
            DefectCount defectCount = counts[worker.index()];
            if (defectCount.likely() > 0 && defectCount.sure() < SURE_PIXELS_PER_TILE) {
                counts[worker.index()] = DefectCount.NONE;
                worker.load(own, WordCoding.LEVELS, SpareTiles.tile(worker, 0), 0);
                worker.storeWithBorder(SpareTiles.tile(worker, 0), WordCoding.LEVELS, repaired);
            }
        });
    }

    /** How the tiles of a frame are shown to a network. */
    private enum Method {
        /** To the large one, upright and upside down, with the two repairs averaged. */
        LARGE_TWICE,
        LARGE,
        SMALL,
        /** To the small one, only around each spike. That suits spots, while a streak is known by its whole length. */
        SMALL_ON_PATCHES
    }

    /** The small network needs frames on both sides, and does worse on dirt and on defects that touch. */
    private Method methodFor(Frame frame, AlignedFrames scene, boolean twice) {
        Result before = results.get(frame.before());
        if (settings.thorough()
                || settings.removesDust()
                || scene.references() != ReferenceCount.TWO_REFERENCES
                || before == null
                || before.defects.spots() > DENSE_SPOTS_SHARE) {
            return twice ? Method.LARGE_TWICE : Method.LARGE;
        }
        return before.defects.streaks() < FEW_STREAKS_PER_SPOT * before.defects.spots()
                ? Method.SMALL_ON_PATCHES
                : Method.SMALL;
    }

    private DefectCount runNetwork(Worker worker, DefectInput seen, Method method) {
        TileRepair tile = TileRepair.of(worker);
        boolean alone = seen.references() == ReferenceCount.NO_REFERENCE;
        SpikeDetector.Spikes spikes = alone ? null : SpikeDetector.find(worker, seen);
        Rows rows = spikes == null ? new Rows(0, worker.rows()) : spikes.rows();
        if (rows.from() >= rows.to()) {
            return DefectCount.NONE;
        }
        boolean twice = method == Method.LARGE_TWICE;
        Network network =
                (twice || method == Method.LARGE ? TrainedNetwork.DEFECTS : TrainedNetwork.DEFECTS_QUICK).network();
        float addedLogOdds = (alone && !settings.removesDust() ? LOG_ODDS_IF_WIDESPREAD : 0)
                + planeLogOdds
                + settings.addedLogOdds();
        RunOptions options = new RunOptions(network, addedLogOdds, false, twice ? 0.5f : 1);
        if (spikes != null && method == Method.SMALL_ON_PATCHES) {
            PatchMosaic mosaic = SpikeDetector.patches(worker, seen, spikes);
            if (mosaic.rows() <= rows.to() - rows.from()) {
                return tile.run(worker, options, seen, mosaic);
            }
        }
        DefectCount defectCount = tile.run(worker, options, seen, rows);
        if (twice && defectCount.likely() > 0) {
            tile.run(worker, new RunOptions(network, addedLogOdds, true, 0.5f), seen, rows);
        }
        return defectCount;
    }

    private DefectCount repairTile(Worker worker, AlignedFrames scene, Method method) {
        TileRepair tile = TileRepair.of(worker);
        DefectInput seen = tile.load(worker, scene.own(), scene.others(), scene.references(), settings.removesDust());
        DefectCount defectCount = runNetwork(worker, seen, method);
        if (defectCount.likely() == 0
                || (PrintGuard.isDrawn(worker, seen.own())
                        && (scene.references() != ReferenceCount.TWO_REFERENCES
                                || PrintGuard.hasJumped(worker, seen)))) {
            return new DefectCount(defectCount.likely(), defectCount.inStreaks(), 0);
        }
        return scene.references() == ReferenceCount.NO_REFERENCE
                ? defectCount
                : defectCount.less(scene.objects().restore(worker, seen, tile.repaired()));
    }

    void forget(Frame frame) {

        Result result = results.remove(frame);
        pool.give(result == null ? null : result.repaired);
    }
}

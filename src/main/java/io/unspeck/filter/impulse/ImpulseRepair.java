package io.unspeck.filter.impulse;

import static java.util.Objects.requireNonNull;

import io.unspeck.api.model.Preset;
import io.unspeck.filter.motion.MotionCache;
import io.unspeck.filter.motion.Precision;
import io.unspeck.filter.motion.Pyramid;
import io.unspeck.filter.motion.ReferencePlane;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.Step;
import io.unspeck.picture.Plane;
import io.unspeck.picture.Pool;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.TileGrid;
import io.unspeck.tile.WordCoding;
import io.unspeck.tile.Worker;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Schedules the repair of one plane of each frame: the spatial estimate and then the refinement passes, each on demand
 * and once.
 */
final class ImpulseRepair {
    private final Workers workers;
    private final Step allPlanes;
    private final MotionCache motion;
    private final int plane;
    private final Preset preset;
    private final double strength;
    private final ImpulseSurvey survey;
    private final Pool<WordPlane> planes;
    private final Pool<TileStore> stores;
    private final PixelHistory lasting;
    private final PixelHistory stuck;
    private final Map<Frame, RepairState> frames = new HashMap<>();

    ImpulseRepair(
            Workers workers,
            Step allPlanes,
            ImpulseSurvey survey,
            MotionCache motion,
            int plane,
            Plane like,
            Preset preset,
            double strength) {
        int tiles = TileGrid.count(like);
        this.workers = workers;
        this.allPlanes = allPlanes;
        this.motion = motion;
        this.plane = plane;
        this.preset = preset;
        this.strength = strength;
        this.survey = survey;
        this.planes = WordPlane.poolLike(like);
        this.stores = new Pool<>(() -> new TileStore(tiles));
        this.lasting = new PixelHistory(planes);
        this.stuck = new PixelHistory(planes);
    }

    private RepairState stateOf(Frame frame) {
        return frames.computeIfAbsent(frame, key -> new RepairState(frame, plane, survey.diagnosed(frame, strength)));
    }

    /** The inputs nearest to a frame, as far as there are so many. */
    private List<Plane> nearest(Frame frame, int count) {
        List<Plane> inputs = new ArrayList<>();
        Frame earlier = frame.before();
        Frame later = frame.after();
        while (inputs.size() < count && (earlier != null || later != null)) {
            if (earlier != null) {
                inputs.add(earlier.plane(plane));
                earlier = earlier.before();
            }
            if (later != null && inputs.size() < count) {
                inputs.add(later.plane(plane));
                later = later.after();
            }
        }
        return inputs;
    }

    Impulses impulsesIn(Frame frame) {
        return stateOf(frame).impulses();
    }

    boolean needsRepair(Frame frame) {
        return impulsesIn(frame).hasImpulses() && strength > 0;
    }

    private ImpulseEffort effort(Frame frame) {
        return ImpulseEffort.of(frame.effectivePreset(preset), impulsesIn(frame), frame.isAlone());
    }

    /** The estimate after all its passes, or after as many as are asked for if that is fewer. */
    WordPlane repair(Frame frame, int mostPasses) {
        RepairState state = stateOf(frame);
        allPlanes.draft(frame, plane);
        while (state.passes < Math.min(mostPasses, effort(frame).passes())) {
            refine(frame, state);
        }
        return state.estimate();
    }

    /** The latest estimate; a first one is made if there is none. */
    WordPlane guess(Frame frame) {
        RepairState state = stateOf(frame);
        if (state.estimate != null) {
            return state.estimate;
        }
        WordPlane estimate = planes.take();
        state.estimate = estimate;
        state.odds = stores.take();
        state.trust = stores.take();
        state.scale = effort(frame).spatialRounds() > 0 ? stores.take() : null;
        ImpulsePrior prior = new ImpulsePrior(state, nearest(frame, 3), strength, lasting, stuck);
        forEachTile(frame, new SpatialEstimate(state, prior, effort(frame))::run, estimate, true);
        return estimate;
    }

    /** Tiles read each other's old estimates in their halos, so the new ones go to another plane. */
    private void refine(Frame frame, RepairState state) {
        Frame after = frame.after();
        if (after != null && needsRepair(after)) {
            repair(after, state.passes);
        }
        List<ReferencePlane> neighbours = new ArrayList<>();
        addNeighbour(neighbours, frame, frame.before());
        addNeighbour(neighbours, frame, after);
        RefinementPass pass = new RefinementPass(state, neighbours, effort(frame));
        boolean more = state.passes + 1 < effort(frame).passes();
        WordPlane estimate = planes.take();
        forEachTile(
                frame,
                worker -> {
                    pass.run(worker);
                    if (more) {
                        requireNonNull(state.trust).put(worker, TileEstimates.of(worker).trust);
                        requireNonNull(state.scale).put(worker, TileEstimates.of(worker).scale);
                    }
                },
                estimate,
                more);
        state.passes++;
        planes.give(state.estimate);
        state.estimate = estimate;
        if (!more) {
            releaseStores(state);
        } else if (plane == motion.guide()) {
            motion.renew(frame);
        }
    }

    private void addNeighbour(List<ReferencePlane> neighbours, Frame frame, @Nullable Frame other) {
        if (other != null) {
            Precision precision = preset == Preset.LIVE && frame.isLarge() ? Precision.ROUGH : Precision.FULL;
            neighbours.add(
                    new ReferencePlane(allPlanes.draft(other, plane), motion.between(frame, other, plane, precision)));
        }
    }

    /** Runs a task that leaves an estimate in the worker's {@link TileEstimates}, and stores that. */
    private void forEachTile(Frame frame, Consumer<Worker> task, WordPlane estimate, boolean forMotion) {
        Pyramid pyramid = forMotion && plane == motion.guide() ? motion.pyramidOf(frame) : null;
        workers.forEachTile(frame.plane(plane), worker -> {
            task.accept(worker);
            worker.storeWithBorder(TileEstimates.of(worker).estimate, WordCoding.LEVELS, estimate);
            if (pyramid != null) {
                pyramid.put(worker, TileEstimates.of(worker).estimate);
            }
        });
    }

    private void releaseStores(RepairState state) {
        stores.give(state.odds);
        stores.give(state.trust);
        stores.give(state.scale);
        state.odds = null;
        state.trust = null;
        state.scale = null;
    }

    void forget(Frame frame) {
        RepairState state = frames.remove(frame);
        if (state != null) {
            releaseStores(state);
            planes.give(state.estimate);
        }
    }
}

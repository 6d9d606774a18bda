package io.unspeck.filter.compression;

import io.unspeck.api.model.Preset;
import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.Diagnosis;
import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.filter.compression.NetworkInput.Cleaning;
import io.unspeck.filter.compression.NetworkInput.CodecFacts;
import io.unspeck.filter.compression.NetworkInput.OtherFrame;
import io.unspeck.filter.compression.TileRestorer.Blend;
import io.unspeck.filter.motion.MotionCache;
import io.unspeck.filter.motion.Precision;
import io.unspeck.filter.net.Network;
import io.unspeck.filter.net.Shape;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.LiveEffort;
import io.unspeck.filter.step.Step;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.picture.Pool;
import io.unspeck.picture.Quantisation;
import io.unspeck.picture.Quantisation.CodecFamily;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.LevelPlanes;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The last step: a recurrent network removes what a codec has left. With the {@code best} preset, a second network
 * takes its place where the removal of grain or of dense defects has left blotches and ringing. It takes frames in
 * order.
 */
public final class CompressionStep implements Step {
    /** From this σ on, the network's whole change is made after grain removal, and in proportion below it; chosen. */
    private static final double HEAVY_GRAIN_SIGMA = 4;

    /** Chosen. Defects on more than this share of the pixels have starved any codec behind them, which leaves ringing. */
    private static final double DENSE_DEFECT_SHARE = 0.02;

    /** Numbers of the adapter's buffers; those of the later frames follow. */
    private static final int PICTURE = 0;

    private static final int DECODED = 1;
    private static final int LATER = 2;

    private final Step source;
    private final Workers workers;
    private final MotionCache motion;
    private final int planeCount;
    private final Preset preset;
    private final double strength;
    private final Supplier<LiveEffort> effort;
    private final CoarsenessTracker coarseness;
    private final LayoutAdapter adapter;
    private final Pool<Yuv420> spare;
    private final Map<Frame, Yuv420> firstPasses = new HashMap<>();
    private final Map<Frame, Yuv420> results = new HashMap<>();
    private final List<WordPlane> unrepaired = new ArrayList<>();
    private @Nullable Frame current;
    private boolean olderGrid;
    private int runs;

    /** The current frame's planes; empty if the network left it alone. */
    private List<WordPlane> restored = List.of();

    /** @param like planes of the sizes to come */
    public CompressionStep(
            Step source,
            Workers workers,
            MotionCache motion,
            PixelLayout layout,
            List<Plane> like,
            Preset preset,
            double strength,
            Supplier<LiveEffort> effort) {
        int width = like.get(0).width();
        int height = like.get(0).height();
        this.source = source;
        this.workers = workers;
        this.motion = motion;
        this.planeCount = like.size();
        this.preset = preset;
        this.strength = strength;
        this.effort = effort;
        this.coarseness = new CoarsenessTracker(motion.guide());
        this.adapter = new LayoutAdapter(workers, layout, like);
        this.spare = new Pool<>(() -> Yuv420.blank(width, height));
    }

    @Override
    public void survey(Frame frame) {
        coarseness.survey(frame);
    }

    private void clean(Frame frame) {
        if (frame.equals(current)) {
            return;
        }
        current = frame;
        LiveEffort now = effort.get();
        CoarsenessTracker.Measurement coarse = coarseness.at(frame, now.isBelow(LiveEffort.REDUCED) ? 0 : strength);
        // The grain step reads this, and leaves faint grain to the network.
        frame.diagnosis().enter(DamageKind.COMPRESSION, coarse.step(), coarse.share() > 0);
        NoiseProfile found = source.report(frame, 0, NoiseProfile.CLEAN);
        // Once the grain step has smoothed the picture, the grid is no longer there to be seen.
        olderGrid = coarse.olderGrid() && !found.grainRemoved();
        Preset used = frame.effectivePreset(preset);
        double share = coarse.share();
        if (found.grainRemoved()) {
            share = now == LiveEffort.FULL ? coarse.shareBesideGrain(found.sigma()) : 0;
        }
        double residueShare = used == Preset.BEST && now == LiveEffort.FULL ? residueShare(frame, found) : 0;
        double pixels = frame.plane(0).area() * (frame.isField() ? 2 : 1);
        NetworkPlan plan = residueShare > 0
                ? NetworkPlan.forResidue(pixels)
                : NetworkPlan.of(used, now, pixels, coarse.share() == 1 && !found.grainRemoved());
        share = Math.max(share, residueShare);
        frame.diagnosis().enter(DamageKind.COMPRESSION, coarse.step(), share > 0 && coarse.share() > 0);
        restored = List.of();
        if (share > 0) {
            restore(frame, plan, found, share);
        }
    }

    /** How much of the residue network's change is made. It is spared after dense impulses, whose own repair is slow and leaves no ringing. */
    private double residueShare(Frame frame, NoiseProfile found) {
        // The repair of defects measures their amount, so it must have run.
        source.changes(frame, motion.guide());
        Diagnosis diagnosis = frame.diagnosis();
        double share = 0;
        if (diagnosis.amountRepaired(DamageKind.DEFECTS) > DENSE_DEFECT_SHARE) {
            share = 1;
        } else if (found.grainRemoved()
                && (frame.isAlone() || diagnosis.amountRepaired(DamageKind.IMPULSES) < DENSE_DEFECT_SHARE)) {
            share = Math.min(1, found.sigma() / HEAVY_GRAIN_SIGMA);
            // The repair of impulses leaves errors that a single picture cannot tell from faint grain.
            share *= frame.isAlone() && diagnosis.amountRepaired(DamageKind.IMPULSES) > 0 ? share * share : 1;
        }
        // The network would also take the grain that a lower strength is meant to keep, so it fades out faster.
        return share * Math.pow(Math.min(1, strength), 4);
    }

    private void restore(Frame frame, NetworkPlan plan, NoiseProfile found, double share) {
        Network network = plan.network().network();
        List<WordPlane> planes = planes(p -> source.finished(frame, p));
        boolean twoPasses = plan.twoPasses() && !frame.isAlone();
        Yuv420 firstPass = twoPasses ? firstPass(frame, plan) : null;
        List<OtherFrame> later = laterFrames(frame, plan, twoPasses);
        Yuv420 shown = adapter.toYuv420(planes, PICTURE);
        NetworkInput seen = new NetworkInput(
                firstPass == null ? shown : firstPass,
                plan.isForResidue()
                        ? withDefects(frame)
                        : found.grainRemoved() ? beforeGrainRemoval(frame, DECODED) : shown,
                twoPasses ? Cleaning.FIRST_PASS : found.grainRemoved() ? Cleaning.GRAIN_REMOVED : Cleaning.NOTHING,
                coding(frame),
                past(frame, network, results),
                later);
        Yuv420 result = run(frame, plan, seen, share);
        results.put(frame, result);
        restored = adapter.withChange(planes, shown, result);
    }

    private Yuv420 firstPass(Frame frame, NetworkPlan plan) {
        Network network = plan.network().network();
        Yuv420 result = firstPasses.get(frame);
        if (result == null) {
            Yuv420 picture = beforeGrainRemoval(frame, DECODED);
            List<OtherFrame> later = laterFrames(frame, plan, false);
            NetworkInput seen = new NetworkInput(
                    picture, picture, Cleaning.NOTHING, coding(frame), past(frame, network, firstPasses), later);
            result = run(frame, plan, seen, 1);
            firstPasses.put(frame, result);
        }
        return result;
    }

    private Yuv420 run(Frame frame, NetworkPlan plan, NetworkInput seen, double share) {
        Network network = plan.network().network();
        boolean deblocked = frame.quantisation().family() == CodecFamily.DEBLOCKED && !olderGrid;
        boolean sparesTexture = deblocked && seen.cleaning() != Cleaning.GRAIN_REMOVED;
        int turn = runs++;
        Yuv420 result = spare.take();
        workers.forEachTile(frame.plane(0), worker -> {
            // The tiles take turns, so that every frame costs and looks the same.
            boolean mayCarry = seen.past() != null && (turn + worker.index()) % plan.framesARun() != 0;
            Blend blend = new Blend(plan.orientations(), (float) share, sparesTexture, mayCarry);
            TileRestorer.of(worker).restore(worker, network, seen, blend, result);
        });
        return result;
    }

    private List<OtherFrame> laterFrames(Frame frame, NetworkPlan plan, boolean afterFirstPass) {
        Network network = plan.network().network();
        int most = Math.min(2, TileFeatures.references(network.shape()) - 1);
        List<OtherFrame> later = new ArrayList<>();
        for (Frame next = frame.after(); next != null && later.size() < most; next = next.after()) {
            Yuv420 picture = afterFirstPass ? firstPass(next, plan) : beforeGrainRemoval(next, LATER + later.size());
            later.add(
                    new OtherFrame(picture, motion.between(frame, next, 0, precisionFor(network)), quantisation(next)));
        }
        return later;
    }

    private static Precision precisionFor(Network network) {
        return network.shape().equals(Shape.SMALL_RESTORER) ? Precision.QUICK : Precision.FULL;
    }

    private @Nullable OtherFrame past(Frame frame, Network network, Map<Frame, Yuv420> outputs) {
        Frame before = frame.before();
        Yuv420 picture = outputs.get(before);
        return before == null || picture == null
                ? null
                : new OtherFrame(
                        picture, motion.between(frame, before, 0, precisionFor(network)), quantisation(before));
    }

    private Yuv420 beforeGrainRemoval(Frame frame, int buffer) {
        // The last frame to have come in cannot be repaired well yet.
        boolean ready = frame.equals(current) || frame.after() != null || frame.isLast();
        return adapter.toYuv420(planes(p -> ready ? source.withGrain(frame, p) : source.draft(frame, p)), buffer);
    }

    /** Where the defects were tells the network where the codec has rung. Exact impulses would tell it nothing. */
    private Yuv420 withDefects(Frame frame) {
        if (frame.diagnosis().amountRepaired(DamageKind.IMPULSES) > 0) {
            return beforeGrainRemoval(frame, DECODED);
        }
        for (int p = 0; p < planeCount; p++) {
            Plane input = frame.plane(p);
            if (unrepaired.size() == p) {
                unrepaired.add(new WordPlane(input.width(), input.height()));
            }
            LevelPlanes.fromSamples(workers, input, unrepaired.get(p));
        }
        return adapter.toYuv420(unrepaired, DECODED);
    }

    private List<WordPlane> planes(IntFunction<WordPlane> plane) {
        return IntStream.range(0, planeCount).mapToObj(plane).toList();
    }

    private CodecFacts coding(Frame frame) {
        return new CodecFacts(quantisation(frame), olderGrid, frame.isField());
    }

    /** A strength above 1 tells the network that the codec was so much coarser. */
    private Quantisation quantisation(Frame frame) {
        Quantisation known = frame.quantisation();
        return new Quantisation(known.family(), known.step() * Math.max(1, strength), known.type());
    }

    @Override
    public boolean changes(Frame frame, int plane) {
        clean(frame);
        return !restored.isEmpty() || source.changes(frame, plane);
    }

    @Override
    public WordPlane finished(Frame frame, int plane) {
        clean(frame);
        return restored.isEmpty() ? source.finished(frame, plane) : restored.get(plane);
    }

    @Override
    public WordPlane draft(Frame frame, int plane) {
        return source.draft(frame, plane);
    }

    @Override
    public void forget(Frame frame) {
        spare.give(firstPasses.remove(frame));
        spare.give(results.remove(frame));
    }
}

package io.unspeck.filter.net;

import io.unspeck.filter.motion.Neighbour;
import io.unspeck.filter.step.Scratch;
import io.unspeck.kernel.Kernels;
import io.unspeck.kernel.NetworkKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Coding;
import io.unspeck.tile.Worker;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Runs a network on one tile. Each thread has its own. */
public final class TileRepair {
    /** Below this probability, a pixel stays exactly as it is. */
    private static final float LEAST_PROBABILITY = 0.1f;

    private static final float SURE = 0.95f;

    /** In grey levels. */
    public static final float VISIBLE = 6;

    private static final float GLARING = 48;

    /** The outermost rows often carry data or half lines, which are no sign of defects. */
    private static final int EDGE = 4;

    /** In a single picture, a spot on a background as dark as this may be a star, and is no sign either. */
    private static final float NIGHT_SKY = 56;

    /** A difference below this share of a repair is none. */
    private static final float SAME = 0.15f;

    private static final int SHORTEST_STREAK = 8;
    private static final int WARM_UP_RUNS = 3;

    private final float[] own = Tile.floats();
    private final float[] first = Tile.floats();
    private final float[] second = Tile.floats();
    private final float[] repaired = Tile.floats();
    private final float[] sure = Tile.floats();
    private final Map<Shape, Activations> activations = new HashMap<>();
    private int planeHeight;
    private boolean lastingStays;

    public static TileRepair of(Worker worker) {
        return worker.buffers(TileRepair.class, TileRepair::new);
    }

    /** Reads the weights and has the JVM compile the kernels, on a few blank rows. */
    public static void warmUp(Kernels kernels) {
        TileRepair tile = new TileRepair();
        DefectInput blank = new DefectInput(tile.own, tile.own, tile.own, ReferenceCount.NO_PICTURE, false);
        for (int run = 0; run < WARM_UP_RUNS; run++) {
            tile.decide(kernels.network(), new Look(TrainedNetwork.DEFECTS.network()), blank, new Rows(0, Tile.HALO));
        }
    }

    /** @param others the first and the second, or none */
    public DefectInput load(
            Worker worker, WordPlane plane, List<Neighbour> others, ReferenceCount sight, boolean dust) {
        planeHeight = plane.height();
        lastingStays = sight == ReferenceCount.ONE_PICTURE;
        worker.load(plane, Coding.LEVELS, own, Tile.HALO);
        System.arraycopy(own, worker.from(2), repaired, worker.from(2), worker.to(2) - worker.from(2));
        if (others.isEmpty()) {
            return new DefectInput(own, own, own, sight, dust);
        }
        others.get(0).alignInto(worker, first);
        others.get(1).alignInto(worker, second);
        return new DefectInput(own, first, second, sight, dust);
    }

    public float[] own() {
        return own;
    }

    /** The tile as it was loaded, with the repairs since. */
    public float[] repaired() {
        return repaired;
    }

    /** What each pixel has added to {@link DefectCount#sure}. Other pixels keep their values, so a reader clears it first. */
    public float[] sure() {
        return sure;
    }

    /**
     * How a network is run.
     *
     * @param eagerness is added to the log odds
     * @param turned whether it sees the tile upside down, which gives a second opinion
     * @param share of its repair that is made
     */
    public record Look(Network network, float eagerness, boolean turned, float share) {
        public Look(Network network) {
            this(network, 0, false, 1);
        }
    }

    /** Some rows of a tile; both ends are multiples of 8. */
    public record Rows(int from, int to) {}

    public DefectCount run(Worker worker, Look look, DefectInput evidence) {
        return run(worker, look, evidence, new Rows(0, worker.rows()));
    }

    public DefectCount run(Worker worker, Look look, DefectInput evidence, Rows rows) {
        Tensor decided = decide(worker.kernels().network(), look, evidence, rows);
        DefectCount tally = DefectCount.NONE;
        for (int y = rows.from; y < Math.min(rows.to, worker.height()); y++) {
            int row = look.network.shape().context() + (look.turned ? rows.to - 1 - y : y - rows.from);
            tally = tally.plus(
                    repairRow(worker, look, evidence, decided, new Span(0, worker.width(), y, Tile.HALO, row)));
        }
        return tally;
    }

    /** Repairs only the patches of a mosaic, which must be no taller than the tile. The network must be the small one. */
    public DefectCount run(Worker worker, Look look, DefectInput evidence, PatchMosaic mosaic) {
        if (mosaic.rows() == 0) {
            return DefectCount.NONE;
        }
        DefectInput packed = new DefectInput(
                Scratch.tile(worker, 0),
                Scratch.tile(worker, 1),
                Scratch.tile(worker, 2),
                evidence.sight(),
                evidence.dust());
        mosaic.pack(evidence.own(), packed.own());
        mosaic.pack(evidence.first(), packed.first());
        mosaic.pack(evidence.second(), packed.second());
        int margin = PatchMosaic.MARGIN_PIXELS;
        Tensor decided = decide(worker.kernels().network(), look, packed, new Rows(0, mosaic.rows() - 2 * margin));
        DefectCount tally = DefectCount.NONE;
        for (PatchMosaic.Placed patch : mosaic.placed()) {
            int right = Math.min(worker.width(), patch.left() + patch.width());
            for (int y = 0; y < Math.min(PatchMosaic.CELL_PIXELS, worker.height() - patch.top()); y++) {
                Span span = new Span(
                        patch.left(),
                        right,
                        patch.top() + y,
                        patch.column() + margin - patch.left(),
                        patch.row() + margin + y);
                tally = tally.plus(repairRow(worker, look, evidence, decided, span));
            }
        }
        return tally;
    }

    /**
     * A part of a tile's row, and where the network's output has it.
     *
     * @param columnShift from a column of the tile to that of the output; even
     */
    private record Span(int left, int right, int y, int columnShift, int outputRow) {}

    /** Returns the network's output as {@link NetworkKernels#decide} leaves it, but for the rows of context. */
    private Tensor decide(NetworkKernels kernels, Look look, DefectInput evidence, Rows rows) {
        int context = look.network.shape().context();
        int top = look.turned ? rows.to + context - 1 : rows.from - context;
        Activations tensors = activationsFor(look.network.shape(), rows.to - rows.from + 2 * context);
        Tensor input = tensors.inputOf(0);
        Tensor output = tensors.output();
        evidence.putInto(kernels, input, Tile.row(top), look.turned ? -Tile.STRIDE : Tile.STRIDE);
        look.network.run(kernels, tensors, context / 2);
        for (int phase = 0; phase < DefectInput.PHASES; phase++) {
            int otherRow = input.at(phase ^ 2, 0) - input.at(phase, 0);
            kernels.decide(
                    output.values(),
                    input.values(),
                    DefectInput.PHASES * output.channelStep(),
                    otherRow,
                    otherRow + (phase < 2 ? -input.width() : input.width()),
                    look.eagerness,
                    output.at(phase, context / 2),
                    output.at(phase, output.height() - context / 2));
        }
        return output;
    }

    private DefectCount repairRow(Worker worker, Look look, DefectInput evidence, Tensor decided, Span span) {
        int y = span.y;
        NetworkKernels kernels = worker.kernels().network();
        float[] values = decided.values();
        int even = decided.at(2 * (span.outputRow & 1), span.outputRow / 2) + span.columnShift / 2;
        int odd = decided.channelStep();
        float darkest = evidence.sight() == ReferenceCount.NO_PICTURE ? NIGHT_SKY : Float.NEGATIVE_INFINITY;
        int likely = 0;
        int inStreaks = 0;
        double sureInRow = 0;
        for (int x = span.left, run = 0, end = span.right; x < end; x++) {
            if (run == 0 && (x & 1) == 0) {
                x = 2 * (kernels.nextAbove(values, odd, LEAST_PROBABILITY, even + x / 2, even + (end + 1) / 2) - even);
            }
            int at = even + (x & 1) * odd + (x >> 1);
            float probability = values[at];
            if (x >= end || probability <= LEAST_PROBABILITY) {
                run = 0;
                continue;
            }
            int i = Tile.at(x, y);
            float change = values[at + DefectInput.PHASES * odd];
            // A dot that the frame before had too, as it came, is real, even if it was lost there.
            if (lastingStays
                    && run == 0
                    && values[at + ((x & 1) == 0 ? odd : 1 - odd)] < 0.5f
                    && Math.abs(evidence.towardsSecond(i)) < SAME * Math.abs(change)) {
                continue;
            }
            repaired[i] += look.share * probability * change;
            run = probability > 0.5f && Math.abs(change) > VISIBLE ? run + 1 : 0;
            likely += run > 0 ? 1 : 0;
            inStreaks += run > SHORTEST_STREAK ? 1 : run == SHORTEST_STREAK ? run : 0;
            // Single pixels are for the step before, which knows them from stars.
            sure[i] = probability > SURE && run > 1 && own[i] + change > darkest
                    ? Math.min(1, change * change / (GLARING * GLARING))
                    : 0;
            sureInRow += sure[i];
        }
        boolean inside = worker.top() + y >= EDGE && worker.top() + y < planeHeight - EDGE;
        boolean rule = evidence.sight() == ReferenceCount.NO_PICTURE && inStreaks > worker.width() * 3 / 4;
        if (!inside || rule) {
            Arrays.fill(sure, Tile.row(y), Tile.row(y + 1), 0);
            return new DefectCount(likely, inStreaks, 0);
        }
        return new DefectCount(likely, inStreaks, sureInRow);
    }

    private Activations activationsFor(Shape shape, int rows) {
        Activations tensors = activations.computeIfAbsent(
                shape, key -> new Activations(shape, Tile.STRIDE / 2, Tile.HEIGHT / 2 + Tile.HALO));
        tensors.setHeight(rows / 2);
        return tensors;
    }
}

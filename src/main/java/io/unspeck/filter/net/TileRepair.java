package io.unspeck.filter.net;

import io.unspeck.filter.motion.ReferencePlane;
import io.unspeck.filter.step.SpareTiles;
import io.unspeck.kernel.Kernels;
import io.unspeck.kernel.NetworkKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.WordCoding;
import io.unspeck.tile.Worker;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Runs a defect network on one tile, applies its repair, and counts what it changed. Each thread has its own. */
public final class TileRepair {
    /** Chosen: below this probability of a defect, a pixel stays exactly as it is. */
    private static final float LEAST_PROBABILITY = 0.1f;

    /** Chosen: from this probability on, a pixel counts as evidence that the shot has defects. */
    private static final float SURE_PROBABILITY = 0.95f;

    /** Chosen: a change counts from so many grey levels, and counts in full as evidence from the second number. */
    public static final float VISIBLE_LEVELS = 6;

    private static final float GLARING_LEVELS = 48;

    /** Chosen: so many rows at the top and bottom give no evidence, since they often carry data or half lines. */
    private static final int EDGE_ROWS = 4;

    /**
     * Chosen: in a single picture, a spot on a background up to this grey level may be a star, and gives no evidence.
     */
    private static final float NIGHT_SKY_LEVEL = 56;

    /** Chosen: a pixel is the same as in the frame before if it differs by less than this share of its repair. */
    private static final float SAME_SHARE = 0.15f;

    /** Chosen: a run along a row counts as a streak from this length. */
    private static final int SHORTEST_STREAK_PIXELS = 8;

    private static final int WARM_UP_RUNS = 3;

    private final float[] own = Tile.floats();
    private final float[] first = Tile.floats();
    private final float[] second = Tile.floats();
    private final float[] repaired = Tile.floats();
    private final float[] sure = Tile.floats();
    private final Map<Shape, Activations> activations = new HashMap<>();
    private int planeHeight;
    private boolean keepsLastingDots;

    public static TileRepair of(Worker worker) {
        return worker.buffers(TileRepair.class, TileRepair::new);
    }

    /** Reads the weights and has the JVM compile the kernels, on a few blank rows. */
    public static void warmUp(Kernels kernels) {
        TileRepair tile = new TileRepair();
        DefectInput blank = new DefectInput(tile.own, tile.own, tile.own, ReferenceCount.NO_REFERENCE, false);
        for (int run = 0; run < WARM_UP_RUNS; run++) {
            tile.decide(
                    kernels.network(), new RunOptions(TrainedNetwork.DEFECTS.network()), blank, new Rows(0, Tile.HALO));
        }
    }

    /** @param others the first and the second, or none */
    public DefectInput load(
            Worker worker, WordPlane plane, List<ReferencePlane> others, ReferenceCount references, boolean dust) {
        planeHeight = plane.height();
        keepsLastingDots = references == ReferenceCount.ONE_REFERENCE;
        worker.load(plane, WordCoding.LEVELS, own, Tile.HALO);
        System.arraycopy(own, worker.from(2), repaired, worker.from(2), worker.to(2) - worker.from(2));
        if (others.isEmpty()) {
            return new DefectInput(own, own, own, references, dust);
        }
        others.get(0).alignInto(worker, first);
        others.get(1).alignInto(worker, second);
        return new DefectInput(own, first, second, references, dust);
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
     * @param addedLogOdds is added to the network's log odds of a defect
     * @param flipped whether it sees the tile upside down, which gives a second opinion
     * @param share how much of its repair is made, from 0 to 1
     */
    public record RunOptions(Network network, float addedLogOdds, boolean flipped, float share) {
        public RunOptions(Network network) {
            this(network, 0, false, 1);
        }
    }

    /** Some rows of a tile; both ends are multiples of 8. */
    public record Rows(int from, int to) {}

    public DefectCount run(Worker worker, RunOptions options, DefectInput seen) {
        return run(worker, options, seen, new Rows(0, worker.rows()));
    }

    public DefectCount run(Worker worker, RunOptions options, DefectInput seen, Rows rows) {
        Tensor decided = decide(worker.kernels().network(), options, seen, rows);
        DefectCount defectCount = DefectCount.NONE;
        for (int y = rows.from; y < Math.min(rows.to, worker.height()); y++) {
            int row = options.network.shape().context() + (options.flipped ? rows.to - 1 - y : y - rows.from);
            defectCount = defectCount.plus(
                    repairRow(worker, options, seen, decided, new Span(0, worker.width(), y, Tile.HALO, row)));
        }
        return defectCount;
    }

    /** Repairs only the patches of a mosaic, which must be no taller than the tile. The network must be the small one. */
    public DefectCount run(Worker worker, RunOptions options, DefectInput seen, PatchMosaic mosaic) {
        if (mosaic.rows() == 0) {
            return DefectCount.NONE;
        }
        DefectInput packed = new DefectInput(
                SpareTiles.tile(worker, 0),
                SpareTiles.tile(worker, 1),
                SpareTiles.tile(worker, 2),
                seen.references(),
                seen.dust());
        mosaic.pack(seen.own(), packed.own());
        mosaic.pack(seen.first(), packed.first());
        mosaic.pack(seen.second(), packed.second());
        int margin = PatchMosaic.MARGIN_PIXELS;
        Tensor decided = decide(worker.kernels().network(), options, packed, new Rows(0, mosaic.rows() - 2 * margin));
        DefectCount defectCount = DefectCount.NONE;
        for (PatchMosaic.Placed patch : mosaic.placed()) {
            int right = Math.min(worker.width(), patch.left() + patch.width());
            for (int y = 0; y < Math.min(PatchMosaic.CELL_PIXELS, worker.height() - patch.top()); y++) {
                Span span = new Span(
                        patch.left(),
                        right,
                        patch.top() + y,
                        patch.column() + margin - patch.left(),
                        patch.row() + margin + y);
                defectCount = defectCount.plus(repairRow(worker, options, seen, decided, span));
            }
        }
        return defectCount;
    }

    /**
     * A part of a tile's row, and where the network's output has it.
     *
     * @param columnShift from a column of the tile to that of the output; even
     */
    private record Span(int left, int right, int y, int columnShift, int outputRow) {}

    /** Returns the network's output as {@link NetworkKernels#decide} leaves it, but for the rows of context. */
    private Tensor decide(NetworkKernels kernels, RunOptions options, DefectInput seen, Rows rows) {
        int context = options.network.shape().context();
        int top = options.flipped ? rows.to + context - 1 : rows.from - context;
        Activations tensors = activationsFor(options.network.shape(), rows.to - rows.from + 2 * context);
        Tensor input = tensors.inputOf(0);
        Tensor output = tensors.output();
        seen.putInto(kernels, input, Tile.row(top), options.flipped ? -Tile.STRIDE : Tile.STRIDE);
        options.network.run(kernels, tensors, context / 2);
        for (int phase = 0; phase < DefectInput.PHASES; phase++) {
            int otherRow = input.at(phase ^ 2, 0) - input.at(phase, 0);
            kernels.decide(
                    output.values(),
                    input.values(),
                    DefectInput.PHASES * output.channelStep(),
                    otherRow,
                    otherRow + (phase < 2 ? -input.width() : input.width()),
                    options.addedLogOdds,
                    output.at(phase, context / 2),
                    output.at(phase, output.height() - context / 2));
        }
        return output;
    }

    private DefectCount repairRow(Worker worker, RunOptions options, DefectInput seen, Tensor decided, Span span) {
        int y = span.y;
        NetworkKernels kernels = worker.kernels().network();
        float[] values = decided.values();
        int even = decided.at(2 * (span.outputRow & 1), span.outputRow / 2) + span.columnShift / 2;
        int odd = decided.channelStep();
        float darkest = seen.references() == ReferenceCount.NO_REFERENCE ? NIGHT_SKY_LEVEL : Float.NEGATIVE_INFINITY;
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
            if (keepsLastingDots
                    && run == 0
                    && values[at + ((x & 1) == 0 ? odd : 1 - odd)] < 0.5f
                    && Math.abs(seen.towardsSecond(i)) < SAME_SHARE * Math.abs(change)) {
                continue;
            }
            repaired[i] += options.share * probability * change;
            run = probability > 0.5f && Math.abs(change) > VISIBLE_LEVELS ? run + 1 : 0;
            likely += run > 0 ? 1 : 0;
            inStreaks += run > SHORTEST_STREAK_PIXELS ? 1 : run == SHORTEST_STREAK_PIXELS ? run : 0;
            // Single pixels are for the step before, which knows them from stars.
            sure[i] = probability > SURE_PROBABILITY && run > 1 && own[i] + change > darkest
                    ? Math.min(1, change * change / (GLARING_LEVELS * GLARING_LEVELS))
                    : 0;
            sureInRow += sure[i];
        }
        boolean inside = worker.top() + y >= EDGE_ROWS && worker.top() + y < planeHeight - EDGE_ROWS;
        boolean drawnLine = seen.references() == ReferenceCount.NO_REFERENCE && inStreaks > worker.width() * 3 / 4;
        if (!inside || drawnLine) {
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

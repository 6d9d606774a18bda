package io.unspeck.filter.net;

import io.unspeck.filter.motion.Neighbour;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.Coding;
import io.unspeck.tile.Worker;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs a network on one tile. Each thread has its own. */
public final class TileRepair {
    /** Below these log odds, about 1 in 10, a pixel stays exactly as it is. */
    private static final float LEAST_LOG_ODDS = -2.2f;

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

    private final float[] own = Tile.floats();
    private final float[] first = Tile.floats();
    private final float[] second = Tile.floats();
    private final float[] repaired = Tile.floats();
    private final Verdict verdict = new Verdict();
    private @Nullable Activations activations;
    private int planeHeight;
    private boolean lastingStays;

    public static TileRepair of(Worker worker) {
        return worker.buffers(TileRepair.class, TileRepair::new);
    }

    /** @param others the first and the second, or none */
    public Evidence load(Worker worker, WordPlane plane, List<Neighbour> others, Sight sight, boolean dust) {
        planeHeight = plane.height();
        lastingStays = sight == Sight.ONE_PICTURE;
        worker.load(plane, Coding.LEVELS, own, Tile.HALO);
        System.arraycopy(own, worker.from(2), repaired, worker.from(2), worker.to(2) - worker.from(2));
        if (others.isEmpty()) {
            return new Evidence(own, own, own, sight, dust);
        }
        others.get(0).alignInto(worker, first);
        others.get(1).alignInto(worker, second);
        return new Evidence(own, first, second, sight, dust);
    }

    /** For polishing: the cleaned plane, then the noisy one, then the mean of the frames around. */
    public Evidence loadCleaned(Worker worker, WordPlane cleaned, WordPlane noisy, List<Neighbour> around) {
        load(
                worker,
                cleaned,
                around.size() == 1 ? List.of(around.get(0), around.get(0)) : around,
                Sight.TWO_PICTURES,
                false);
        int to = worker.to(Tile.HALO);
        for (int i = worker.from(Tile.HALO); i < to; i++) {
            second[i] = (first[i] + second[i]) / 2;
        }
        worker.load(noisy, Coding.LEVELS, first, Tile.HALO);
        return new Evidence(own, first, around.isEmpty() ? first : second, Sight.of(around.size()), false);
    }

    public float[] own() {
        return own;
    }

    /** The tile as it was loaded, with the repairs since. */
    public float[] repaired() {
        return repaired;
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

    public Tally run(Worker worker, Look look, Evidence evidence) {
        return run(worker, look, evidence, new Rows(0, worker.rows()));
    }

    public Tally run(Worker worker, Look look, Evidence evidence, Rows rows) {
        int top = look.turned ? rows.to + Tile.HALO - 1 : rows.from - Tile.HALO;
        int down = look.turned ? -1 : 1;
        Activations tensors = activationsFor(rows.to - rows.from + 2 * Tile.HALO);
        evidence.putInto(worker.kernels().network(), tensors.inputOf(0), Tile.row(top), down * Tile.STRIDE);
        look.network.run(worker.kernels().network(), tensors);
        Tally tally = Tally.NONE;
        for (int y = rows.from; y < Math.min(rows.to, worker.height()); y++) {
            tally = tally.plus(repairRow(worker, look, evidence, tensors.output(), (y - top) * down, y));
        }
        return tally;
    }

    private Tally repairRow(Worker worker, Look look, Evidence evidence, Tensor output, int row, int y) {
        float[] values = output.values();
        int even = output.at(2 * (row & 1), row / 2) + Tile.HALO / 2;
        int odd = output.channelStep();
        float least = LEAST_LOG_ODDS - look.eagerness;
        float darkest = evidence.sight() == Sight.NO_PICTURE ? NIGHT_SKY : Float.NEGATIVE_INFINITY;
        int likely = 0;
        int inStreaks = 0;
        double sure = 0;
        for (int x = 0, run = 0, width = worker.width(); x < width; x++) {
            int at = even + (x & 1) * odd + (x >> 1);
            if (values[at] <= least) {
                run = 0;
                continue;
            }
            int i = Tile.at(x, y);
            verdict.read(values, at, Evidence.PHASES * odd, evidence, i);
            float probability = Verdict.probability(values[at] + look.eagerness);
            float change = verdict.change();
            // A dot that the frame before had too, as it came, is real, even if it was lost there.
            if (lastingStays
                    && run == 0
                    && values[at + ((x & 1) == 0 ? odd : 1 - odd)] < 0
                    && Math.abs(evidence.towardsSecond(i)) < SAME * Math.abs(change)) {
                run = 0;
                continue;
            }
            repaired[i] += look.share * probability * change;
            run = probability > 0.5f && Math.abs(change) > VISIBLE ? run + 1 : 0;
            likely += run > 0 ? 1 : 0;
            inStreaks += run > SHORTEST_STREAK ? 1 : run == SHORTEST_STREAK ? run : 0;
            // Single pixels are for the step before, which knows them from stars.
            sure += probability > SURE && run > 1 && own[i] + change > darkest
                    ? Math.min(1, change * change / (GLARING * GLARING))
                    : 0;
        }
        boolean inside = worker.top() + y >= EDGE && worker.top() + y < planeHeight - EDGE;
        boolean rule = evidence.sight() == Sight.NO_PICTURE && inStreaks > worker.width() * 3 / 4;
        return new Tally(likely, inStreaks, inside && !rule ? sure : 0);
    }

    private Activations activationsFor(int rows) {
        if (activations == null) {
            activations = new Activations(Tile.STRIDE / 2, Tile.HEIGHT / 2 + Tile.HALO);
        }
        activations.setHeight(rows / 2);
        return activations;
    }
}

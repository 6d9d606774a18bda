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
    private static final float VISIBLE = 6;

    private static final float GLARING = 60;

    /** The outermost rows often carry data or half lines, which are no sign of defects. */
    private static final int EDGE = 4;

    private static final int SHORTEST_STREAK = 8;

    private final float[] own = Tile.floats();
    private final float[] first = Tile.floats();
    private final float[] second = Tile.floats();
    private final float[] repaired = Tile.floats();
    private final Verdict verdict = new Verdict();
    private @Nullable Activations activations;
    private int planeHeight;

    public static TileRepair of(Worker worker) {
        return worker.buffers(TileRepair.class, TileRepair::new);
    }

    /** @param others the first and the second, or none */
    public Evidence load(Worker worker, WordPlane plane, List<Neighbour> others, Sight sight, boolean dust) {
        planeHeight = plane.height();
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
        return new Evidence(own, first, around.isEmpty() ? first : second, Sight.values()[2 - around.size()], false);
    }

    public float[] own() {
        return own;
    }

    /** The tile as it was loaded, with the repairs since. */
    public float[] repaired() {
        return repaired;
    }

    /**
     * Adds a share of the network's repair.
     *
     * @param eagerness is added to the log odds
     * @param turned whether the network sees the tile upside down, which gives a second opinion
     */
    public Tally run(Worker worker, Network network, Evidence evidence, float eagerness, boolean turned, float share) {
        int rows = worker.rows() + 2 * Tile.HALO;
        int top = turned ? worker.rows() + Tile.HALO - 1 : -Tile.HALO;
        int down = turned ? -1 : 1;
        Activations tensors = activationsFor(rows);
        evidence.putInto(tensors.inputOf(0), Tile.row(top), down * Tile.STRIDE);
        network.run(worker.kernels().network(), tensors);

        Tensor output = tensors.output();
        float[] values = output.values();
        int step = Evidence.PHASES * output.channelStep();
        int likely = 0;
        int inStreaks = 0;
        double sure = 0;
        for (int y = 0; y < worker.height(); y++) {
            int row = (y - top) * down;
            int even = output.at(2 * (row & 1), row / 2) + Tile.HALO / 2;
            int run = 0;
            boolean inside = worker.top() + y >= EDGE && worker.top() + y < planeHeight - EDGE;
            for (int x = 0; x < worker.width(); x++) {
                int at = even + (x & 1) * output.channelStep() + (x >> 1);
                float logOdds = values[at] + eagerness;
                if (logOdds <= LEAST_LOG_ODDS) {
                    run = 0;
                    continue;
                }
                verdict.read(values, at, step, evidence, Tile.at(x, y));
                float probability = Verdict.probability(logOdds);
                float change = verdict.change();
                repaired[Tile.at(x, y)] += share * probability * change;
                run = logOdds > 0 && Math.abs(change) > VISIBLE ? run + 1 : 0;
                likely += run > 0 ? 1 : 0;
                inStreaks += run > SHORTEST_STREAK ? 1 : run == SHORTEST_STREAK ? run : 0;
                sure += probability > SURE && inside ? Math.min(change * change, GLARING * GLARING) : 0;
            }
        }
        return new Tally(likely, inStreaks, sure);
    }

    private Activations activationsFor(int rows) {
        if (activations == null) {
            activations = new Activations(Tile.STRIDE / 2, Tile.HEIGHT / 2 + Tile.HALO);
        }
        activations.setHeight(rows / 2);
        return activations;
    }
}

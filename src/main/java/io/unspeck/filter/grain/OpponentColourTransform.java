package io.unspeck.filter.grain;

import io.unspeck.diagnosis.Grain;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.SpareTiles;
import io.unspeck.filter.step.Step;
import io.unspeck.picture.Plane;
import io.unspeck.picture.Pool;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.WordCoding;
import io.unspeck.tile.Worker;
import io.unspeck.tile.Workers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Presents RGB planes as one luma and two colour differences, so that nearly all detail lies in one plane, and converts
 * the cleaned planes back.
 */
final class OpponentColourTransform implements Step {
    private static final int PLANES = 3;

    /** Each row makes one plane from the three others and a constant. */
    private static final float[][] FROM_RGB = {
        {1 / 3f, 1 / 3f, 1 / 3f, 0}, {0.5f, 0, -0.5f, 128}, {0.25f, -0.5f, 0.25f, 128}
    };

    private static final float[][] TO_RGB = {
        {1, 1, 2 / 3f, -128 * 5 / 3f}, {1, 0, -4 / 3f, 128 * 4 / 3f}, {1, -1, 2 / 3f, 128 / 3f}
    };

    private final Step source;
    private final Workers workers;
    private final Pool<WordPlane> pool;
    private final Map<Frame, List<WordPlane>> finished = new HashMap<>();
    private final Map<Frame, List<WordPlane>> drafts = new HashMap<>();
    private List<WordPlane> restored = List.of();

    OpponentColourTransform(Step source, Workers workers, Plane like) {
        this.source = source;
        this.workers = workers;
        this.pool = WordPlane.poolLike(like);
    }

    /** The grain of red, green or blue, if that of the three planes is independent. */
    static Grain grainOf(int colour, List<Grain> grains) {
        float[] mix = TO_RGB[colour];
        return grains.get(0).plus(mix[1] * mix[1], grains.get(1)).plus(mix[2] * mix[2], grains.get(2));
    }

    @Override
    public boolean changes(Frame frame, int plane) {
        return IntStream.range(0, PLANES).anyMatch(p -> source.changes(frame, p));
    }

    /** The input has other colours, so it never stands in for the finished plane. */
    @Override
    public BiConsumer<Worker, float[]> loader(Frame frame, int plane, int margin) {
        WordPlane mixed = finished(frame, plane);
        return (worker, tile) -> worker.load(mixed, WordCoding.LEVELS, tile, margin);
    }

    @Override
    public WordPlane finished(Frame frame, int plane) {
        return finished.computeIfAbsent(frame, key -> mixed(frame, p -> source.finished(frame, p), FROM_RGB))
                .get(plane);
    }

    @Override
    public WordPlane draft(Frame frame, int plane) {
        return drafts.computeIfAbsent(frame, key -> mixed(frame, p -> source.draft(frame, p), FROM_RGB))
                .get(plane);
    }

    void restore(Frame frame, List<WordPlane> cleaned) {
        restored.forEach(pool::give);
        restored = mixed(frame, cleaned::get, TO_RGB);
    }

    WordPlane restored(int colour) {
        return restored.get(colour);
    }

    private List<WordPlane> mixed(Frame frame, IntFunction<WordPlane> input, float[][] matrix) {
        List<WordPlane> in = IntStream.range(0, PLANES).mapToObj(input).toList();
        List<WordPlane> out =
                IntStream.range(0, PLANES).mapToObj(p -> pool.take()).toList();
        workers.forEachTile(frame.plane(0), worker -> {
            for (int p = 0; p < PLANES; p++) {
                worker.load(in.get(p), WordCoding.LEVELS, SpareTiles.tile(worker, p), 0);
            }
            float[] sum = SpareTiles.tile(worker, PLANES);
            for (int p = 0; p < PLANES; p++) {
                mix(
                        SpareTiles.tile(worker, 0),
                        SpareTiles.tile(worker, 1),
                        SpareTiles.tile(worker, 2),
                        matrix[p],
                        sum,
                        worker.from(0),
                        worker.to(0));
                worker.storeWithBorder(sum, WordCoding.LEVELS, out.get(p));
            }
        });
        return out;
    }

    private static void mix(float[] a, float[] b, float[] c, float[] weights, float[] sum, int from, int to) {
        float ofA = weights[0];
        float ofB = weights[1];
        float ofC = weights[2];
        float constant = weights[3];
        for (int i = from; i < to; i++) {
            sum[i] = ofA * a[i] + ofB * b[i] + ofC * c[i] + constant;
        }
    }

    @Override
    public void forget(Frame frame) {
        for (Map<Frame, List<WordPlane>> kept : List.of(finished, drafts)) {
            kept.getOrDefault(frame, List.of()).forEach(pool::give);
            kept.remove(frame);
        }
    }
}

package io.unspeck.filter.compression;

import static io.unspeck.filter.compression.TileFeatures.FIRST_REFERENCE;
import static io.unspeck.filter.compression.TileFeatures.LUMA_PHASES;
import static io.unspeck.filter.compression.TileFeatures.PACKED;
import static io.unspeck.filter.compression.TileFeatures.WIDTH;

import io.unspeck.filter.net.Activations;
import io.unspeck.filter.net.Network;
import io.unspeck.filter.net.Shape;
import io.unspeck.filter.net.Tensor;
import io.unspeck.kernel.NetworkKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.WordCoding;
import io.unspeck.tile.Worker;
import java.util.HashMap;
import java.util.Map;

/**
 * Runs the network on one tile and stores the restored picture. For each 2x2 square the network gives a correction of
 * the six packed channels, and two gates for each reference picture that say how far the luma and the colour move
 * towards it. Each thread has its own restorer.
 */
public final class TileRestorer {
    /** Grey levels for each unit of the network's output; about what a companded difference of 1 stands for. */
    public static final float LEVELS_PER_UNIT = 6;

    private final TileFeatures features = new TileFeatures();
    private final Map<Shape, Activations> activations = new HashMap<>();
    private final Tensor restored = new Tensor(PACKED, WIDTH, Tile.HEIGHT / 2);
    private final TextureGuard textureGuard = new TextureGuard();
    private final RepairCarrier carrier = new RepairCarrier();
    private final float[] tile = Tile.floats();
    private final short[] words = Tile.words();

    public static TileRestorer of(Worker worker) {
        return worker.buffers(TileRestorer.class, TileRestorer::new);
    }

    /** The output channel that holds the gate of one reference picture for one packed channel. */
    public static int gateChannel(int reference, int channel) {
        return PACKED + 2 * reference + (channel < LUMA_PHASES ? 0 : 1);
    }

    /** Adds the gated differences to the corrections, which leaves the whole change in the output's first six channels. */
    public static void applyGates(NetworkKernels kernels, Shape shape, Tensor input, Tensor output, int rim) {
        for (int reference = 0; reference < TileFeatures.references(shape); reference++) {
            for (int c = 0; c < PACKED; c++) {
                kernels.addProduct(
                        output.values(),
                        output.at(c, rim),
                        output.at(gateChannel(reference, c), rim),
                        input.values(),
                        input.at(FIRST_REFERENCE + PACKED * reference + c, rim),
                        output.width() * (output.height() - 2 * rim));
            }
        }
    }

    /**
     * How the network's change is made.
     *
     * @param orientations how many times the network sees the tile, for the mean of its results: first as it is, then
     *     turned by 180°, mirrored, and upside down
     * @param share of the change that is made
     * @param sparesTexture whether less is made in texture that no other frame matches
     * @param mayCarry whether the {@link RepairCarrier} is tried before the network; it needs a past
     */
    public record Blend(int orientations, float share, boolean sparesTexture, boolean mayCarry) {
        public static final Blend WHOLE = new Blend(1, 1, false, false);
    }

    public void restore(Worker worker, Network network, NetworkInput seen, Blend blend, Yuv420 target) {
        NetworkKernels kernels = worker.kernels().network();
        Shape shape = network.shape();
        int rim = shape.context() / 2;
        int rows = worker.rows() / 2;
        Activations tensors =
                activations.computeIfAbsent(shape, key -> new Activations(shape, WIDTH, TileFeatures.MOST_ROWS));
        tensors.setHeight(rows + 2 * rim);
        for (int orientation = 0; orientation < blend.orientations; orientation++) {
            boolean upsideDown = orientation % 2 == 1;
            features.fillPast(worker, seen, shape, upsideDown, tensors.inputOf(0));
            if (!blend.mayCarry || !carrier.carry(kernels, tensors.inputOf(0), tensors.output(), rim)) {
                features.fillTheRest(worker, seen, shape, tensors.inputOf(0));
                boolean mirrored = orientation == 1 || orientation == 2;
                runNetwork(kernels, network, seen, tensors, mirrored, blend.sparesTexture);
            }
            for (int c = 0; c < PACKED && orientation == 0; c++) {
                Tensor levels = features.levels();
                System.arraycopy(
                        levels.values(), levels.at(c, rim), restored.values(), restored.at(c, 0), WIDTH * rows);
            }
            addChange(kernels, tensors.output(), rim, upsideDown, LEVELS_PER_UNIT * blend.share / blend.orientations);
        }
        storeLuma(worker, target.luma());
        storeColour(worker, LUMA_PHASES, target.blue());
        storeColour(worker, LUMA_PHASES + 1, target.red());
    }

    /** Leaves the change in the first channels of the output, not mirrored. */
    private void runNetwork(
            NetworkKernels kernels,
            Network network,
            NetworkInput seen,
            Activations tensors,
            boolean mirrored,
            boolean sparesTexture) {
        Shape shape = network.shape();
        int rim = shape.context() / 2;
        if (mirrored) {
            TileFeatures.mirrorInput(shape, tensors.inputOf(0));
        }
        network.run(kernels, tensors, rim);
        applyGates(kernels, shape, tensors.inputOf(0), tensors.output(), rim);
        if (sparesTexture) {
            textureGuard.apply(kernels, seen, tensors.inputOf(0), tensors.output(), rim);
        }
        if (mirrored) {
            TileFeatures.mirrorPicture(tensors.output(), 0);
        }
    }

    private void addChange(NetworkKernels kernels, Tensor change, int rim, boolean upsideDown, float gain) {
        int rows = change.height() - 2 * rim;
        for (int c = 0; c < PACKED; c++) {
            // Turning the picture over swaps the two rows of each square.
            int source = upsideDown && c < LUMA_PHASES ? c ^ 2 : c;
            for (int y = 0; y < rows; y++) {
                int from = change.at(source, rim + (upsideDown ? rows - 1 - y : y));
                kernels.addMultiple(restored.values(), restored.at(c, y), change.values(), from, gain, WIDTH);
            }
        }
    }

    private void storeLuma(Worker worker, WordPlane target) {
        int from = worker.from(0);
        int to = worker.to(0);
        Tile.fill(tile, 0, from, to);
        worker.kernels()
                .network()
                .unfold(
                        restored.values(),
                        restored.at(0, 0),
                        restored.channelStep(),
                        WIDTH,
                        tile,
                        tile,
                        from,
                        (to - from) / LUMA_PHASES);
        worker.storeWithBorder(tile, WordCoding.LEVELS, target);
    }

    private void storeColour(Worker worker, int channel, WordPlane target) {
        int left = worker.left() / 2;
        int top = worker.top() / 2;
        int width = (worker.width() + 1) / 2;
        int height = (worker.height() + 1) / 2;
        worker.kernels()
                .samples()
                .toWords(
                        restored.values(),
                        words,
                        0,
                        WordCoding.STEPS_PER_LEVEL,
                        0xFFFF,
                        restored.at(channel, 0),
                        restored.at(channel, height));
        for (int y = 0; y < height; y++) {
            System.arraycopy(words, y * WIDTH + Tile.HALO / 2, target.words(), target.at(left, top + y), width);
        }
        target.extend(left, top, width, height);
    }
}

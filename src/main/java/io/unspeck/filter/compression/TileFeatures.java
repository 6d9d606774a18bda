package io.unspeck.filter.compression;

import io.unspeck.filter.compression.NetworkInput.OtherFrame;
import io.unspeck.filter.motion.MotionCompensation;
import io.unspeck.filter.motion.ReferencePlane;
import io.unspeck.filter.net.Shape;
import io.unspeck.filter.net.Tensor;
import io.unspeck.kernel.NetworkKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.WordCoding;
import io.unspeck.tile.Worker;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Turns one tile of a picture into the network's input. A picture is packed as six channels of half its size: the four
 * luma pixels of each 2x2 square, then blue and red. The input holds, in this order, the picture's fine detail, its
 * brightness, the {@link NetworkInput#conditions}, and its difference from each reference picture.
 */
public final class TileFeatures {
    /** Channels of a packed picture. */
    public static final int PACKED = 6;

    public static final int LUMA_PHASES = 4;
    public static final int WIDTH = Tile.STRIDE / 2;
    public static final int MOST_ROWS = Tile.HEIGHT / 2 + Tile.HALO;

    private static final int BRIGHTNESS = PACKED;
    private static final int FIRST_CONDITION = BRIGHTNESS + 1;

    /** The input channel at which the differences start: from the past, the next frame, the second next, the decoded. */
    public static final int FIRST_REFERENCE = FIRST_CONDITION + NetworkInput.CONDITIONS;

    /** Spare channels behind the picture's six. */
    private static final int SQUARE_MEAN = PACKED;

    private static final int LOCAL_MEAN = PACKED + 1;

    private final float[] tile = Tile.floats();
    private final Tensor levels = new Tensor(LOCAL_MEAN + 1, WIDTH, MOST_ROWS);
    private int context;
    private boolean upsideDown;

    /** How many reference pictures a network of this shape takes. */
    public static int references(Shape shape) {
        return (shape.layer(0).inputs() - FIRST_REFERENCE) / PACKED;
    }

    /** The picture of the last tile in grey levels, packed. */
    public Tensor levels() {
        return levels;
    }

    /**
     * Fills the input for the worker's current tile, with the shape's rows of context above and below.
     *
     * @param flipped whether the tile is shown upside down, which gives the network a second opinion
     */
    public void fill(Worker worker, NetworkInput seen, Shape shape, boolean flipped, Tensor input) {
        fillPast(worker, seen, shape, flipped, input);
        fillTheRest(worker, seen, shape, input);
    }

    /** The first half of {@link #fill}: the picture's levels, and its differences from the past. */
    void fillPast(Worker worker, NetworkInput seen, Shape shape, boolean flipped, Tensor input) {
        context = shape.context();
        upsideDown = flipped;
        levels.setHeight(input.height());
        pack(worker, seen.picture(), levels, 0);
        putOtherFrame(worker, seen.past(), input, FIRST_REFERENCE);
    }

    void fillTheRest(Worker worker, NetworkInput seen, Shape shape, Tensor input) {
        putDetail(worker.kernels().network(), input);
        float[] conditions = seen.conditions();
        for (int n = 0; n < conditions.length; n++) {
            input.fill(FIRST_CONDITION + n, conditions[n]);
        }
        int references = references(shape);
        for (int n = 0; n < Math.min(2, references - 1); n++) {
            OtherFrame later = n < seen.later().size() ? seen.later().get(n) : null;
            putOtherFrame(worker, later, input, FIRST_REFERENCE + (n + 1) * PACKED);
        }
        if (references > 3) {
            int first = FIRST_REFERENCE + 3 * PACKED;
            pack(worker, seen.decoded(), input, first);
            subtractPicture(worker.kernels().network(), input, first);
        }
    }

    /** Swaps left and right in a filled input. */
    static void mirrorInput(Shape shape, Tensor input) {
        mirrorPicture(input, 0);
        mirrorChannel(input, BRIGHTNESS, BRIGHTNESS);
        for (int reference = 0; reference < references(shape); reference++) {
            mirrorPicture(input, FIRST_REFERENCE + PACKED * reference);
        }
    }

    /** Swaps left and right in the packed picture that starts at a channel, and so the two columns of each square too. */
    static void mirrorPicture(Tensor packed, int first) {
        mirrorChannel(packed, first, first + 1);
        mirrorChannel(packed, first + 2, first + 3);
        for (int c = first + LUMA_PHASES; c < first + PACKED; c++) {
            mirrorChannel(packed, c, c);
        }
    }

    /** Gives each of two channels, which may be the same, the mirror image of the other. */
    private static void mirrorChannel(Tensor packed, int left, int right) {
        float[] values = packed.values();
        for (int y = 0; y < packed.height(); y++) {
            int from = packed.at(left, y);
            int to = packed.at(right, y) + WIDTH - 1;
            for (int x = 0; x < (left == right ? WIDTH / 2 : WIDTH); x++) {
                float value = values[from + x];
                values[from + x] = values[to - x];
                values[to - x] = value;
            }
        }
    }

    /** Puts the same tile of a picture into six channels, the same way up as the last {@link #fill}. */
    public void pack(Worker worker, Yuv420 picture, Tensor packed, int first) {
        worker.load(picture.luma(), WordCoding.LEVELS, tile, context);
        packLuma(worker, packed, first);
        for (int p = 1; p < 3; p++) {
            loadColour(worker, picture.plane(p));
            packColour(packed, first + LUMA_PHASES + p - 1);
        }
    }

    /** A codec's errors are a few levels high, so the network sees each plane less its local mean. */
    private void putDetail(NetworkKernels kernels, Tensor input) {
        float[] values = levels.values();
        int count = WIDTH * levels.height();
        kernels.meanOfFour(values, levels.at(0, 0), levels.channelStep(), levels.at(SQUARE_MEAN, 0), count);
        for (int c = 0; c < PACKED; c++) {
            if (c == 0 || c >= LUMA_PHASES) {
                blur(kernels, c == 0 ? SQUARE_MEAN : c);
            }
            if (c == 0) {
                kernels.normalise(values, levels.at(LOCAL_MEAN, 0), input.values(), input.at(BRIGHTNESS, 0), count);
            }
            System.arraycopy(values, levels.at(c, 0), input.values(), input.at(c, 0), count);
            kernels.compandDifference(input.values(), input.at(c, 0), values, levels.at(LOCAL_MEAN, 0), count);
        }
    }

    private void blur(NetworkKernels kernels, int channel) {
        float[] values = levels.values();
        int rows = levels.height();
        System.arraycopy(values, levels.at(channel, 0), values, levels.at(channel, -1), WIDTH);
        System.arraycopy(values, levels.at(channel, rows - 1), values, levels.at(channel, rows), WIDTH);
        // The corners must not show what an earlier tile left there.
        values[levels.at(channel, -1) - 1] = values[levels.at(channel, 0)];
        values[levels.at(channel, rows + 1)] = values[levels.at(channel, rows) - 1];
        kernels.meanOfNine(values, levels.at(channel, 0), WIDTH, levels.at(LOCAL_MEAN, 0), WIDTH * rows);
    }

    private void putOtherFrame(Worker worker, @Nullable OtherFrame other, Tensor input, int first) {
        if (other == null) {
            for (int c = 0; c < PACKED; c++) {
                input.fill(first + c, 0);
            }
            return;
        }
        new ReferencePlane(other.picture().luma(), other.motion()).alignInto(worker, tile, context);
        for (int y = -context; y < worker.rows() + context; y++) {
            repeatLastColumn(Tile.row(y), worker.width() + 2 * Tile.HALO, Tile.STRIDE);
        }
        packLuma(worker, input, first);
        for (int p = 1; p < 3; p++) {
            MotionCompensation.alignChromaByLumaMotion(
                    worker, new ReferencePlane(other.picture().plane(p), other.motion()), tile, context);
            for (int y = 0; y < levels.height(); y++) {
                repeatLastColumn(Tile.row(y), (worker.width() + 1) / 2 + Tile.HALO, WIDTH);
            }
            packColour(input, first + LUMA_PHASES + p - 1);
        }
        subtractPicture(worker.kernels().network(), input, first);
    }

    /** Fills the rest of a narrow tile's row, or the result could depend on the tile before. */
    private void repeatLastColumn(int row, int filled, int length) {
        Arrays.fill(tile, row + filled, row + length, tile[row + filled - 1]);
    }

    private void subtractPicture(NetworkKernels kernels, Tensor input, int first) {
        for (int c = 0; c < PACKED; c++) {
            kernels.compandDifference(
                    input.values(), input.at(first + c, 0), levels.values(), levels.at(c, 0), WIDTH * levels.height());
        }
    }

    private void packLuma(Worker worker, Tensor packed, int first) {
        int corner = Tile.row(upsideDown ? worker.rows() + context - 1 : -context);
        packed.fold(worker.kernels().network(), tile, corner, upsideDown ? -Tile.STRIDE : Tile.STRIDE, first);
    }

    private void packColour(Tensor packed, int channel) {
        for (int y = 0; y < levels.height(); y++) {
            int row = upsideDown ? levels.height() - 1 - y : y;
            System.arraycopy(tile, Tile.row(row), packed.values(), packed.at(channel, y), WIDTH);
        }
    }

    /** Loads the colour under the luma's tile into the top left of the buffer, mirrored at the plane's edges. */
    private void loadColour(Worker worker, WordPlane plane) {
        int left = (worker.left() - Tile.HALO) / 2;
        int filled = (worker.width() + 1) / 2 + Tile.HALO;
        for (int y = 0; y < levels.height(); y++) {
            int source = Plane.mirror((worker.top() - context) / 2 + y, plane.height());
            int row = Tile.row(y);
            worker.kernels()
                    .samples()
                    .toFloats(
                            plane.words(),
                            plane.at(left, source),
                            tile,
                            1f / WordCoding.STEPS_PER_LEVEL,
                            row,
                            row + WIDTH);
            for (int x = left; x < 0; x++) {
                tile[row + x - left] = WordCoding.level(plane, Plane.mirror(x, plane.width()), source);
            }
            for (int x = plane.width(); x < left + filled; x++) {
                tile[row + x - left] = WordCoding.level(plane, Plane.mirror(x, plane.width()), source);
            }
            repeatLastColumn(row, filled, WIDTH);
        }
    }
}

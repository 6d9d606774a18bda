package io.unspeck.filter.grain;

import static io.unspeck.kernel.CosineKernels.RUN;
import static io.unspeck.kernel.CosineKernels.SIDE;
import static io.unspeck.kernel.GrainKernels.COEFFICIENTS;
import static io.unspeck.kernel.GrainKernels.START;
import static io.unspeck.kernel.MotionKernels.BLOCK;

import io.unspeck.filter.motion.MotionCompensation;
import io.unspeck.filter.motion.ReferencePlane;
import io.unspeck.filter.step.SpareTiles;
import io.unspeck.kernel.CosineKernels;
import io.unspeck.kernel.GrainKernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.GoldenSequence;
import io.unspeck.picture.VisibleArea;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.WordCoding;
import io.unspeck.tile.Worker;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Samples squares of four 8x8 blocks from all over a plane, other ones each time, and gives their cosine spectra for
 * the noise estimate.
 */
final class BlockSampler {
    private static final int SQUARES_A_ROW = Tile.STRIDE / BLOCK;
    private static final int SQUARES_A_STRIP = CosineKernels.STRIP / BLOCK;
    private static final int MOST_SQUARES = 1024;

    /** The squares start this many pixels off a codec's block grid, as the filter's own blocks do. */
    private static final int OFFSET = 2;

    /**
     * Chosen, in squared grey levels. A block that seems noisier than this may be sharp print, and is tested for that.
     */
    private static final double PRINT_VARIANCE = 400;

    /** Chosen. In grain, few neighbouring pixels are this close; between the strokes of compressed print, many are. */
    private static final double EQUAL_WITHIN_SIGMAS = 0.2;

    private final Workers workers;
    private final List<Block> blocks = new ArrayList<>();
    private long squaresTaken;

    /** One sampled block. Its energies are means of the squared AC coefficients. */
    static final class Block {
        /** Each coefficient's square: of the difference between the frames over two, or of the block if it is alone. */
        final float[] power = new float[COEFFICIENTS];

        /** Each coefficient's square in the sum of the two frames, over two. Noise gives it as much as it gives the difference. */
        final float[] sumPower = new float[COEFFICIENTS];

        float noise;

        /** What the noise is measured beside, and does not depend on: the frames' sum, or the other blocks of the square. */
        float detail;

        /** The mean square of the coefficients, less the constant one. */
        float acEnergy;

        float level;
        int brightness;

        /** Whether many pixels equal those beside them, as in print and drawings; in a pair of frames, only very noisy blocks are tested. */
        boolean drawn;

        double noise() {
            return noise;
        }

        double detail() {
            return detail;
        }
    }

    private static final class Buffers {
        final float[] own = GrainKernels.runs(COEFFICIENTS);
        final float[] other = GrainKernels.runs(COEFFICIENTS);
    }

    BlockSampler(Workers workers) {
        this.workers = workers;
    }

    /** The blocks are valid until the next call. */
    SampledBlocks sample(
            WordPlane own, BrightnessMap brightness, VisibleArea visible, @Nullable ReferencePlane other, int wanted) {
        int columns = (own.width() - OFFSET) / BLOCK;
        int[] shown = IntStream.range(0, columns * ((own.height() - OFFSET) / BLOCK))
                .filter(n -> visible.showsSquare(
                        OFFSET + n % columns * BLOCK, OFFSET + n / columns * BLOCK, BLOCK, own.width(), own.height()))
                .toArray();
        int count = Math.min(shown.length, Math.min(wanted, MOST_SQUARES));
        int[] places = new int[count];
        for (int n = 0; n < count; n++) {
            places[n] = shown[count == shown.length ? n : GoldenSequence.place(squaresTaken++, shown.length)];
        }
        Stream.generate(Block::new)
                .limit(Math.max(0, 4 * count - blocks.size()))
                .toList()
                .forEach(blocks::add);
        workers.forEach((count + SQUARES_A_ROW - 1) / SQUARES_A_ROW, (worker, row) -> {
            int first = row * SQUARES_A_ROW;
            int end = Math.min(count, first + SQUARES_A_ROW);
            for (int n = first; n < end; n++) {
                gather(
                        worker,
                        own,
                        other,
                        OFFSET + places[n] % columns * BLOCK,
                        OFFSET + places[n] / columns * BLOCK,
                        n - first);
            }
            describe(worker, other != null, first, end);
            for (int n = 4 * first; n < 4 * end; n++) {
                Block block = blocks.get(n);
                int x = OFFSET + places[n / 4] % columns * BLOCK + n % 2 * SIDE;
                int y = OFFSET + places[n / 4] / columns * BLOCK + n / 2 % 2 * SIDE;
                block.brightness = brightness.at(x + SIDE / 2, y + SIDE / 2, block.level);
                block.drawn = block.noise > PRINT_VARIANCE
                        ? isDrawn(own, x, y, EQUAL_WITHIN_SIGMAS * Math.sqrt(Math.max(block.noise, block.acEnergy)))
                        : other == null && isDrawn(own, x, y, 0);
            }
        });
        return new SampledBlocks(blocks.subList(0, 4 * count));
    }

    private static void gather(Worker worker, WordPlane own, @Nullable ReferencePlane other, int x, int y, int slot) {
        float[] tile = SpareTiles.tile(worker, 0);
        int to = Tile.row(0) + slot * BLOCK;
        for (int row = 0; row < BLOCK; row++) {
            int start = to + row * Tile.STRIDE;
            worker.kernels()
                    .samples()
                    .toFloats(
                            own.words(),
                            own.at(x, y + row),
                            tile,
                            1f / WordCoding.STEPS_PER_LEVEL,
                            start,
                            start + BLOCK);
        }
        if (other != null) {
            // A search fits some of the noise in the block that it is for, so the motion of one nearby is taken.
            int beside = other.motion().blockAt(x < BLOCK ? x + 2 * BLOCK : x - SIDE, y + SIDE);
            MotionCompensation.block(worker, other, x, y, beside, tile, to + BLOCK * Tile.STRIDE);
        }
    }

    private void describe(Worker worker, boolean paired, int first, int end) {
        Buffers b = worker.buffers(Buffers.class, Buffers::new);
        StripTransform strip = worker.buffers(
                StripTransform.class, () -> new StripTransform(worker.kernels().cosines()));
        float[] phases = SpareTiles.tile(worker, 1);
        worker.kernels().cosines().deinterleave(SpareTiles.tile(worker, 0), phases, Tile.row(0), Tile.row(2 * BLOCK));
        for (int square = first; square < end; square += SQUARES_A_STRIP) {
            for (int half = 0; half < 2; half++) {
                int at = Tile.row(half * SIDE) + (square - first) * BLOCK;
                strip.transform(phases, at, b.own);
                strip.transform(phases, at + BLOCK * Tile.STRIDE, b.other);
                for (int n = 0; n < 2 * Math.min(SQUARES_A_STRIP, end - square); n++) {
                    describe(
                            blocks.get(4 * (square + n / 2) + 2 * half + n % 2),
                            b.own,
                            paired ? b.other : null,
                            START + 2 * n);
                }
            }
        }
        for (int n = 4 * first; n < 4 * end && !paired; n++) {
            blocks.get(n).detail =
                    (blocks.get(n ^ 1).acEnergy + blocks.get(n ^ 2).acEnergy + blocks.get(n ^ 3).acEnergy) / 3;
        }
    }

    private static void describe(Block block, float[] own, float @Nullable [] other, int lane) {
        float noise = 0;
        float detail = 0;
        float energy = 0;
        float share = other == null ? 1 : 0.5f;
        for (int k = 0; k < COEFFICIENTS; k++) {
            float a = own[lane + k * RUN];
            float b = other == null ? 0 : other[lane + k * RUN];
            block.power[k] = (a - b) * (a - b) * share;
            block.sumPower[k] = (a + b) * (a + b) * share;
            if (k > 0) {
                noise += block.power[k];
                detail += block.sumPower[k];
                energy += a * a;
            }
        }
        block.noise = noise / (COEFFICIENTS - 1);
        block.detail = detail / (COEFFICIENTS - 1);
        block.acEnergy = energy / (COEFFICIENTS - 1);
        block.level = own[lane] / SIDE;
    }

    /** @param tolerance in grey levels */
    private static boolean isDrawn(WordPlane plane, int left, int top, double tolerance) {
        short[] words = plane.words();
        int equal = 0;
        for (int k = 0; k < SIDE * SIDE; k++) {
            int at = plane.at(left + k % SIDE, top + k / SIDE);
            int step = Math.max(Math.abs(words[at] - words[at + 1]), Math.abs(words[at] - words[at + plane.stride()]));
            equal += step <= tolerance * WordCoding.STEPS_PER_LEVEL ? 1 : 0;
        }
        return 4 * equal > SIDE * SIDE;
    }
}

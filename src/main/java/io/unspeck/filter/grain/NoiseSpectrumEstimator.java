package io.unspeck.filter.grain;

import static io.unspeck.kernel.CosineKernels.SIDE;
import static io.unspeck.kernel.GrainKernels.COEFFICIENTS;
import static io.unspeck.picture.Ramp.ramp;

import io.unspeck.diagnosis.Grain;
import io.unspeck.filter.grain.BlockSampler.Block;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Estimates the grain's power spectrum, and its variance at each brightness, from the flattest of a sample of blocks.
 * Compressed noise is far from Gaussian, so it takes mean squares within a block, and medians only between blocks.
 */
final class NoiseSpectrumEstimator {
    /** Derived, in squared grey levels: half the variance of rounding. A block with less energy is constant. */
    private static final double CONSTANT_BLOCK_ENERGY = 0.04;

    /** Chosen. Grain is everywhere, so if a smaller share of the blocks varies, they show print or a moving object. */
    private static final double LEAST_NON_CONSTANT_SHARE = 0.3;

    /** Chosen. A single picture has grain only if this share of its blocks varies and does not look drawn. */
    private static final double LEAST_NATURAL_SHARE = 0.4;

    /** Chosen. With this many blocks of pure noise, a brightness band's own estimate has half of its full weight. */
    private static final double ENOUGH_FLAT_BLOCKS = 30;

    /** Chosen. The estimate of the next brighter or darker band counts with this weight. */
    private static final double NEXT_BAND_WEIGHT = 0.15;

    /**
     * Chosen. A single picture is plainly noisy if this share of its blocks is as flat as the flattest. Otherwise those
     * may be texture too.
     */
    private static final double PLAINLY_NOISY_SHARE = 0.45;

    /**
     * Chosen. In a picture that is not plainly noisy, the grain's variance is at most twice this quantile of the
     * blocks' energies.
     */
    private static final double FLOOR_QUANTILE = 0.02;

    private static final double ABOVE_THE_FLOOR = 2;

    /**
     * Chosen. Texture fades faster than grain towards the finest detail, so the variance is at most this multiple of
     * the energy there.
     */
    private static final double ABOVE_THE_FINEST = 4;

    /** Chosen. In a single picture, no band has more than this multiple of the typical band's variance. */
    private static final double ABOVE_OTHER_BANDS = 3;

    /** Chosen. A block with more than this multiple of its band's variance shows something other than grain. */
    private static final double OUTLIER_RATIO = 8;

    /**
     * Chosen. The ratio of the 25th to the 5th percentile of the blocks' energies stays below this in even grain, and
     * exceeds the next in grain that a codec has flattened in places.
     */
    private static final double EVEN_SPREAD = 1.5;

    private static final double UNEVEN_SPREAD = 2;

    /** Chosen, in squared grey levels. A codec flattens only faint noise, so uneven energy above this is texture. */
    private static final double MOST_UNEVEN_VARIANCE = 150;

    /** Chosen. A block with this many times less noise than is typical belongs to a black bar or a graphic. */
    private static final double GRAPHIC_VARIANCE_RATIO = 16;

    private final SampledBlocks nonConstant;
    private final boolean paired;
    private final double[] spectrum = new double[COEFFICIENTS];
    private final double[] varianceByBand = new double[Grain.BANDS];

    private NoiseSpectrumEstimator(SampledBlocks nonConstant, boolean paired) {
        this.nonConstant = nonConstant;
        this.paired = paired;
    }

    /** Whether the two frames show different scenes: even their busiest blocks have little in common. */
    static boolean spansACut(SampledBlocks pairs) {
        if (pairs.size() < BrightnessBand.LEAST_BLOCKS) {
            return false;
        }
        double busy = pairs.quantile(Block::detail, 0.9);
        return busy > 3 * pairs.quantile(Block::detail, 0.25)
                && pairs.where(block -> block.detail() >= busy).median(block -> block.noise() / block.detail()) > 0.45;
    }

    /** @param paired whether the blocks hold differences between frames */
    static Grain of(SampledBlocks sample, boolean paired) {
        SampledBlocks nonConstant =
                sample.where(block -> block.acEnergy > CONSTANT_BLOCK_ENERGY && block.noise > CONSTANT_BLOCK_ENERGY);
        int natural = nonConstant.where(block -> !block.drawn).size();
        return natural < (paired ? LEAST_NON_CONSTANT_SHARE : LEAST_NATURAL_SHARE) * sample.size()
                ? Grain.NONE
                : new NoiseSpectrumEstimator(nonConstant, paired).estimate();
    }

    private Grain estimate() {
        double typical = nonConstant.size() == 0 ? 0 : nonConstant.median(Block::noise);
        List<BrightnessBand> bands = IntStream.range(0, Grain.BANDS)
                .mapToObj(n -> BrightnessBand.of(
                        withoutGraphics(nonConstant.where(block -> bandOf(block) == n), typical), paired))
                .toList();
        if (bands.stream().allMatch(band -> band.evidence() == 0)) {
            return Grain.NONE;
        }
        Arrays.setAll(varianceByBand, n -> varianceIn(n, bands));
        if (paired) {
            GrainProof.limit(varianceByBand, bands, BrightnessBand.of(nonConstant, true));
        }
        if (!paired && !isPlainlyNoisy()) {
            BrightnessBand whole = BrightnessBand.of(nonConstant, false);
            double floor = ABOVE_THE_FLOOR * nonConstant.quantile(Block::detail, FLOOR_QUANTILE);
            double finest = ABOVE_THE_FINEST * whole.flat().mean(NoiseSpectrumEstimator::finest);
            Arrays.fill(varianceByBand, Math.min(whole.variance(), Math.min(floor, finest)));
            addToSpectrum(whole);
            return toGrain();
        }
        if (!paired) {
            double most = ABOVE_OTHER_BANDS * nonConstant.median(this::expected);
            Arrays.setAll(varianceByBand, n -> Math.min(most, varianceByBand[n]));
        }
        bands.forEach(this::addToSpectrum);
        return toGrain();
    }

    /**
     * Leaves out blocks with far less noise than the picture's, if the band also has enough blocks with the usual
     * amount.
     */
    private SampledBlocks withoutGraphics(SampledBlocks band, double typical) {
        int usual = band.where(block ->
                        block.noise > typical / 2 && block.noise < 2 * typical && block.detail < 2 * block.noise)
                .size();
        return paired && usual >= Math.max(BrightnessBand.LEAST_BLOCKS, band.size() / 8)
                ? band.where(block -> block.noise > typical / GRAPHIC_VARIANCE_RATIO)
                : band;
    }

    private boolean isPlainlyNoisy() {
        SampledBlocks pure = pureNoise();
        return pure.size() >= Math.max(1, PLAINLY_NOISY_SHARE * nonConstant.size())
                && (spreadOf(pure) < UNEVEN_SPREAD || nonConstant.median(this::expected) < MOST_UNEVEN_VARIANCE);
    }

    private double spreadOf(SampledBlocks pure) {
        return pure.quantile(this::ratio, 0.25) / pure.quantile(this::ratio, 0.05);
    }

    private double ratio(Block block) {
        return block.noise / expected(block);
    }

    /** The mean power in the upper half of both frequencies. */
    private static double finest(Block block) {
        double sum = 0;
        for (int k = 0; k < COEFFICIENTS; k++) {
            sum += k >= COEFFICIENTS / 2 && k % SIDE >= SIDE / 2 ? block.power[k] : 0;
        }
        return 4 * sum / COEFFICIENTS;
    }

    private static int bandOf(Block block) {
        return block.brightness * Grain.BANDS / 256;
    }

    private double expected(Block block) {
        return varianceByBand[bandOf(block)];
    }

    /** A band's variance. If the band has few flat blocks, the bands beside it have more say. */
    private static double varianceIn(int number, List<BrightnessBand> bands) {
        double sum = 0;
        double total = 0;
        for (int n = 0; n < bands.size(); n++) {
            double evidence = bands.get(n).evidence();
            double weight =
                    evidence / (evidence + ENOUGH_FLAT_BLOCKS) * Math.pow(NEXT_BAND_WEIGHT, Math.abs(n - number));
            sum += weight * Math.log(bands.get(n).variance());
            total += weight;
        }
        return Math.exp(sum / total);
    }

    /**
     * Adds a band's flat blocks to the spectrum's shape, weighted so that a band of strong texture cannot
     * outweigh the others.
     */
    private void addToSpectrum(BrightnessBand band) {
        double weight = band.noiseShare() * Math.min(1, nonConstant.median(this::expected) / band.variance());
        for (Block block : band.flat().all()) {
            for (int k = 0; k < COEFFICIENTS; k++) {
                spectrum[k] += block.power[k] * weight;
            }
        }
    }

    private SampledBlocks pureNoise() {
        return nonConstant.where(block -> block.noise < OUTLIER_RATIO * expected(block)
                && block.detail < 3 * (paired ? block.noise : expected(block)));
    }

    /**
     * Builds the result. A codec leaves noise uneven, and the flattest blocks then understate it. That shows as
     * a wide spread among the least noisy blocks, which bad motion does not cause, and the estimate is raised
     * towards the typical block's.
     */
    private Grain toGrain() {
        double overall = nonConstant.mean(this::expected);
        double total = Arrays.stream(spectrum, 1, COEFFICIENTS).sum();
        double unevenness = 1
                + Math.sqrt(2
                                * Arrays.stream(spectrum, 1, COEFFICIENTS)
                                        .map(v -> v * v)
                                        .sum())
                        / total;
        double raised = 1;
        SampledBlocks pure = pureNoise();
        if (pure.size() >= BrightnessBand.LEAST_BLOCKS) {
            double trust = ramp((double) pure.size() / nonConstant.size(), 0.3, 0.6)
                    * ramp(spreadOf(pure), EVEN_SPREAD, UNEVEN_SPREAD);
            double typical = Math.max(1, pure.median(this::ratio));
            raised = Math.pow(typical, trust);
            unevenness *= Math.pow(Math.max(1, pure.quantile(this::ratio, 0.9) / typical / unevenness), trust);
        }
        double scale = raised * overall * (COEFFICIENTS - 1) / total;
        limitLowest();
        return new Grain(
                Arrays.stream(spectrum).map(v -> v * scale).boxed().toList(),
                Arrays.stream(varianceByBand).map(v -> v / overall).boxed().toList(),
                unevenness);
    }

    /** Flicker, and in a single picture the shading of the scene, would pass for the coarsest grain. */
    private void limitLowest() {
        if (!paired) {
            spectrum[1] = Math.min(spectrum[1], 2 * spectrum[2]);
            spectrum[SIDE] = Math.min(spectrum[SIDE], 2 * spectrum[2 * SIDE]);
        }
        spectrum[0] = Math.min(spectrum[0], 1.1 * Math.max(spectrum[1], spectrum[SIDE]));
    }
}

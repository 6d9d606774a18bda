package io.unspeck.filter.grain;

import static io.unspeck.kernel.CosineKernels.SIDE;
import static io.unspeck.kernel.GrainKernels.COEFFICIENTS;

import io.unspeck.diagnosis.Grain;
import io.unspeck.filter.grain.Sampler.Block;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Works out the grain from a sample of blocks. Compressed noise is far from Gaussian, so it takes mean squares within a
 * block, and is robust only between blocks.
 */
final class Reading {
    /** Rounding alone leaves more energy than this in a block that shows anything. */
    private static final double DEAD = 0.04;

    /** Grain is everywhere; with fewer blocks alive than this share, what is alive is print or a moving thing. */
    private static final double LEAST_ALIVE = 0.3;

    /** A single picture needs this share of blocks that are alive and do not look drawn. */
    private static final double LEAST_NATURAL = 0.4;

    /** A band stands on its own with this much evidence; the next band's counts for so much. */
    private static final double ENOUGH_EVIDENCE = 30;

    private static final double LEANING = 0.15;

    /** Unless this share of a single picture is as flat as its band's flattest blocks, those are texture too. */
    private static final double PLAINLY_NOISY = 0.45;

    /** Grain then shows only as a floor: all but this share of the blocks have at least half of its variance. */
    private static final double FLOOR = 0.02;

    private static final double ABOVE_THE_FLOOR = 2;

    /** Texture fades towards the finest detail faster than grain, which has at most this many times the variance there. */
    private static final double ABOVE_THE_FINEST = 4;

    /** A single picture's band has at most this many times the typical band's variance. */
    private static final double ABOVE_OTHER_BANDS = 3;

    /** A block with more than this many times its band's noise shows something else. */
    private static final double LOUDEST = 8;

    /** Even grain leaves the first twentieth of the blocks' energies within this factor of the first quarter. */
    private static final double EVEN_SPREAD = 1.5;

    private static final double UNEVEN_SPREAD = 2;

    /** A codec flattens only faint noise: what is uneven and has a larger variance than this is texture. */
    private static final double LOUDEST_UNEVEN = 150;

    /** A codec does not make one part of the same noise so many times quieter than the rest. */
    private static final double QUIETER = 16;

    /**
     * The share of the flattest blocks' energy that changes from frame to frame. Chosen: moving grass and foliage stay
     * below the first, and a noisy picture has some band above the second.
     */
    private static final double TEXTURE_FLATNESS = 0.35;

    private static final double NOISE_FLATNESS = 0.65;

    /** Chosen: a camera's variance differs by less than this factor over most of its range of brightness. */
    private static final double ABOVE_PROVEN = 2.5;

    /** The share of the variance that counts as grain if no band proves it; a higher strength can still act on that. */
    private static final double UNPROVEN_SHARE = 0.01;

    private final Blocks alive;
    private final boolean paired;
    private final double[] spectrum = new double[COEFFICIENTS];
    private final double[] curve = new double[Grain.BANDS];

    private Reading(Blocks alive, boolean paired) {
        this.alive = alive;
        this.paired = paired;
    }

    /** Whether the two frames show different scenes: even their busiest blocks have little in common. */
    static boolean spansACut(Blocks pairs) {
        if (pairs.size() < Band.LEAST_BLOCKS) {
            return false;
        }
        double busy = pairs.quantile(Block::detail, 0.9);
        return busy > 3 * pairs.quantile(Block::detail, 0.25)
                && pairs.where(block -> block.detail() >= busy).median(block -> block.noise() / block.detail()) > 0.45;
    }

    /** @param paired whether the blocks hold differences between frames */
    static Grain of(Blocks sample, boolean paired) {
        Blocks alive = sample.where(block -> block.own > DEAD && block.noise > DEAD);
        int natural = alive.where(block -> !block.drawn).size();
        return natural < (paired ? LEAST_ALIVE : LEAST_NATURAL) * sample.size()
                ? Grain.NONE
                : new Reading(alive, paired).read();
    }

    private Grain read() {
        double typical = alive.size() == 0 ? 0 : alive.median(Block::noise);
        List<Band> bands = IntStream.range(0, Grain.BANDS)
                .mapToObj(n -> Band.of(withoutQuietAreas(alive.where(block -> bandOf(block) == n), typical), paired))
                .toList();
        if (bands.stream().allMatch(band -> band.evidence() == 0)) {
            return Grain.NONE;
        }
        Arrays.setAll(curve, n -> varianceIn(n, bands));
        if (paired) {
            limitToProvenGrain(bands);
        }
        if (!paired && !isPlainlyNoisy()) {
            Band whole = Band.of(alive, false);
            double floor = ABOVE_THE_FLOOR * alive.quantile(Block::detail, FLOOR);
            double finest = ABOVE_THE_FINEST * whole.flat().mean(Reading::finest);
            Arrays.fill(curve, Math.min(whole.variance(), Math.min(floor, finest)));
            addToSpectrum(whole);
            return described();
        }
        if (!paired) {
            double most = ABOVE_OTHER_BANDS * alive.median(this::expected);
            Arrays.setAll(curve, n -> Math.min(most, curve[n]));
        }
        bands.forEach(this::addToSpectrum);
        return described();
    }

    /**
     * Grain is as strong in the sky as in the grass. Frames also differ where texture moves in ways that the search cannot
     * follow, so a band with no flat blocks may not have much more grain than the bands that have some. If no band has
     * any, nothing proves that there is grain at all.
     */
    private void limitToProvenGrain(List<Band> bands) {
        double logs = 0;
        double weights = 0;
        double purest = 0;
        for (Band band : bands) {
            double weight = band.flat().size() * Math.pow(band.flatness(), 6);
            logs += weight * Math.log(band.variance());
            weights += weight;
            purest = Math.max(purest, band.flat().size() < Band.LEAST_BLOCKS ? 0 : purity(band));
        }
        double limit = ABOVE_PROVEN * Math.exp(logs / weights);
        for (int n = 0; n < curve.length; n++) {
            double limited = curve[n] <= limit ? curve[n] : limit * Math.pow(curve[n] / limit, purity(bands.get(n)));
            curve[n] = limited * Math.max(UNPROVEN_SHARE, purest * purest);
        }
    }

    /** From 0 if a band's flattest blocks are mostly texture, to 1 if they are mostly noise. */
    private static double purity(Band band) {
        return ramp(band.flatness(), TEXTURE_FLATNESS, NOISE_FLATNESS);
    }

    /** Where a band has the picture's typical noise too, its far quieter blocks are a bar or a graphic. */
    private Blocks withoutQuietAreas(Blocks band, double typical) {
        int usual = band.where(block ->
                        block.noise > typical / 2 && block.noise < 2 * typical && block.detail < 2 * block.noise)
                .size();
        return paired && usual >= Math.max(Band.LEAST_BLOCKS, band.size() / 8)
                ? band.where(block -> block.noise > typical / QUIETER)
                : band;
    }

    private boolean isPlainlyNoisy() {
        Blocks pure = pureNoise();
        return pure.size() >= Math.max(1, PLAINLY_NOISY * alive.size())
                && (spreadOf(pure) < UNEVEN_SPREAD || alive.median(this::expected) < LOUDEST_UNEVEN);
    }

    private double spreadOf(Blocks pure) {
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
        return curve[bandOf(block)];
    }

    /** A band with few flat blocks leans on those beside it. */
    private static double varianceIn(int number, List<Band> bands) {
        double sum = 0;
        double total = 0;
        for (int n = 0; n < bands.size(); n++) {
            double evidence = bands.get(n).evidence();
            double weight = evidence / (evidence + ENOUGH_EVIDENCE) * Math.pow(LEANING, Math.abs(n - number));
            sum += weight * Math.log(bands.get(n).variance());
            total += weight;
        }
        return Math.exp(sum / total);
    }

    /** The spectrum's shape; a band of texture must not outweigh the others by being loud. */
    private void addToSpectrum(Band band) {
        double weight = band.flatness() * Math.min(1, alive.median(this::expected) / band.variance());
        for (Block block : band.flat().all()) {
            for (int k = 0; k < COEFFICIENTS; k++) {
                spectrum[k] += block.power[k] * weight;
            }
        }
    }

    private Blocks pureNoise() {
        return alive.where(block ->
                block.noise < LOUDEST * expected(block) && block.detail < 3 * (paired ? block.noise : expected(block)));
    }

    /**
     * A codec leaves noise uneven, and the flattest blocks have the least. That shows as a wide spread among the quiet
     * blocks, which bad motion does not cause; the typical and the loud ones then have their say.
     */
    private Grain described() {
        double overall = alive.mean(this::expected);
        double total = Arrays.stream(spectrum, 1, COEFFICIENTS).sum();
        double unevenness = 1
                + Math.sqrt(2
                                * Arrays.stream(spectrum, 1, COEFFICIENTS)
                                        .map(v -> v * v)
                                        .sum())
                        / total;
        double raised = 1;
        Blocks pure = pureNoise();
        if (pure.size() >= Band.LEAST_BLOCKS) {
            double trust = ramp((double) pure.size() / alive.size(), 0.3, 0.6)
                    * ramp(spreadOf(pure), EVEN_SPREAD, UNEVEN_SPREAD);
            double typical = Math.max(1, pure.median(this::ratio));
            raised = Math.pow(typical, trust);
            unevenness *= Math.pow(Math.max(1, pure.quantile(this::ratio, 0.9) / typical / unevenness), trust);
        }
        double scale = raised * overall * (COEFFICIENTS - 1) / total;
        limitLowest();
        return new Grain(
                Arrays.stream(spectrum).map(v -> v * scale).boxed().toList(),
                Arrays.stream(curve).map(v -> v / overall).boxed().toList(),
                unevenness);
    }

    private static double ramp(double value, double from, double to) {
        return Math.max(0, Math.min(1, (value - from) / (to - from)));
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

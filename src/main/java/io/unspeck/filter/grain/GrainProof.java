package io.unspeck.filter.grain;

import static io.unspeck.picture.Ramp.ramp;

import java.util.List;

/**
 * Tells grain from texture that moves in ways which the motion search cannot follow. Both make frames differ, but grain is
 * as strong in the sky as in the grass, and reaches into frequencies that the scene leaves empty.
 */
final class GrainProof {
    /**
     * The share of the flattest blocks' energy that changes from frame to frame. Chosen: moving grass and foliage stay
     * below the first, and a noisy picture has some band above the second.
     */
    private static final double TEXTURE_NOISE_SHARE = 0.35;

    private static final double GRAIN_NOISE_SHARE = 0.65;

    /** Chosen: the same limits for {@link BrightnessBand#spectralShare}, which is about 0.9 in pure noise. */
    private static final double TEXTURE_SPECTRAL_SHARE = 0.62;

    private static final double GRAIN_SPECTRAL_SHARE = 0.8;

    /** Chosen: the quartiles of the blocks' frame differences lie about 1.5 apart in grain, and 4 or more in grass. */
    private static final double GRAIN_SPREAD = 1.8;

    private static final double TEXTURE_SPREAD = 2.8;

    /** Chosen: an even texture also gives even differences, but at a spectral share below this. */
    private static final double EVEN_TEXTURE_SPECTRAL_SHARE = 0.3;

    /** Chosen: a camera's variance differs by less than this factor over most of its range of brightness. */
    private static final double ABOVE_PROVEN = 2.5;

    /** The share of the variance that counts as grain if no band proves it; a higher strength can still act on that. */
    private static final double UNPROVEN_SHARE = 0.01;

    private GrainProof() {}

    /**
     * Lowers each band's variance to what is proven. A band of texture may not have much more grain than the bands with
     * flat blocks. If no band proves any grain, next to none is left.
     *
     * @param whole all blocks as one band, since a small picture has too few in any single one
     */
    static void limit(double[] varianceByBand, List<BrightnessBand> bands, BrightnessBand whole) {
        double logs = 0;
        double weights = 0;
        double surest = certainty(whole);
        for (BrightnessBand band : bands) {
            double weight = band.flat().size() * Math.pow(band.noiseShare(), 6);
            logs += weight * Math.log(band.variance());
            weights += weight;
            surest = Math.max(surest, band.flat().size() < BrightnessBand.LEAST_BLOCKS ? 0 : certainty(band));
        }
        double limit = ABOVE_PROVEN * Math.exp(logs / weights);
        for (int n = 0; n < varianceByBand.length; n++) {
            double limited = varianceByBand[n] <= limit
                    ? varianceByBand[n]
                    : limit * Math.pow(varianceByBand[n] / limit, certainty(bands.get(n)));
            varianceByBand[n] = limited * Math.max(UNPROVEN_SHARE, surest * surest);
        }
    }

    /** From 0 to 1, how sure it is that a band's frame differences are noise. Any of three signs is enough. */
    private static double certainty(BrightnessBand band) {
        double spectralShare = band.spectralShare();
        double inFlatBlocks = ramp(band.noiseShare(), TEXTURE_NOISE_SHARE, GRAIN_NOISE_SHARE);
        double atEmptyFrequencies = ramp(spectralShare, TEXTURE_SPECTRAL_SHARE, GRAIN_SPECTRAL_SHARE);
        double evenEverywhere = Math.min(
                1 - ramp(band.spread(), GRAIN_SPREAD, TEXTURE_SPREAD),
                ramp(spectralShare, EVEN_TEXTURE_SPECTRAL_SHARE, TEXTURE_SPECTRAL_SHARE));
        return Math.max(inFlatBlocks, Math.max(atEmptyFrequencies, evenEverywhere));
    }
}

package io.unspeck.filter.papers;

import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Settings;
import io.unspeck.diagnosis.NoiseProfile;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Chooses the passes of the trilateral filter from the measured noise; what the user has set always wins. */
final class TrilateralPlan {
    static final double SIGMA_I = 47;

    /** Chosen. Below this share of the pixels, impulses do not steer the choice. */
    private static final double FEW_IMPULSES = 0.005;

    /** Chosen, in grey levels. Photographs have no grain of their own above this σ. */
    private static final double HEAVY_GRAIN = 7.5;

    private TrilateralPlan() {}

    record Pass(double sigmaS, double sigmaR, double sigmaI, double sigmaJ) {
        @Override
        public String toString() {
            return "sigma-s " + sigmaS + " sigma-r " + Math.round(sigmaR) + " sigma-i " + Math.round(sigmaI)
                    + " sigma-j " + Math.round(sigmaJ);
        }
    }

    static List<Pass> choose(NoiseProfile noise, double sigmaQgn, Settings settings) {
        double density = noise.impulseDensity();
        double sigmaR = Math.max(1, 2 * sigmaQgn);
        List<Pass> passes = new ArrayList<>();
        if (density < FEW_IMPULSES) {
            passes.add(new Pass(1, sigmaR, 55, 80));
        } else {
            boolean mixed = noise.sigma() > HEAVY_GRAIN && density < 0.35;
            int count = (int) Math.max(1, Math.min(8, Math.round(10 * density) - 1));
            passes.addAll(Collections.nCopies(
                    count, mixed ? new Pass(0.5, sigmaR, 55, 50) : new Pass(0.5, sigmaR, SIGMA_I, 30)));
            if (mixed) {
                passes.add(new Pass(1, 15, 55, 80));
            }
        }
        return IntStream.range(0, (int) settings.get(Parameter.PASSES).orElse(passes.size()))
                .mapToObj(i -> passes.get(Math.min(i, passes.size() - 1)))
                .map(own -> new Pass(
                        settings.get(Parameter.SIGMA_S).orElse(own.sigmaS),
                        settings.get(Parameter.SIGMA_R).orElse(own.sigmaR),
                        settings.get(Parameter.SIGMA_I).orElse(own.sigmaI),
                        settings.get(Parameter.SIGMA_J).orElse(own.sigmaJ)))
                .toList();
    }
}

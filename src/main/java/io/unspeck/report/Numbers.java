package io.unspeck.report;

import io.unspeck.api.model.Scores;
import java.math.BigDecimal;

/** Writes numbers the same way in every locale. */
public final class Numbers {
    private Numbers() {}

    /** A number with a fixed count of decimals; {@code inf} if infinite, and empty if not a number. */
    public static String fixed(double value, int decimals) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "" : value > 0 ? "inf" : "-inf";
        }
        return BigDecimal.valueOf(Math.round(value * Math.pow(10, decimals)), decimals)
                .toPlainString();
    }

    /** A share as a percentage, with as many decimals as a small one needs to show. */
    public static String percent(double share) {
        return fixed(100 * share, share == 0 ? 0 : share >= 0.01 ? 1 : share >= 0.0005 ? 2 : 4) + "%";
    }

    public static String beforeAndAfter(Scores scores) {
        return fixed(scores.psnrIn(), 1) + " dB before, " + fixed(scores.psnrOut(), 1) + " dB after";
    }
}

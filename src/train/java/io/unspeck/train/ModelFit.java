package io.unspeck.train;

import io.unspeck.diagnosis.FittedModel;
import io.unspeck.train.SurveyedShot.LabelledFeatures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Fits a {@link FittedModel} by cross-entropy, with Adam and weight decay. Several small fits from other random starts are
 * averaged, which keeps the result calm on shots that are unlike any in the fit. The constants are chosen.
 */
final class ModelFit {
    private static final int MEMBERS = 4;
    private static final int HIDDEN_UNITS = 6;
    private static final int STEPS = 6000;
    private static final int BATCH = 64;
    private static final double LEARNING_RATE = 0.02;
    private static final double WEIGHT_DECAY = 1e-4;

    /** So large a share of the values at each end lies outside a feature's range. */
    private static final double OUTLIER_SHARE = 0.005;

    private final List<LabelledFeatures> examples;
    private final boolean monotone;
    private final double[] lowest;
    private final double[] highest;

    private ModelFit(List<LabelledFeatures> examples, boolean monotone) {
        this.monotone = monotone;
        this.examples = examples;
        lowest = new double[examples.get(0).features().length];
        highest = new double[lowest.length];
        for (int n = 0; n < lowest.length; n++) {
            int feature = n;
            double[] values = examples.stream()
                    .mapToDouble(example -> example.features()[feature])
                    .sorted()
                    .toArray();
            int outside = (int) (OUTLIER_SHARE * values.length);
            lowest[n] = values[outside];
            highest[n] = values[values.length - 1 - outside];
        }
    }

    /**
     * Corrects the fit's log odds for how much commoner or rarer damage is in use.
     *
     * @param slope is added for each unit of the feature with the given index
     */
    record PriorShift(double logOdds, int feature, double slope) {}

    /** @param monotone whether the odds may only rise with each feature, which leaves little room to fit chance */
    static FittedModel of(List<LabelledFeatures> examples, boolean monotone, PriorShift prior, long seed) {
        ModelFit fit = new ModelFit(examples, monotone);
        int output = fit.lowest.length + 1;
        double[] linear = new double[output + 1];
        List<double[]> units = new ArrayList<>(List.<double[]>of(linear));
        for (int member = 0; member < MEMBERS; member++) {
            List<double[]> own = fit.member(new SeededRandom(seed, member));
            for (int n = 0; n < output; n++) {
                linear[n] += own.get(0)[n] * own.get(0)[output] / MEMBERS;
            }
            for (double[] unit : own.subList(1, own.size())) {
                unit[output] /= MEMBERS;
                units.add(unit);
            }
        }
        linear[prior.feature] += prior.slope * (fit.highest[prior.feature] - fit.lowest[prior.feature]) / 2;
        linear[output - 1] +=
                prior.logOdds + prior.slope * (fit.highest[prior.feature] + fit.lowest[prior.feature]) / 2;
        linear[output] = 1;
        return new FittedModel(fit.lowest, fit.highest, units);
    }

    private List<double[]> member(SeededRandom random) {
        double[][] weights = new double[1 + HIDDEN_UNITS][lowest.length + 2];
        for (double[] unit : weights) {
            Arrays.setAll(unit, n -> random.between(monotone ? 0 : -0.4, 0.4));
        }
        FittedModel model = new FittedModel(lowest, highest, List.of(weights));
        double[][] means = new double[weights.length][weights[0].length];
        double[][] squares = new double[weights.length][weights[0].length];
        for (int step = 1; step <= STEPS; step++) {
            double[][] gradient = new double[weights.length][weights[0].length];
            for (int n = 0; n < BATCH; n++) {
                addGradient(model, random.oneOf(examples), gradient);
            }
            double rate = LEARNING_RATE * Math.min(step / 100.0, 1 - (double) step / STEPS);
            for (int unit = 0; unit < weights.length; unit++) {
                for (int n = 0; n < weights[unit].length; n++) {
                    double slope = gradient[unit][n] / BATCH + WEIGHT_DECAY * weights[unit][n];
                    means[unit][n] += 0.1 * (slope - means[unit][n]);
                    squares[unit][n] += 0.01 * (slope * slope - squares[unit][n]);
                    weights[unit][n] -= rate * means[unit][n] / (Math.sqrt(squares[unit][n]) + 1e-8);
                    if (monotone && n != lowest.length) {
                        weights[unit][n] = Math.max(0, weights[unit][n]);
                    }
                }
            }
        }
        return List.of(weights);
    }

    private static void addGradient(FittedModel model, LabelledFeatures example, double[][] gradient) {
        double[] inputs = model.scaled(example.features());
        double error = 1 / (1 + Math.exp(-model.logOdds(example.features()))) - (example.damaged() ? 1 : 0);
        for (int unit = 0; unit < gradient.length; unit++) {
            double activation = model.activation(unit, inputs);
            double slope =
                    error * model.units().get(unit)[inputs.length + 1] * (unit == 0 ? 1 : 1 - activation * activation);
            for (int n = 0; n < inputs.length; n++) {
                gradient[unit][n] += slope * inputs[n];
            }
            gradient[unit][inputs.length] += slope;
            gradient[unit][inputs.length + 1] += error * activation;
        }
    }
}

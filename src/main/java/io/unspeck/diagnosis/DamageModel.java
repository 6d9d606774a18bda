package io.unspeck.diagnosis;

/** Turns what a detector has pooled about a shot into the log odds that the shot has the damage. */
public interface DamageModel {
    double logOdds(double[] features);
}

package io.unspeck.diagnosis;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;

/**
 * What the diagnosis says of one kind of damage at one frame.
 *
 * @param amount how much there is, in the kind's unit
 * @param probability how sure it is that the shot has this damage, from 0 to 1
 * @param repaired whether a step acted on it
 */
public record Finding(DamageKind kind, double amount, double probability, boolean repaired) {
    /** Whether it was left because the evidence is split, and not because the user asked for that. */
    public boolean isUnsure() {
        return !repaired && probability < Diagnosis.probabilityOf(Diagnosis.REPAIR_LOG_ODDS);
    }

    /** One finding of each kind from those of fields or planes: one that was repaired, or else the surest. */
    public static List<Finding> strongestOfEachKind(List<Finding> findings) {
        Map<DamageKind, Finding> merged = new EnumMap<>(DamageKind.class);
        BinaryOperator<Finding> stronger =
                BinaryOperator.maxBy(Comparator.comparing(Finding::repaired).thenComparing(Finding::probability));
        findings.forEach(finding -> merged.merge(finding.kind, finding, stronger));
        return List.copyOf(merged.values());
    }
}

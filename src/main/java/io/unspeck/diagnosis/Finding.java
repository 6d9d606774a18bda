package io.unspeck.diagnosis;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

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

    /** One finding of each kind for a frame: that of the field which was repaired, or else of the one that is surer. */
    public static List<Finding> ofBothFields(List<Finding> first, List<Finding> second) {
        Map<DamageKind, Finding> merged = new EnumMap<>(DamageKind.class);
        BinaryOperator<Finding> stronger =
                BinaryOperator.maxBy(Comparator.comparing(Finding::repaired).thenComparing(Finding::probability));
        Stream.concat(first.stream(), second.stream()).forEach(finding -> merged.merge(finding.kind, finding, stronger));
        return List.copyOf(merged.values());
    }
}

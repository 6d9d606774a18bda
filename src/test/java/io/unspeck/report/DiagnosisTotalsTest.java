package io.unspeck.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.Finding;
import java.util.List;
import org.junit.jupiter.api.Test;

final class DiagnosisTotalsTest {
    private static DiagnosisTotals compression(double step, boolean repaired) {
        DiagnosisTotals totals = new DiagnosisTotals();
        totals.add(List.of(new Finding(DamageKind.COMPRESSION, step, 1, repaired)), 0);
        return totals;
    }

    @Test
    void lightCompressionThatIsLeftIsNoDamage() {
        assertThat(compression(2, false).lines())
                .containsExactly("no damage found; light compression (quantiser step 2.0, like H.264 at QP 10)");
    }

    @Test
    void compressionThatIsTreatedOrCoarseIsDamage() {
        assertThat(compression(7, true).foundNoDamage()).isFalse();
        assertThat(compression(16, true).lines())
                .containsExactly("moderate compression (quantiser step 16.0, like H.264 at QP 28): treated");
        assertThat(compression(32, false).lines())
                .containsExactly("heavy compression (quantiser step 32.0, like H.264 at QP 34): left");
    }
}

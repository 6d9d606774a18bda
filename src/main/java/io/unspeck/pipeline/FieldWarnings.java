package io.unspeck.pipeline;

import io.unspeck.api.model.FieldOrder;
import io.unspeck.filter.raster.ScanType;
import java.util.Optional;

/** Words a disagreement between the interlace that the picture shows and the input's flag. */
final class FieldWarnings {
    private FieldWarnings() {}

    static Optional<String> of(ScanType seen, FieldOrder flag) {
        if (seen.order() == FieldOrder.AUTO || seen.order() == flag) {
            return Optional.empty();
        }
        String remedy = "; the output keeps the flag unless --field-order " + seen.order() + " is given";
        if (!seen.hasFields()) {
            return Optional.of("the picture looks progressive though it is flagged " + flag
                    + ", and is cleaned as whole frames" + remedy);
        }
        if (flag != FieldOrder.PROGRESSIVE) {
            return Optional.of("the field order looks like " + seen.order() + " though it is flagged " + flag + remedy);
        }
        return Optional.of(
                seen.telecine()
                        ? "the picture looks like telecined film, and is cleaned field by field with its pulldown kept"
                        : "the picture looks interlaced though it is not flagged so, and is cleaned field by field"
                                + remedy);
    }
}

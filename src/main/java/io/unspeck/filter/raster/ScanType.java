package io.unspeck.filter.raster;

import io.unspeck.api.model.FieldOrder;

/**
 * How the motion in a video shows it to have been scanned.
 *
 * @param order {@link FieldOrder#AUTO} while nothing has moved enough to tell
 * @param telecine whether fields repeat, as pulldown makes them
 */
public record ScanType(FieldOrder order, boolean telecine) {
    public static final ScanType UNKNOWN = new ScanType(FieldOrder.AUTO, false);

    public boolean hasFields() {
        return order == FieldOrder.TFF || order == FieldOrder.BFF;
    }
}

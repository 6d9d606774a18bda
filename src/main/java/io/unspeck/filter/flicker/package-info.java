/**
 * The step that steadies flicker and removes rolling bands. {@code FlickerStep} measures a {@code LightChange} between
 * thumbnails; the two evidence classes judge it; {@code ExposureSmoother} and {@code RollingBands} say what to undo.
 */
package io.unspeck.filter.flicker;

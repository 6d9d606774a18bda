/**
 * Two steps: {@code HerringboneStep}, with the classes on carriers and their phasors, and {@code SensorPatternStep}, with
 * those on stripes and offsets.
 */
package io.unspeck.filter.pattern;

/**
 * The step for defects wider than a pixel: dropouts, streaks, snow and dirt. {@code DefectDetector} decides from trial
 * repairs, or probes, whether a shot has any. A mark is what such a trial would remove. {@code PlaneRepair} then runs a
 * network where {@code SpikeDetector} finds pixels that the frames around lack.
 */
package io.unspeck.filter.defect;

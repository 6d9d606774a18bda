/**
 * The step for impulses that are still single pixels, and for stuck pixels. {@code ImpulseSurvey} and the detectors
 * decide whether a shot has any. {@code ImpulseRepair} then makes a {@code SpatialEstimate} of each picture and
 * improves it in {@code RefinementPass}es, which predict each pixel from its neighbours in space and time and replace
 * it as far as it is likely to be an impulse.
 */
package io.unspeck.filter.impulse;

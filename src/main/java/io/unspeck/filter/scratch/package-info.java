/**
 * The step that removes scratches which run along the film. {@code LineSearch} finds lines in {@code BandProfiles}, {@code
 * LineTracker} follows them, {@code ScratchStep} judges them, and {@code ScratchRepair} takes them out.
 */
package io.unspeck.filter.scratch;

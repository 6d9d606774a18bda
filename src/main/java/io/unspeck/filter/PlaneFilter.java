package io.unspeck.filter;

import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.picture.Plane;

/** Filters one plane, or one field of it, picture after picture. It may remember earlier pictures. */
public interface PlaneFilter {
    /**
     * What a filter found in a picture and what it did about it.
     *
     * @param chosen the settings that it picked for itself, in words for the summary; empty if none
     */
    record Outcome(NoiseProfile noise, String chosen) {}

    /** Writes the filtered plane to {@code out}, which shares nothing with the input. */
    Outcome filter(Plane in, Plane out);
}

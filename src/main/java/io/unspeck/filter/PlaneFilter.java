package io.unspeck.filter;

import io.unspeck.noise.NoiseProfile;
import io.unspeck.picture.Plane;
import java.util.List;

/** Filters one plane, or one field of it, picture after picture. It may remember earlier pictures. */
public interface PlaneFilter {
    /**
     * What a filter found in a picture and what it did about it.
     *
     * @param chosen the settings that it picked for itself, in words for the summary; empty if none
     */
    record Outcome(NoiseProfile noise, String chosen) {}

    /**
     * Writes the filtered picture to {@code out}, which shares nothing with the inputs.
     *
     * @param window the current picture, then the later ones that were asked for, as far as there are any; each
     *     stays unchanged until it has been the current one
     */
    Outcome filter(List<Plane> window, Plane out);
}

package io.unspeck.api.model;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** What a job did. */
public interface Summary {
    /** The name under which the output stands, if the job had one. After a cancellation it says "partial". */
    Optional<String> output();

    /** Whether the job was cancelled before the end of its input. */
    boolean cancelled();

    /** How many frames were cleaned. */
    long frames();

    /** How many frames of a live input were dropped to keep up. */
    long dropped();

    /** How long the job took. */
    Duration elapsed();

    /** The mean noise in each plane that was filtered, luminance or red first. */
    List<Noise> noise();

    /** The mean share of the luminance or RGB samples that the filter changed. */
    double changedFraction();

    /** Over all frames; present if the job had a reference, or simulated its noise. */
    Optional<Scores> scores();

    /** Whatever was converted, left out or found damaged, a line each. */
    List<String> warnings();

    /** Several lines for a person to read: what was found, the settings in effect, the speed. */
    @Override
    String toString();
}

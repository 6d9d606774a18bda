package io.unspeck.api.model;

import java.util.List;
import java.util.Optional;

/** What happened to one frame: a row of the quality log. */
public interface FrameReport {
    /** The frame's number in the input, from 0. */
    long frame();

    /** Its time from the start of the output. */
    double seconds();

    /** The filter that cleaned it. */
    Filter filter();

    /** The noise in each plane that was filtered, luminance or red first. */
    List<Noise> noise();

    /** The share of the luminance or RGB samples that the filter changed. */
    double changedFraction();

    /** How long filtering took. */
    double filterMillis();

    /** The time from the frame's arrival until it was filtered. */
    double delayMillis();

    /** How many frames of a live input have been dropped so far. */
    long dropped();

    /** Whether the decoder had to make up part of the frame. */
    boolean damaged();

    /** How many transport packets of a broadcast's video were lost in this frame; only {@code auto} counts them. */
    default int lostPackets() {
        return 0;
    }

    /** The share of its pixels that were made up for lost packets, or are predicted from such pixels. */
    default double repairedFraction() {
        return 0;
    }

    /** Present if the job has a reference, or simulates its noise. */
    Optional<Scores> scores();
}

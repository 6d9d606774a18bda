package io.unspeck.media;

/** What the pictures of a transport stream are repaired from when packets are lost. */
public enum LossRepair {
    /** FFmpeg conceals the damage by itself. */
    OFF,
    /** No picture is held back. */
    FROM_THE_PAST,
    /** Damaged pictures wait for the next key frame. */
    FROM_BOTH_SIDES
}

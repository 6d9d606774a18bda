package io.unspeck.parts;

import java.util.List;

/**
 * What a part is, and what the job must know of it without reading its frames.
 *
 * @param job the digest of the {@link JobIdentity} that it was made for
 * @param encoder the signature of the encoder that made it
 * @param next the frame after its last
 * @param readFromStart whether the input was decoded from its start, with no seek that could have gone wrong
 * @param reorderDepth how many of its packets are decoded before its first picture is shown
 * @param settings those in effect at its end, in the summary's words
 */
public record PartReceipt(
        String job,
        String encoder,
        PartBoundary first,
        PartBoundary next,
        boolean readFromStart,
        int frames,
        int reorderDepth,
        int decoderFaults,
        int damagedFrames,
        String settings,
        List<String> warnings) {

    /** Whether that part can follow this one. */
    public boolean leadsTo(PartReceipt following) {
        return next.matches(following.first) || (readFromStart && following.readFromStart);
    }
}

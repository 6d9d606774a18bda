package io.unspeck.parts;

import io.unspeck.media.VideoFrame;
import io.unspeck.picture.Plane;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * The first frame of a part, as it was decoded. The part before it has seen that frame too, so comparing the two proves
 * that a seek has given the frames and the times of a reading from the start.
 *
 * @param checksum of the first plane; {@link #CONCEALED} for a damaged frame, which need not decode alike twice
 */
public record PartBoundary(int part, long micros, long checksum) {
    private static final long CONCEALED = -1;

    /** Follows the last part. */
    public static final PartBoundary END = new PartBoundary(Section.NO_END, 0, CONCEALED);

    public static PartBoundary of(int part, long micros, VideoFrame frame) {
        if (frame.isDamaged() || frame.repair().share() > 0) {
            return new PartBoundary(part, micros, CONCEALED);
        }
        Plane plane = frame.picture().plane(0);
        ByteBuffer words = ByteBuffer.allocate(Short.BYTES * plane.words().length);
        words.asShortBuffer().put(plane.words());
        CRC32C checksum = new CRC32C();
        checksum.update(plane.bytes());
        checksum.update(words);
        return new PartBoundary(part, micros, checksum.getValue());
    }

    public boolean matches(PartBoundary other) {
        return micros == other.micros
                && (checksum == other.checksum || checksum == CONCEALED || other.checksum == CONCEALED);
    }
}

package io.unspeck.media.loss.transport;

import java.util.HexFormat;
import java.util.Optional;

/** The video codecs of broadcasts, whose pictures are divided by start codes. */
enum VideoSyntax {
    MPEG2("000001B7"),
    H264("0000000109F0"),
    HEVC("00000001460150");

    private final String boundary;

    VideoSyntax(String boundary) {
        this.boundary = boundary;
    }

    /** By the stream type of a program map. */
    static Optional<VideoSyntax> of(int streamType) {
        return switch (streamType) {
            case 0x01, 0x02 -> Optional.of(MPEG2);
            case 0x1B -> Optional.of(H264);
            case 0x24 -> Optional.of(HEVC);
            default -> Optional.empty();
        };
    }

    /** Whether the byte after a start code's prefix begins the sequence header or the parameter sets of a key frame. */
    boolean startsSequence(int code) {
        return switch (this) {
            case MPEG2 -> code == 0xB3;
            case H264 -> (code & 0x9F) == 7;
            case HEVC -> code >> 1 == 32;
        };
    }

    /** A code that tells a parser that the picture before it is complete. */
    byte[] boundary() {
        return HexFormat.of().parseHex(boundary);
    }
}

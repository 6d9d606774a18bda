package io.unspeck.media.loss.transport;

import java.nio.ByteBuffer;

/** Finds the transport packets in a stream of bytes that may begin anywhere, lose bytes, or hold junk. */
final class PacketFramer {
    /** Plain packets, those of Blu-ray with a time before each, and those that keep their Reed-Solomon bytes. */
    private static final int[] STRIDES_BYTES = {188, 192, 204};

    /** Derived: this many bytes hold three sync bytes at the longest stride, which is taken as proof of the framing. */
    private static final int BYTES_TO_LOCK = 2 * 204 + 1;

    private final byte[] buffer = new byte[1 << 14];
    private final Editor editor;
    private final TransportFilter.Output output;
    private int filled;
    private int stride = TransportPacket.SIZE;
    private int padding;
    private boolean locked;

    /** Sees each packet before it goes out, and may change it. */
    interface Editor {
        /** Returns false to drop the packet. */
        boolean edit(byte[] bytes, int offset);
    }

    /** @param output gets the packets that are kept and all bytes between them, in order */
    PacketFramer(Editor editor, TransportFilter.Output output) {
        this.editor = editor;
        this.output = output;
    }

    /** From one packet's start to the next one's. */
    int stride() {
        return stride;
    }

    void accept(ByteBuffer bytes) {
        while (bytes.hasRemaining()) {
            int count = Math.min(bytes.remaining(), buffer.length - filled);
            bytes.get(buffer, filled, count);
            filled += count;
            int done = 0;
            for (int step = next(0); step > 0; step = next(done)) {
                done += step;
            }
            filled -= done;
            System.arraycopy(buffer, done, buffer, 0, filled);
        }
    }

    /** Passes on what lies at an offset and returns its length, or 0 if more bytes must come first. */
    private int next(int at) {
        int left = filled - at;
        if (padding > 0) {
            int count = Math.min(padding, left);
            padding -= count;
            output.write(buffer, at, count);
            return count;
        }
        locked &= left == 0 || buffer[at] == TransportPacket.SYNC;
        if (left < (locked ? TransportPacket.SIZE : BYTES_TO_LOCK)) {
            return 0;
        }
        if (!locked && !lock(at)) {
            output.write(buffer, at, 1);
            return 1;
        }
        if (editor.edit(buffer, at)) {
            output.write(buffer, at, TransportPacket.SIZE);
        }
        padding = stride - TransportPacket.SIZE;
        return TransportPacket.SIZE;
    }

    private boolean lock(int at) {
        for (int step : STRIDES_BYTES) {
            if (buffer[at] == TransportPacket.SYNC
                    && buffer[at + step] == buffer[at]
                    && buffer[at + 2 * step] == buffer[at]) {
                stride = step;
                locked = true;
                break;
            }
        }
        return locked;
    }

    /** Passes on the last bytes, which make no packet. */
    void finish() {
        output.write(buffer, 0, filled);
        filled = 0;
    }
}

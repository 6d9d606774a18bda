package io.unspeck.media.loss.transport;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A view of the 188 bytes of one transport packet (ITU-T H.222.0, 2.4.3.2). It is moved along a buffer. */
final class TransportPacket {
    static final int SIZE = 188;
    static final int HEADER = 4;
    static final byte SYNC = 0x47;
    static final int PIDS = 1 << 13;

    private byte[] bytes = {};
    private int start;

    TransportPacket at(byte[] buffer, int offset) {
        bytes = buffer;
        start = offset;
        return this;
    }

    int get(int index) {
        return bytes[start + index] & 0xFF;
    }

    int pid() {
        return (get(1) & 0x1F) << 8 | get(2);
    }

    /** Whether the receiver could not correct the packet, so that any of its bits may be wrong. */
    boolean isFlagged() {
        return (get(1) & 0x80) != 0;
    }

    /** Whether a PES packet or a table begins here. */
    boolean startsUnit() {
        return (get(1) & 0x40) != 0;
    }

    boolean hasPayload() {
        return (get(3) & 0x10) != 0;
    }

    int counter() {
        return get(3) & 0x0F;
    }

    boolean announcesDiscontinuity() {
        return hasAdaptationFlag(0x80);
    }

    void setCounter(int counter) {
        bytes[start + 3] = (byte) ((get(3) & 0xF0) | (counter & 0x0F));
    }

    /** Whether a decoder can start here, by the packet's flag or, since not every muxer sets that, by the video's own headers. */
    boolean startsKeyFrame(VideoSyntax syntax) {
        return startsUnit()
                && (hasAdaptationFlag(0x40)
                        || IntStream.range(payloadStart(), SIZE - 3)
                                .anyMatch(at -> hasStartCodeAt(at) && syntax.startsSequence(get(at + 3))));
    }

    /** Whether a PES packet begins here, and not a table. */
    boolean startsPes() {
        return startsUnit() && payloadStart() + 3 <= SIZE && hasStartCodeAt(payloadStart());
    }

    private boolean hasStartCodeAt(int at) {
        return get(at) == 0 && get(at + 1) == 0 && get(at + 2) == 1;
    }

    /** Whether it is filled up with stuffing, as the last packet of a PES packet nearly always is. */
    boolean isStuffed() {
        return (get(3) & 0x20) != 0
                && (get(4) == 0 || get(5) == 0 || get(HEADER + Math.min(get(4), SIZE - HEADER - 1)) == 0xFF);
    }

    private boolean hasAdaptationFlag(int flag) {
        return (get(3) & 0x20) != 0 && get(4) > 0 && (get(5) & flag) != 0;
    }

    boolean hasPayloadOf(byte[] other) {
        return Arrays.equals(bytes, start + payloadStart(), start + SIZE, other, payloadStart(), SIZE);
    }

    void copyTo(byte[] other) {
        System.arraycopy(bytes, start, other, 0, SIZE);
    }

    /** Makes it a null packet, which demuxers pass over. */
    void erase() {
        bytes[start + 1] = 0x1F;
        bytes[start + 2] = (byte) 0xFF;
    }

    /** Where the payload begins, which is {@link #SIZE} if there is none. */
    int payloadStart() {
        return !hasPayload() ? SIZE : (get(3) & 0x20) == 0 ? HEADER : Math.min(SIZE, HEADER + 1 + get(4));
    }

    /** A packet that begins a PES packet of video, without a time.
     *
     * @param whole false leaves its length open, so that the packets after it go on with it
     */
    static byte[] ofVideo(int pid, int counter, byte[] payload, boolean whole) {
        byte[] pes = {0, 0, 1, (byte) 0xE0, 0, (byte) (whole ? 3 + payload.length : 0), (byte) 0x80, 0, 0};
        int stuffed = SIZE - pes.length - payload.length;
        byte[] packet = new byte[SIZE];
        Arrays.fill(packet, (byte) 0xFF);
        ByteBuffer.wrap(packet)
                .put(SYNC)
                .putShort((short) (0x4000 | pid))
                .put((byte) (0x30 | (counter & 0x0F)))
                .put((byte) (stuffed - HEADER - 1))
                .put((byte) 0)
                .position(stuffed)
                .put(pes)
                .put(payload);
        return packet;
    }

    /** The packets that carry one section of a table, with their counters at 0. */
    static List<byte[]> ofSection(int pid, byte[] section) {
        // The first byte says that the section begins at once.
        ByteBuffer payload = ByteBuffer.allocate(1 + section.length).put(1, section);
        List<byte[]> packets = new ArrayList<>();
        while (payload.hasRemaining()) {
            byte[] packet = new byte[SIZE];
            Arrays.fill(packet, (byte) 0xFF);
            ByteBuffer.wrap(packet)
                    .put(SYNC)
                    .putShort((short) ((packets.isEmpty() ? 0x4000 : 0) | pid))
                    .put((byte) 0x10);
            payload.get(packet, HEADER, Math.min(payload.remaining(), SIZE - HEADER));
            packets.add(packet);
        }
        return packets;
    }
}

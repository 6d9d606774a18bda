package io.unspeck.media.loss.transport;

import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** Puts the sections of the tables on one PID together (H.222.0, 2.4.4). A section may span packets, and a packet hold several. */
final class SectionReader {
    static final int LONGEST_SECTION = 1024;
    static final int HEADER_BYTES = 8;
    static final int CRC_BYTES = 4;

    private static final int STUFFING = 0xFF;

    private final ByteBuffer section = ByteBuffer.allocate(LONGEST_SECTION);

    /** Passes on each section that the packet completes, if it is in force and its checksum is right. It comes without that. */
    void read(TransportPacket packet, Consumer<ByteBuffer> sections) {
        int at = packet.payloadStart();
        if (at == TransportPacket.SIZE) {
            return;
        }
        int next = packet.startsUnit() ? Math.min(TransportPacket.SIZE, at + 1 + packet.get(at)) : TransportPacket.SIZE;
        for (at += packet.startsUnit() ? 1 : 0; at < next && section.position() > 0; at++) {
            append(packet.get(at), sections);
        }
        if (packet.startsUnit()) {
            section.clear();
            for (at = next; at < TransportPacket.SIZE && (section.position() > 0 || packet.get(at) != STUFFING); at++) {
                append(packet.get(at), sections);
            }
        }
    }

    private void append(int value, Consumer<ByteBuffer> sections) {
        section.put((byte) value);
        int length = section.position() < 3 ? LONGEST_SECTION : 3 + (section.getShort(1) & 0x0FFF);
        if (section.position() < Math.min(length, LONGEST_SECTION)) {
            return;
        }
        boolean inForce = length >= HEADER_BYTES + CRC_BYTES && length <= LONGEST_SECTION && (section.get(5) & 1) != 0;
        if (inForce && crc(section, length) == 0) {
            sections.accept(section.slice(0, length - CRC_BYTES));
        }
        section.clear();
    }

    /** The JDK's CRC-32 takes the bits in the other order. */
    static int crc(ByteBuffer section, int length) {
        int crc = -1;
        for (int i = 0; i < length; i++) {
            crc ^= section.get(i) << 24;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc << 1) ^ (crc < 0 ? 0x04C11DB7 : 0);
            }
        }
        return crc;
    }
}

package io.unspeck.media;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.bytedeco.ffmpeg.global.avutil.AV_CRC_32_IEEE;
import static org.bytedeco.ffmpeg.global.avutil.av_crc;
import static org.bytedeco.ffmpeg.global.avutil.av_crc_get_table;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.bytedeco.javacpp.BytePointer;

/** The packets of an MPEG-TS file, to rewrite as another muxer would have written them, or to damage. */
record TransportStream(List<byte[]> packets) {
    static final int VIDEO_PID = 0x100;
    private static final int SIZE = 188;

    static TransportStream read(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        return new TransportStream(IntStream.range(0, bytes.length / SIZE)
                .mapToObj(i -> Arrays.copyOfRange(bytes, i * SIZE, (i + 1) * SIZE))
                .collect(Collectors.toCollection(ArrayList::new)));
    }

    Path write(Path file, int stride) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        packets.forEach(packet -> bytes.writeBytes(Arrays.copyOf(packet, stride)));
        return Files.write(file, bytes.toByteArray());
    }

    static int pid(byte[] packet) {
        return (packet[1] & 0x1F) << 8 | (packet[2] & 0xFF);
    }

    static boolean startsUnit(byte[] packet) {
        return (packet[1] & 0x40) != 0;
    }

    private static boolean isMedia(byte[] packet) {
        return pid(packet) >= VIDEO_PID && pid(packet) < 0x1000;
    }

    /** The packets of each picture, in the order of the stream. */
    List<List<byte[]>> pictures() {
        List<List<byte[]>> pictures = new ArrayList<>();
        for (byte[] packet : packets) {
            if (pid(packet) == VIDEO_PID && startsUnit(packet)) {
                pictures.add(new ArrayList<>());
            }
            if (pid(packet) == VIDEO_PID && !pictures.isEmpty()) {
                pictures.get(pictures.size() - 1).add(packet);
            }
        }
        return pictures;
    }

    /** Makes up the continuity counter of a packet. */
    interface Counting {
        int next(int last, byte[] packet);
    }

    void recount(Counting counting) {
        Map<Integer, Integer> last = new HashMap<>();
        for (byte[] packet : packets.stream().filter(TransportStream::isMedia).toList()) {
            int counter = counting.next(last.getOrDefault(pid(packet), 15), packet) & 15;
            last.put(pid(packet), counter);
            packet[3] = (byte) ((packet[3] & 0xF0) | counter);
        }
    }

    static boolean hasPayload(byte[] packet) {
        return (packet[3] & 0x10) != 0;
    }

    /** Adds packets of the video's PID that hold only an adaptation field. Recount afterwards. */
    void addEmptyPackets(SplittableRandom random) {
        for (int at = packets.size() - 1; at > 4; at -= random.nextInt(1, 30)) {
            packets.add(at, padded(0x47, VIDEO_PID >> 8, VIDEO_PID, 0x20, 183, 0));
        }
    }

    /**
     * In every other picture, divides one packet in two after so many bytes of a start code. Returns the second halves.
     * Recount afterwards.
     */
    List<byte[]> splitStartCodes(int bytesOfTheCode) {
        List<byte[]> seconds = new ArrayList<>();
        List<List<byte[]>> pictures = pictures();
        for (int n = 1; n < pictures.size(); n += 2) {
            for (byte[] packet : pictures.get(n)) {
                int code = new String(packet, ISO_8859_1).indexOf("\0\0\1", 6);
                int cut = code + bytesOfTheCode;
                if (code >= 0 && cut < SIZE - 2 && !startsUnit(packet) && (packet[3] & 0x20) == 0) {
                    int at = packets.indexOf(packet);
                    packets.set(at, videoPacket(Arrays.copyOfRange(packet, 4, cut)));
                    packets.add(at + 1, videoPacket(Arrays.copyOfRange(packet, cut, SIZE)));
                    seconds.add(packets.get(at + 1));
                    break;
                }
            }
        }
        return seconds;
    }

    private static byte[] videoPacket(byte[] payload) {
        byte[] packet = padded(0x47, VIDEO_PID >> 8, VIDEO_PID, 0x30, SIZE - 5 - payload.length, 0);
        System.arraycopy(payload, 0, packet, SIZE - payload.length, payload.length);
        return packet;
    }

    void addNullPackets(SplittableRandom random) {
        for (int at = packets.size() - 1; at > 4; at -= random.nextInt(1, 10)) {
            packets.add(at, padded(0x47, 0x1F, 0xFF, 0x10 | random.nextInt(16)));
        }
    }

    void clearRandomAccessFlags() {
        packets.stream()
                .filter(packet -> (packet[3] & 0x20) != 0 && packet[4] != 0)
                .forEach(packet -> packet[5] &= (byte) 0xBF);
    }

    /** Spreads the PAT over sections. The first lists the program that is there, and the others come in mid-picture. */
    void splitAssociation(int sections) {
        for (int at = packets.size() - 1; at >= 0; at--) {
            if (pid(packets.get(at)) == 0) {
                packets.remove(at);
                for (int section = 0; section < sections; section++) {
                    packets.add(Math.min(packets.size(), at + 4 * section), association(section, sections - 1));
                }
            }
        }
        int counter = 0;
        for (byte[] packet : packets.stream().filter(each -> pid(each) == 0).toList()) {
            packet[3] = (byte) (0x10 | counter++ % 16);
        }
    }

    private static byte[] association(int section, int last) {
        byte[] packet =
                padded(0x47, 0x40, 0, 0x10, 0, 0, 0xB0, 13, 0, 1, 0xC1, section, last, 0, 1 + section, 0xF0, section);
        int crc = av_crc(av_crc_get_table(AV_CRC_32_IEEE), -1, new BytePointer(Arrays.copyOfRange(packet, 5, 17)), 12);
        return ByteBuffer.wrap(packet)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(17, crc)
                .array();
    }

    private static byte[] padded(int... head) {
        byte[] packet = new byte[SIZE];
        Arrays.fill(packet, (byte) 0xFF);
        IntStream.range(0, head.length).forEach(i -> packet[i] = (byte) head[i]);
        return packet;
    }
}

package io.unspeck.media.loss.transport;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.media.Fixture;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class TransportFilterTest {
    private static final int SIZE = TransportPacket.SIZE;
    private static final int VIDEO = 0x100;
    private static final int SEEDS = 300;

    private byte[] stream;

    @BeforeEach
    void writeStream(@TempDir Path folder) throws IOException {
        stream = Files.readAllBytes(Fixture.small(12).broadcast().write(folder.resolve("in.ts")));
    }

    /** Gives the filter the bytes in pieces of random lengths, and checks that it holds few of them back. */
    private static byte[] filtered(byte[] input, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        TransportFilter filter = new TransportFilter(output::write, () -> {});
        for (int at = 0; at < input.length; ) {
            int count = Math.min(input.length - at, random.nextInt(1, 1 << random.nextInt(1, 17)));
            filter.accept(ByteBuffer.wrap(input, at, count));
            at += count;
            assertThat(at - output.size()).as("held back, seed " + seed).isLessThan(3 * SIZE);
        }
        filter.finish();
        return output.toByteArray();
    }

    @Test
    void noInputHangsThrowsOrGrows() {
        for (int seed = 0; seed < SEEDS; seed++) {
            byte[] input = mangled(new SplittableRandom(seed));
            byte[] output = filtered(input, seed);
            assertThat(output.length).as("seed " + seed).isBetween(input.length, 2 * input.length + 2 * SIZE);
            assertThat(Arrays.equals(filtered(input, seed + SEEDS), output))
                    .as("however it is divided, seed " + seed)
                    .isTrue();
            assertThat(GapMarks.cut(output, seed % 2 == 0).bytes().length).isLessThanOrEqualTo(output.length);
        }
    }

    /** Pieces of the stream from any byte to any other, with junk between them and wrong bytes in them. */
    private byte[] mangled(SplittableRandom random) {
        ByteArrayOutputStream pieces = new ByteArrayOutputStream();
        for (int piece = random.nextInt(6); piece >= 0; piece--) {
            int from = random.nextBoolean() ? 0 : random.nextInt(stream.length);
            pieces.write(stream, from, random.nextInt(stream.length - from));
            byte[] junk = new byte[random.nextInt(1000)];
            random.nextBytes(junk);
            Arrays.fill(junk, 0, random.nextBoolean() ? junk.length : 0, TransportPacket.SYNC);
            pieces.writeBytes(junk);
        }
        byte[] bytes = pieces.toByteArray();
        for (int hit = random.nextInt(300); hit > 0 && bytes.length > 0; hit--) {
            // Half of them strike a header.
            int at = random.nextInt(bytes.length);
            bytes[Math.min(bytes.length - 1, hit % 2 == 0 ? at : at / SIZE * SIZE + random.nextInt(8))] =
                    (byte) random.nextInt();
        }
        return bytes;
    }

    private List<byte[]> packets() {
        return IntStream.range(0, stream.length / SIZE)
                .mapToObj(i -> Arrays.copyOfRange(stream, i * SIZE, (i + 1) * SIZE))
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private static List<byte[]> videoOf(List<byte[]> packets) {
        return packets.stream()
                .filter(bytes -> new TransportPacket().at(bytes, 0).pid() == VIDEO)
                .toList();
    }

    private static byte[] joined(List<byte[]> packets, int stride) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        packets.forEach(packet -> bytes.writeBytes(Arrays.copyOf(packet, stride)));
        return bytes.toByteArray();
    }

    private static int lostIn(List<byte[]> packets, int stride) {
        return GapMarks.cut(filtered(joined(packets, stride), 1), false).lost();
    }

    @ParameterizedTest
    @ValueSource(ints = {188, 192, 204})
    void anIntactStreamPassesAsItIsAndLossesAreCounted(int stride) {
        List<byte[]> packets = packets();
        assertThat(filtered(joined(packets, stride), 1)).isEqualTo(joined(packets, stride));

        List<byte[]> video = videoOf(packets);
        packets.removeAll(video.subList(5, 8));
        assertThat(lostIn(packets, stride)).isEqualTo(3);
        // A whole cycle of the counter, which only the flags reveal.
        video.subList(10, 26).forEach(packet -> packet[1] |= (byte) 0x80);
        assertThat(lostIn(packets, stride)).isEqualTo(19);
    }

    @Test
    void aRepeatedPacketIsNoLoss() {
        List<byte[]> packets = packets();
        byte[] repeated = videoOf(packets).get(5);
        packets.add(packets.indexOf(repeated), repeated.clone());
        assertThat(lostIn(packets, SIZE)).isZero();
    }

    @Test
    void theRestOfASliceIsCutAndSoAreTheSlicesOfALostPicture() {
        HexFormat hex = HexFormat.of();
        String head = "00000100aa" + "00000105bb";
        String mark = hex.formatHex(GapMarks.mark(new GapMarks.Gap(2, false, 0)));
        assertThat(hex.formatHex(GapMarks.cut(hex.parseHex(head + mark + "cccc" + "00000107dd"), true)
                        .bytes()))
                .isEqualTo(head + "00000000" + "00000107dd");
        assertThat(hex.formatHex(GapMarks.cut(hex.parseHex(head + mark + "cccc" + "00000102dd00000107ee"), true)
                        .bytes()))
                .isEqualTo(head + "00000000");
    }

    @Test
    void aMarkThatStandsAfterItsGapCutsFromTheGapAndLeavesNoBarePrefix() {
        HexFormat hex = HexFormat.of();
        String mark = hex.formatHex(GapMarks.mark(new GapMarks.Gap(2, false, 2)));

        GapMarks.Cut cut =
                GapMarks.cut(hex.parseHex("00000105bb" + "000001" + "cccc" + mark + "cc" + "00000107dd"), true);

        assertThat(hex.formatHex(cut.bytes())).isEqualTo("00000105bb" + "000000" + "00000000" + "00000107dd");
        assertThat(hex.formatHex(cut.asReceived())).isEqualTo("00000105bb" + "000001cccccc" + "00000107dd");
    }
}

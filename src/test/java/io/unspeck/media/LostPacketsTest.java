package io.unspeck.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_INTERLACED_DCT;

import io.unspeck.cli.Cli;
import io.unspeck.media.loss.conceal.HoleMasks;
import io.unspeck.media.read.Grabber;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A broadcast that has lost packets comes out closer to the intact one than FFmpeg's concealment leaves it. */
final class LostPacketsTest extends Copying {
    private static final int PACKET = 188;
    private static final int FRAMES = 26;

    /** Says whether a packet of video is lost. Pictures count from 0, in the order of the stream. */
    private interface Loss {
        boolean takes(int picture, int packetOfPicture);
    }

    private Path broadcast(String codec, boolean interlaced, List<Picture> pictures) {
        Fixture fixture = new Fixture(pictures).broadcast();
        if (codec.equals("libx264")) {
            fixture = new Fixture(pictures)
                    .sound("mp2", "deu")
                    .codec(codec, "crf=16", "x264-params=slices=4:scenecut=0:b-adapt=0:threads=1");
        }
        return fixture.codec(codec, "g=12", "bf=2")
                .encoder(encoder -> encoder.flags(encoder.flags() | (interlaced ? AV_CODEC_FLAG_INTERLACED_DCT : 0)))
                .eachFrame(frame -> frame.flags(interlaced ? AVFrame.AV_FRAME_FLAG_INTERLACED : 0))
                .write(file("intact.ts"));
    }

    private Path broadcast(String codec, int frames) {
        return broadcast(codec, false, new Scene(256, 192, PixelLayout.YUV420).frames(frames));
    }

    private Path received(Path intact, Loss loss) throws IOException {
        byte[] bytes = Files.readAllBytes(intact);
        ByteArrayOutputStream kept = new ByteArrayOutputStream();
        int picture = -1;
        int packet = 0;
        for (int at = 0; at < bytes.length; at += PACKET) {
            boolean video = (bytes[at + 1] & 0x1F) == 1 && bytes[at + 2] == 0;
            if (video && (bytes[at + 1] & 0x40) != 0) {
                picture++;
                packet = 0;
            }
            if (!video || !loss.takes(picture, packet++)) {
                kept.write(bytes, at, PACKET);
            }
        }
        return Files.write(file("received.ts"), kept.toByteArray());
    }

    private static List<Picture> decoded(Object input, LossRepair repair) {
        InputOptions options = repairing(repair);
        List<Picture> pictures = new ArrayList<>();
        try (Grabber grabber = new Grabber(Location.parse(input.toString()), options, () -> false, warning -> {});
                VideoFrame frame = new VideoFrame()) {
            while (grabber.read(frame)) {
                pictures.add(frame.picture().copy());
            }
        }
        return pictures;
    }

    /** Three packets out of the second key frame, which comes after ten or twelve other pictures. */
    private Path withABurst(Path intact, String codec) throws IOException {
        int key = codec.equals("libx264") ? 12 : 10;
        return received(intact, (picture, packet) -> picture == key && packet >= 12 && packet < 15);
    }

    @ParameterizedTest
    @CsvSource({"mpeg2video, false", "mpeg2video, true", "libx264, false", "libx264, true"})
    void lumaAndChromaAreRepaired(String codec, boolean interlaced) throws IOException {
        Path intact = broadcast(codec, interlaced, new Scene(256, 192, PixelLayout.YUV420).frames(FRAMES));
        Path lossy = withABurst(intact, codec);
        List<Picture> truth = Clips.read(intact);
        List<Picture> concealed = decoded(lossy, LossRepair.OFF);
        for (LossRepair repair : List.of(LossRepair.FROM_THE_PAST, LossRepair.FROM_BOTH_SIDES)) {
            List<Picture> repaired = decoded(lossy, repair);
            for (int plane = 0; plane < 3; plane++) {
                assertThat(Clips.psnr(truth, repaired, plane))
                        .as(repair + ", plane " + plane)
                        .isGreaterThan(Clips.psnr(truth, concealed, plane) + 1);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"mpeg2video", "libx264"})
    void soundPicturesAreExactBeforeBetweenAndAfterTwoLosses(String codec) throws IOException {
        Path intact = broadcast(codec, false, new Scene(128, 96, PixelLayout.YUV420).frames(240));
        List<Picture> truth = Clips.read(intact);
        assertThat(Clips.largestDifference(truth, decoded(intact, LossRepair.FROM_BOTH_SIDES)))
                .isZero();

        int key = codec.equals("libx264") ? 0 : -2;
        List<Picture> repaired = decoded(
                received(intact, (picture, packet) -> (picture == 36 + key || picture == 204 + key) && packet == 4),
                LossRepair.FROM_BOTH_SIDES);
        assertThat(repaired).hasSameSizeAs(truth);
        int[] changed = IntStream.range(0, truth.size())
                .filter(t -> !truth.get(t).plane(0).sameSamples(repaired.get(t).plane(0)))
                .toArray();
        assertThat(Arrays.stream(changed))
                .contains(36, 204)
                .allMatch(t -> (t >= 34 && t < 48) || (t >= 202 && t < 216));
    }

    @Test
    void aCutAtTheNextKeyFrameIsNotCarriedBack() throws IOException {
        List<Picture> pictures = new Scene(256, 192, PixelLayout.YUV420).frames(FRAMES);
        pictures.subList(24, FRAMES).forEach(picture -> picture.plane(0).fill(20));
        Path intact = broadcast("libx264", false, pictures);
        Path lossy = withABurst(intact, "libx264");
        assertThat(Clips.psnr(Clips.read(intact), decoded(lossy, LossRepair.FROM_BOTH_SIDES)))
                .isGreaterThan(Clips.psnr(Clips.read(intact), decoded(lossy, LossRepair.FROM_THE_PAST)) - 0.5);
    }

    @ParameterizedTest
    @CsvSource({
        "mpeg2video, 4, 4",
        "mpeg2video, 5, 5",
        "mpeg2video, 10, 10",
        "mpeg2video, 5, 9",
        "libx264, 4, 4",
        "libx264, 6, 6"
    })
    void wholePicturesThatAreLostLeaveTheTimesAndTheSoundInStep(String codec, int first, int last) throws IOException {
        Path intact = broadcast(codec, FRAMES);
        Cli.succeed(
                "denoise",
                received(intact, (picture, packet) -> picture >= first && picture <= last),
                "-o",
                file("out.mkv"),
                "--lossless");
        copy(intact, "whole.mkv", "--lossless");
        assertThat(Probed.of(file("out.mkv")).video().millis())
                .isEqualTo(Probed.of(file("whole.mkv")).video().millis());
        assertThat(Probed.of(file("out.mkv")).sound())
                .isEqualTo(Probed.of(file("whole.mkv")).sound());
    }

    @Test
    void twoRecordingsJoinedAreNoLoss() throws IOException {
        Path joined = Fixture.small(7)
                .broadcast()
                .writeBefore(Fixture.small(7).broadcast().times(frame -> 1000 + 40L * frame), file("joined.ts"));
        assertThat(Clips.largestDifference(Clips.read(joined), decoded(joined, LossRepair.FROM_BOTH_SIDES)))
                .isZero();
    }

    @Test
    void aLiveStreamIsRepairedFromThePastAlone() throws IOException {
        Path lossy = withABurst(broadcast("libx264", FRAMES), "libx264");
        List<Picture> fromThePast = decoded(lossy, LossRepair.FROM_THE_PAST);
        serve(
                lossy,
                false,
                address -> assertThat(
                                Clips.largestDifference(fromThePast, decoded(address, LossRepair.FROM_BOTH_SIDES)))
                        .isZero());
    }

    @Test
    void theLogTheSummaryAndTheAnalysisCountTheLossAndOneFlagLeavesIt() throws IOException {
        Path lossy = withABurst(broadcast("mpeg2video", FRAMES), "mpeg2video");
        assertThat(Cli.succeed("denoise", lossy, "-o", file("out.y4m"), "--log", file("log.csv"))
                        .err())
                .contains("3 packets of video; repaired")
                .doesNotContain("needed no cleaning");
        assertThat(Cli.column(file("log.csv"), "lost_packets").indexOf("3")).isEqualTo(12);
        List<Double> shares = Cli.column(file("log.csv"), "repaired_fraction").stream()
                .map(Double::valueOf)
                .toList();
        assertThat(shares.subList(12, 22)).allMatch(share -> share > 0.01 && share < 0.6);
        assertThat(shares.subList(0, 10)).containsOnly(0.0);
        assertThat(Cli.succeed("analyze", lossy, "--json").out()).contains("\"lost_packets\":3");
        assertThat(Cli.succeed("denoise", lossy, "-o", file("off.y4m"), "--no-loss-repair")
                        .err())
                .contains("is damaged")
                .doesNotContain("repaired");
        Cli.run("denoise", lossy, "-o", file("strict.y4m"), "--strict").assertRefused(1, "is damaged");
    }

    @Test
    void theViewOfDefectsShowsWhatWasRepaired() throws IOException {
        Path lossy = withABurst(broadcast("mpeg2video", FRAMES), "mpeg2video");
        Cli.succeed("denoise", lossy, "-o", file("view.y4m"), "--view", "defects", "--log", file("log.csv"));
        double share = Double.parseDouble(
                Cli.column(file("log.csv"), "repaired_fraction").get(12));
        assertThat(share).isGreaterThan(0.01);
        assertThat(HoleMasks.share(Clips.read(file("view.y4m")).get(12).plane(0)))
                .isCloseTo(share, within(0.005));
    }

    private byte[] corrupted(Path clean, String name, Object... options) throws IOException {
        Cli.succeed(Stream.concat(
                        Stream.of("corrupt", clean, "-o", file(name), "--codec", "mpeg2video"), Stream.of(options))
                .toArray());
        return Files.readAllBytes(file(name));
    }

    @Test
    void corruptLosesOrFlagsSeededBursts() throws IOException {
        Path clean = broadcast("mpeg2video", 50);
        byte[] whole = corrupted(clean, "whole.ts", "--lose-packets", "0");
        byte[] lossy = corrupted(clean, "lossy.ts", "--lose-packets", "10%", "--burst", 3);
        assertThat((double) lossy.length / whole.length).isBetween(0.85, 0.95);
        assertThat(corrupted(clean, "again.ts", "--lose-packets", "10%", "--burst", 3))
                .isEqualTo(lossy);
        assertThat(corrupted(clean, "other.ts", "--lose-packets", "10%", "--burst", 3, "--seed", 2))
                .isNotEqualTo(lossy);

        byte[] flagged = corrupted(clean, "flagged.ts", "--flag-packets", "10%");
        assertThat(flagged).hasSameSizeAs(whole);
        assertThat(IntStream.range(0, flagged.length / PACKET)
                        .map(i -> flagged[i * PACKET + 1] < 0 ? 1 : 0)
                        .average()
                        .orElseThrow())
                .isBetween(0.05, 0.15);
        assertThat(decoded(file("lossy.ts"), LossRepair.FROM_BOTH_SIDES)).hasSizeBetween(40, 50);
        assertThat(decoded(file("flagged.ts"), LossRepair.FROM_BOTH_SIDES)).hasSizeBetween(40, 50);

        Cli.run("corrupt", clean, "-o", file("out.mkv"), "--lose-packets", "1%").assertRefused(2, "transport stream");
        Cli.run("corrupt", clean, "-o", file("out.ts"), "--lose-packets", "many")
                .assertRefused(2, "0.2%");
        Cli.run("corrupt", clean, "-o", file("out.ts")).assertRefused(2, "--noise");
    }
}

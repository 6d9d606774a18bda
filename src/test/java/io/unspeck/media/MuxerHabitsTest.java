package io.unspeck.media;

import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.media.read.Grabber;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PixelLayout;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However a transport stream is written, an intact one decodes exactly as in FFmpeg, and a damaged one no worse. */
final class MuxerHabitsTest extends Copying {
    private static final int FRAMES = 26;
    private static final int SEEDS = Integer.getInteger("seeds", 40);
    private static final List<Picture> PICTURES = new Scene(128, 96, PixelLayout.YUV420).frames(FRAMES);

    private record Decoding(List<PlainFfmpeg.Shown> frames, Optional<String> damage) {
        List<Picture> pictures() {
            return frames.stream().map(PlainFfmpeg.Shown::picture).toList();
        }
    }

    private static Fixture recording(String codec) {
        Fixture fixture = codec.equals("libx264")
                ? new Fixture(PICTURES)
                        .sound("mp2", "deu")
                        .codec(
                                codec,
                                "crf=12",
                                "preset=veryfast",
                                "x264-params=slices=2:scenecut=0:b-adapt=0:threads=1")
                : new Fixture(PICTURES).broadcast();
        return fixture.codec(codec, "g=9", "bf=2");
    }

    private static Decoding read(Path file, LossRepair repair) {
        InputOptions options = repairing(repair);
        List<PlainFfmpeg.Shown> frames = new ArrayList<>();
        try (Grabber grabber = new Grabber(Location.of(file), options, true, () -> false, warning -> {});
                VideoFrame frame = new VideoFrame()) {
            long origin = grabber.connection().origin();
            while (grabber.read(frame)) {
                frames.add(new PlainFfmpeg.Shown(
                        origin + Math.round(1e6 * frame.seconds()),
                        frame.picture().copy()));
            }
            return new Decoding(frames, grabber.damage().describe());
        }
    }

    /** Rewrites the stream with a random set of habits. Returns whether its counter still means what the standard says. */
    private static boolean rewrite(TransportStream stream, SplittableRandom random) {
        int counting = random.nextInt(7);
        if (random.nextBoolean()) {
            stream.addEmptyPackets(random);
        }

        stream.recount((last, packet) -> switch (counting) {
            case 0, 1 -> TransportStream.hasPayload(packet) ? last + 1 : last;
            case 2 -> last + 1;
            case 3 -> 0;
            case 4 -> random.nextInt(16);
            case 5 -> TransportStream.startsUnit(packet) ? 0 : TransportStream.hasPayload(packet) ? last + 1 : last;
            // A remultiplexer that now and then skips a number, in the video alone.
            default ->
                !TransportStream.hasPayload(packet)
                        ? last
                        : TransportStream.pid(packet) == TransportStream.VIDEO_PID && random.nextInt(40) == 0
                                ? last + 3
                                : last + 1;
        });
        if (random.nextBoolean()) {
            stream.splitAssociation(random.nextInt(2, 5));
        }
        if (random.nextBoolean()) {
            stream.clearRandomAccessFlags();
        }
        if (random.nextBoolean()) {
            stream.addNullPackets(random);
        }
        return counting < 6;
    }

    @ParameterizedTest
    @ValueSource(strings = {"mpeg2video", "libx264"})
    void anIntactStreamDecodesExactlyAndIsNotCalledDamaged(String codec) throws IOException {
        List<Path> firsts = List.of(
                recording(codec).write(file("steady.ts")),
                recording(codec).times(frame -> 40L * (frame + frame / 6 * 3)).write(file("variable.ts")));
        List<Path> seconds = List.of(
                firsts.get(0),
                recording(codec).times(frame -> 3000 + 40L * frame).write(file("later.ts")));
        for (int seed = 0; seed < SEEDS; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            long habits = random.nextLong();
            TransportStream stream = TransportStream.read(firsts.get(random.nextInt(2)));
            boolean plausible = rewrite(stream, new SplittableRandom(habits));
            if (random.nextBoolean()) {
                TransportStream joined = TransportStream.read(seconds.get(random.nextInt(2)));
                plausible &= rewrite(joined, new SplittableRandom(habits));
                stream.packets().addAll(joined.packets());
            }
            Path input = stream.write(file("in.ts"), random.nextBoolean() ? 188 : 204);
            List<Picture> expected = PlainFfmpeg.decode(input).stream()
                    .map(PlainFfmpeg.Shown::picture)
                    .toList();
            LossRepair repair = List.of(LossRepair.values()).get(seed % 3);
            Decoding reading = read(input, repair);
            assertThat(reading.frames.size()).as("seed " + seed).isEqualTo(expected.size());
            assertThat(Clips.largestDifference(expected, reading.pictures()))
                    .as("seed " + seed)
                    .isZero();
            // Without the repair, no decoder is asked about a counter that skips.
            if (plausible || repair != LossRepair.OFF) {
                assertThat(reading.damage).as("seed " + seed).isEmpty();
            }
        }
    }

    /** A mark for the supposed gap must not become part of the start code, or the parser would split the picture there. */
    @ParameterizedTest
    @ValueSource(strings = {"mpeg2video", "libx264"})
    void aCounterThatSkipsInsideAStartCodeSpoilsNothing(String codec) throws IOException {
        Fixture sliced = codec.equals("libx264")
                ? recording(codec).codec(codec, "x264-params=slices=6:threads=1")
                : recording(codec);
        Path intact = sliced.write(file("intact.ts"));
        List<Picture> expected = PlainFfmpeg.decode(intact).stream()
                .map(PlainFfmpeg.Shown::picture)
                .toList();

        for (int bytesOfTheCode = 1; bytesOfTheCode <= 5; bytesOfTheCode++) {
            TransportStream stream = TransportStream.read(intact);
            List<byte[]> afterTheSkip = stream.splitStartCodes(bytesOfTheCode);
            stream.recount((last, packet) -> afterTheSkip.contains(packet) ? last + 3 : last + 1);
            Decoding reading = read(stream.write(file("in.ts"), 188), LossRepair.FROM_BOTH_SIDES);

            assertThat(afterTheSkip).hasSizeGreaterThan(5);
            assertThat(reading.frames).hasSize(FRAMES);
            assertThat(Clips.largestDifference(expected, reading.pictures())).isZero();
        }
    }

    /** The luma PSNR of what a player shows at the time of each intact picture. */
    private static double score(List<PlainFfmpeg.Shown> truth, List<PlainFfmpeg.Shown> frames) {
        List<Picture> shown = truth.stream()
                .map(wanted -> frames.stream()
                        .filter(frame -> frame.micros() <= wanted.micros() + 2000)
                        .max(Comparator.comparing(PlainFfmpeg.Shown::micros))
                        .orElse(frames.get(0))
                        .picture())
                .toList();
        return Clips.psnr(truth.stream().map(PlainFfmpeg.Shown::picture).toList(), shown);
    }

    @ParameterizedTest
    @ValueSource(strings = {"mpeg2video", "libx264"})
    void aDamagedStreamIsNoWorseAndGainsNoFrames(String codec) throws IOException {
        Path intact = recording(codec).write(file("intact.ts"));
        List<PlainFfmpeg.Shown> truth = PlainFfmpeg.decode(intact);
        for (int seed = 0; seed < SEEDS / 2; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            TransportStream stream = TransportStream.read(intact);
            rewrite(stream, random);
            List<byte[]> exposed = stream.pictures().subList(3, FRAMES - 4).stream()
                    .flatMap(List::stream)
                    .toList();
            int first = random.nextInt(exposed.size() - 6);
            stream.packets().removeAll(exposed.subList(first, first + random.nextInt(1, 6)));
            Path input = stream.write(file("in.ts"), 188);
            List<PlainFfmpeg.Shown> ours = read(input, LossRepair.FROM_BOTH_SIDES).frames;
            assertThat(ours).as("seed " + seed).hasSizeLessThanOrEqualTo(FRAMES);
            double theirs =
                    Math.min(score(truth, PlainFfmpeg.decode(input, 1)), score(truth, PlainFfmpeg.decode(input, 0)));
            assertThat(score(truth, ours)).as("seed " + seed).isGreaterThanOrEqualTo(theirs - 0.3);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"mpeg2video", "libx264"})
    void aLostKeyFrameLeavesTheLaterGroupsExactAndOnTime(String codec) throws IOException {
        Path intact = recording(codec).write(file("intact.ts"));
        TransportStream stream = TransportStream.read(intact);
        stream.packets()
                .remove(stream.pictures().get(codec.equals("libx264") ? 9 : 7).get(0));
        List<PlainFfmpeg.Shown> truth = PlainFfmpeg.decode(intact);
        for (LossRepair repair : List.of(LossRepair.FROM_THE_PAST, LossRepair.FROM_BOTH_SIDES)) {
            List<PlainFfmpeg.Shown> ours = read(stream.write(file("in.ts"), 188), repair).frames;
            assertThat(ours).hasSize(FRAMES);
            assertThat(score(truth.subList(18, FRAMES), ours)).isEqualTo(score(truth, truth));
        }
    }

    @Test
    void aLossInAVariableRateStreamFillsNoPause() throws IOException {
        TransportStream stream = TransportStream.read(recording("libx264")
                .codec("libx264", "bf=0")
                .times(frame -> 40L * (frame + frame / 6 * 4))
                .write(file("intact.ts")));
        stream.packets().remove(stream.pictures().get(4).get(1));
        Decoding reading = read(stream.write(file("in.ts"), 188), LossRepair.FROM_BOTH_SIDES);
        assertThat(reading.damage).isPresent();
        assertThat(reading.frames).hasSize(FRAMES);
    }
}

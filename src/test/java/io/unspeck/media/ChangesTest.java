package io.unspeck.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_MPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_BT470BG;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_SPC_BT709;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;

import io.unspeck.picture.Picture;
import io.unspeck.support.Clips;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A recording may change its streams and its look on the way. */
final class ChangesTest extends Copying {
    /** Longer than any probe. */
    private static final int LONG = 200;

    private static Fixture later(int frames) {
        return Fixture.small(frames).times(frame -> 40L * (LONG + frame));
    }

    @ParameterizedTest
    @CsvSource({"mpeg2video, 512", "libx264, 256", "libx264, 512"})
    void everyPictureSurvivesANewPidOrCodec(String codec, int pid) throws IOException {
        Fixture first = Fixture.small(LONG).codec("mpeg2video", "bf=2");
        List<Picture> expected = new ArrayList<>(Clips.read(first.write(file("first.ts"))));
        copy(first.writeBefore(later(10).codec(codec).pids(pid), file("in.ts")), "out.mkv", "--lossless");
        expected.addAll(Clips.read(file("second.ts")));

        assertThat(Clips.largestDifference(expected, Clips.read(file("out.mkv"))))
                .isZero();
        List<Long> times = Probed.of(file("out.mkv")).video().millis();
        assertThat(times.get(LONG + 9) - times.get(0)).isCloseTo(40L * (LONG + 9), within(80L));
    }

    @ParameterizedTest
    @CsvSource({"mp2, 513, mp2", "ac3_fixed, 257, flac", "ac3_fixed, 513, flac"})
    void soundGoesOnInItsTrackAfterANewPidOrCodec(String codec, int pid, String written) throws IOException {
        Fixture second = later(50).codec("mpeg2video").sound(codec, "deu").pids(256, pid);
        copy(Fixture.small(LONG).broadcast().writeBefore(second, file("in.ts")), "out.mkv", "--lossless");

        assertThat(Probed.of(file("out.mkv")).sound()).singleElement().satisfies(track -> {
            assertThat(track.codec()).isEqualTo(written);
            assertThat(Collections.max(track.millis())).isCloseTo(40L * (LONG + 50), within(150L));
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"in.ts", "in.mpg"})
    void soundThatStartsLateIsKept(String name) {
        Path input = Fixture.small(500).broadcast().soundStartsAfter(12_000).write(file(name));
        copy(input, "out.mkv", "--lossless");
        List<Long> times = Probed.of(file("out.mkv")).sound().get(0).millis();
        assertThat(times.get(0)).isCloseTo(12_000L, within(100L));
        assertThat(times).hasSizeGreaterThan(330);
    }

    @Test
    void soundThatAStreamAddsIsNamedOrFailsAStrictJob() throws IOException {
        Path input = Fixture.small(LONG)
                .codec("mpeg2video")
                .writeBefore(later(25).broadcast().pids(512, 513), file("in.ts"));
        serve(input, true, address -> {
            assertThat(copy(address, "out.mkv"))
                    .containsPattern("audio, mp2, deu\\) begins at [78]\\.\\d\\d s and is left out");
            tryCopy(address, "strict.mkv", "--strict").assertRefused(1, "is left out");
        });
    }

    @Test
    void minutesOfSoundBeforeTheFirstPictureAreKept() {
        Path input = Fixture.small(2)
                .times(frame -> 110_000 + 40L * frame)
                .sound("mp2", "eng")
                .soundStartsAfter(-110_000)
                .write(file("in.mkv"));
        copy(input, "out.mkv");
        assertThat(Probed.of(input).sound().get(0).millis()).hasSizeGreaterThan(4096);
        assertThat(Probed.of(file("out.mkv")).sound().get(0).digest())
                .isEqualTo(Probed.of(input).sound().get(0).digest());
    }

    private static Fixture interlaced(Fixture fixture, int order) {
        return fixture.codec("libx264", "flags=+ildct")
                .eachFrame(frame -> frame.flags(AVFrame.AV_FRAME_FLAG_INTERLACED | order));
    }

    @Test
    void aNewLookIsFollowedOrConvertedOrNamed() throws IOException {
        Fixture first = interlaced(Fixture.small(6), AVFrame.AV_FRAME_FLAG_TOP_FIELD_FIRST)
                .encoder(encoder -> encoder.color_range(AVCOL_RANGE_MPEG)
                        .colorspace(AVCOL_SPC_BT470BG)
                        .sample_aspect_ratio(av_make_q(1, 1)));
        Fixture second = interlaced(Fixture.small(6), 0)
                .times(frame -> 240 + 40L * frame)
                .encoder(encoder -> encoder.color_range(AVCOL_RANGE_JPEG)
                        .colorspace(AVCOL_SPC_BT709)
                        .sample_aspect_ratio(av_make_q(4, 3)));
        Path input = first.writeBefore(second, file("in.ts"));
        Function<AVFrame, List<Integer>> look = frame -> List.of(
                frame.color_range(),
                frame.colorspace(),
                frame.sample_aspect_ratio().num(),
                frame.flags() & AVFrame.AV_FRAME_FLAG_TOP_FIELD_FIRST);

        copy(input, "out.ts");
        assertThat(ofEachFrame(file("out.ts"), look))
                .isEqualTo(ofEachFrame(input, look))
                .contains(List.of(AVCOL_RANGE_JPEG, AVCOL_SPC_BT709, 4, 0));
        assertThat(copy(input, "out.mkv", "--codec", "ffv1"))
                .contains(
                        "the aspect ratio changes to 2.00:1 at 0.2",
                        "bottom field first at 0.2",
                        "full-range bt709 at 0.2");
        copy(input, "before%d.png");
        copy(file("out.mkv"), "after%d.png");
        assertThat(colourError(Clips.read(file("before12.png")), Clips.read(file("after12.png"))))
                .isLessThan(1.5);
    }
}

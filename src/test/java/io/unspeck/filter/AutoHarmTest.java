package io.unspeck.filter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.kernel.Kernels;
import io.unspeck.picture.Picture;
import io.unspeck.picture.Plane;
import io.unspeck.support.Clips;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What looks like noise, and is not, comes through: untouched in a clean clip, and recognisable in a noisy one. */
final class AutoHarmTest {
    private static final int FRAMES = 12;
    private static final List<Picture> SCENE = Clips.scene(FRAMES);
    private static final int NOTHING = -1;

    /** Draws over the scene: a grey level, or {@link #NOTHING}. */
    private interface Overlay {
        int at(int x, int y, int t);
    }

    /**
     * @param background only the overlay's pixels above this level are the subject
     * @param tolerance the mean error that leaves it plain to see; losing it would give 100 or more
     */
    private record Subject(String name, Overlay overlay, int background, double tolerance) {
        Subject(String name, Overlay overlay, double tolerance) {
            this(name, overlay, NOTHING, tolerance);
        }

        @Override
        public String toString() {
            return name;
        }

        List<Picture> clip() {
            return IntStream.range(0, FRAMES)
                    .mapToObj(t -> Clips.drawn(
                            320,
                            192,
                            8,
                            (x, y) -> overlay.at(x, y, t) == NOTHING
                                    ? SCENE.get(t).plane(0).get(x, y)
                                    : overlay.at(x, y, t)))
                    .toList();
        }

        /** Over the subject's pixels, from the frame on by which the filter has seen that they last. */
        double meanError(List<Picture> result) {
            return IntStream.range(FRAMES / 2, FRAMES)
                    .flatMap(t -> IntStream.range(0, 320 * 192)
                            .filter(i -> overlay.at(i % 320, i / 320, t) > background)
                            .map(i -> Math.abs(
                                    result.get(t).plane(0).get(i % 320, i / 320) - overlay.at(i % 320, i / 320, t))))
                    .average()
                    .orElseThrow();
        }
    }

    private static boolean isStar(int x, int y) {
        return new SplittableRandom(x * 1000L + y).nextInt(400) == 0;
    }

    /** Strokes one pixel wide, in cells like letters. */
    private static boolean isLetter(int x, int y) {
        int shape = new SplittableRandom(x / 8).nextInt(32);
        return y >= 150
                && y < 159
                && x % 8 < 6
                && (((shape & 1) > 0 && x % 8 == 0)
                        || ((shape & 2) > 0 && x % 8 == 5)
                        || ((shape & 4) > 0 && y == 150)
                        || ((shape & 8) > 0 && y == 154)
                        || ((shape & 16) > 0 && x % 8 == y - 152));
    }

    static List<Subject> subjects() {
        return List.of(
                new Subject(
                        "a small fast ball",
                        (x, y, t) -> Math.hypot(x - 15 - 26 * t, y - 40 - 3 * t) < 3.5 ? 230 : NOTHING,
                        12),
                new Subject("stars", (x, y, t) -> isStar(x, y) ? 225 : 20 + y / 16, 100, 30),
                new Subject("subtitles", (x, y, t) -> isLetter(x, y) ? 235 : NOTHING, 9),
                new Subject("thin lines", (x, y, t) -> y == 30 || x == 200 || x == y + 20 ? 20 : NOTHING, 6),
                new Subject("moving thin lines", (x, y, t) -> y == 20 + t || x == 250 - 2 * t ? 20 : NOTHING, 25),
                new Subject("black bars", (x, y, t) -> y < 24 || y >= 168 ? 0 : NOTHING, 4),
                new Subject(
                        "a clipped highlight", (x, y, t) -> Math.hypot(x - 100 - t, y - 60) < 25 ? 255 : NOTHING, 4),
                new Subject(
                        "a flash",
                        (x, y, t) ->
                                t == 8 ? Math.min(250, SCENE.get(t).plane(0).get(x, y) + 90) : NOTHING,
                        5));
    }

    static Stream<Arguments> subjectsInNoise() {
        return subjects().stream()
                .flatMap(subject -> Stream.of("salt-pepper:5%", "random:10%", "gaussian:8", "streaks:1%")
                        .map(noise -> Arguments.of(subject, noise)));
    }

    @ParameterizedTest
    @MethodSource("subjects")
    void aCleanClipIsNotChanged(Subject subject) {
        for (Preset preset : Preset.values()) {
            assertThat(Clips.largestDifference(
                            subject.clip(),
                            Clips.cleaned(subject.clip(), Settings.defaults().with(preset))))
                    .as(preset.toString())
                    .isZero();
        }
    }

    /** The longer jumps are beyond the search for motion. */
    @ParameterizedTest
    @ValueSource(ints = {37, 53, 101})
    void printThatJumpsIsNotChanged(int jump) {
        List<Picture> clip = page(jump);
        for (Preset preset : Preset.values()) {
            assertThat(Clips.largestDifference(
                            clip, Clips.cleaned(clip, Settings.defaults().with(preset))))
                    .as(preset.toString())
                    .isZero();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {61, 77})
    void compressedPrintThatJumpsIsNotTakenForGrain(int jump) {
        List<Picture> clip = Clips.damaged(page(jump), "h264:20");
        assertThat(Clips.filter(clip, Settings.defaults(), Kernels.best(), 2).noise())
                .allSatisfy(noise -> assertThat(noise.sigma()).isLessThan(10));
    }

    private static List<Picture> page(int jump) {
        Overlay print = (x, y, t) -> isLetter(x + 8 * ((y + jump * t) / 14), 148 + (y + jump * t) % 14) ? 16 : 235;
        return new Subject("page", print, 0).clip();
    }

    @Test
    void panningStarsAreNotChanged() {
        List<Picture> clip = new Subject("stars", (x, y, t) -> isStar(x + 3 * t, y + t) ? 225 : 20, 0).clip();
        assertThat(Clips.largestDifference(clip, Clips.cleaned(clip))).isZero();
    }

    @ParameterizedTest
    @MethodSource("subjectsInNoise")
    void itSurvivesTheCleaning(Subject subject, String noise) {
        List<Picture> noisy = Clips.damaged(subject.clip(), noise);
        for (Preset preset : Preset.values()) {
            assertThat(subject.meanError(
                            Clips.cleaned(noisy, Settings.defaults().with(preset))))
                    .as(preset.toString())
                    .isLessThan(subject.tolerance);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"salt-pepper:60%", "random:20%", "gaussian:15"})
    void noGhostCrossesACut(String noise) {
        List<Picture> clip = new Subject("cut", (x, y, t) -> t >= 6 ? 110 : NOTHING, 0).clip();
        for (Preset preset : Preset.values()) {
            Plane after = Clips.cleaned(
                            Clips.damaged(clip, noise), Settings.defaults().with(preset))
                    .get(6)
                    .plane(0);
            assertThat(Math.abs(shareOf(clip.get(5).plane(0), clip.get(6).plane(0), after)))
                    .as(preset.toString())
                    .isLessThan(0.02);
        }
    }

    /** At a cut, {@code live} has only a frame of another shot to compare with, beside which every dash is new. */
    @Test
    void theDashesOfANewShotAreNotChanged() {
        Overlay newShot = (x, y, t) -> (x + y / 3) % 47 < 12 && y % 19 == 0
                ? 235
                : SCENE.get(t).plane(0).get(319 - x, y);
        List<Picture> clip = new Subject("cut", (x, y, t) -> t >= 6 ? newShot.at(x, y, t) : NOTHING, 0).clip();
        for (Preset preset : Preset.values()) {
            assertThat(Clips.largestDifference(
                            clip, Clips.cleaned(clip, Settings.defaults().with(preset))))
                    .as(preset.toString())
                    .isZero();
        }
    }

    @Test
    void aFadeLeavesNoTrail() {
        List<Picture> clip =
                new Subject("fade", (x, y, t) -> 30 + SCENE.get(t).plane(0).get(x, y) * (FRAMES - t) / 15, 0).clip();
        for (Preset preset : Preset.values()) {
            Plane result = Clips.cleaned(
                            Clips.damaged(clip, "gaussian:10"),
                            Settings.defaults().with(preset))
                    .get(9)
                    .plane(0);
            assertThat(Clips.differences(clip.get(9).plane(0), result).average().orElseThrow())
                    .as(preset.toString())
                    .isCloseTo(0, within(1.2));
        }
    }

    /** How much of the old picture's pattern is in the result's error, by least squares. */
    private static double shareOf(Plane old, Plane truth, Plane result) {
        int[] pattern = Clips.differences(truth, old).toArray();
        int[] error = Clips.differences(truth, result).toArray();
        return IntStream.range(0, error.length)
                        .mapToDouble(i -> (double) error[i] * pattern[i])
                        .sum()
                / IntStream.of(pattern).mapToDouble(d -> (double) d * d).sum();
    }
}

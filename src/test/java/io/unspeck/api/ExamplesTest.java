package io.unspeck.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.Preset;
import io.unspeck.api.model.Settings;
import io.unspeck.api.model.Summary;
import io.unspeck.lab.Installation;
import io.unspeck.media.Fixture;
import io.unspeck.picture.Picture;
import io.unspeck.support.Clips;
import java.io.IOException;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.bytedeco.javacv.Frame;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples of docs/library.md, and the promises around them. */
final class ExamplesTest {
    private static final List<Picture> CLEAN = Clips.scene(6);
    private static final List<Picture> NOISY = Clips.damaged(CLEAN, "random:10%");

    @TempDir
    Path folder;

    private static Summary cleanAFile(Path tape, Path clean, List<Double> densities) {
        // example
        Summary summary = Job.from(tape)
                .to(clean)
                .settings(Settings.defaults().with(Preset.BEST).with(Parameter.GRAIN, 0))
                .listener(report -> densities.add(report.noise().get(0).impulseDensity()))
                .run();
        // end
        return summary;
    }

    private static void cleanArrays(List<byte[]> pictures, int width, int height, Consumer<PlanarImage> sink) {
        // example
        try (Denoiser denoiser = new Denoiser(Settings.defaults())) {
            for (byte[] luma : pictures) {
                denoiser.push(PlanarImage.of(PlanarImage.Layout.GREY, width, height, luma));
                denoiser.pull().ifPresent(sink);
            }
            denoiser.flush().forEach(sink);
        }
        // end
    }

    private static void cleanFrames(Supplier<Frame> grabber, Consumer<Frame> recorder) {
        // example
        try (FrameDenoiser denoiser = new FrameDenoiser(Settings.defaults())) {
            Frame frame;
            do {
                frame = grabber.get();
                if (frame == null) {
                    denoiser.flush();
                } else {
                    denoiser.push(frame);
                }
                for (Frame clean = denoiser.pull(); clean != null; clean = denoiser.pull()) {
                    recorder.accept(clean);
                }
            } while (frame != null);
        }
        // end
    }

    @Test
    void theManualShowsTheseExamples() throws IOException {
        String source = Files.readString(Installation.home().resolve("src/test/java/io/unspeck/api/ExamplesTest.java"));
        List<String> examples = Pattern.compile("(?s)// example\\n(.*?) *// end")
                .matcher(source)
                .results()
                .map(match -> match.group(1).replaceAll("(?m)^ {8}", ""))
                .toList();
        assertThat(examples).hasSize(3);
        assertThat(Files.readString(Installation.home().resolve("docs/library.md")))
                .contains(examples);
    }

    @Test
    void aJobCleansAFileAndReportsEachFrame() {
        List<Double> densities = new ArrayList<>();
        assertThat(cleanAFile(new Fixture(NOISY).write(folder.resolve("in.mkv")), folder.resolve("out.y4m"), densities)
                        .frames())
                .isEqualTo(6);
        assertThat(densities).hasSize(6).allMatch(density -> Math.abs(density - 0.1) < 0.02);
        assertThat(Clips.psnr(CLEAN, Clips.read(folder.resolve("out.y4m")))).isGreaterThan(35);
    }

    @Test
    void aCancelledJobKeepsWhatIsDone() {
        Job job = Job.from(Fixture.small(200).write(folder.resolve("in.mkv"))).to(folder.resolve("out.mkv"));
        Summary summary = job.listener(report -> job.cancel()).run();
        assertThat(summary.cancelled()).isTrue();
        assertThat(Clips.read(folder.resolve("out.partial.mkv")))
                .hasSize((int) summary.frames())
                .hasSizeLessThan(200);
    }

    @Test
    void arraysComeOutAsAJobWouldCleanThem() {
        List<byte[]> cleaned = new ArrayList<>();
        cleanArrays(
                NOISY.stream().map(picture -> picture.plane(0).bytes()).toList(),
                320,
                192,
                image -> cleaned.add(image.bytes(0)));
        assertThat(Arrays.deepEquals(
                        cleaned.toArray(),
                        Clips.cleaned(NOISY).stream()
                                .map(picture -> picture.plane(0).bytes())
                                .toArray()))
                .isTrue();
        assertThatThrownBy(() -> PlanarImage.of(PlanarImage.Layout.YUV420, 3, 3, new byte[9], new byte[4], new byte[1]))
                .hasMessageContaining("must have 4 samples");
    }

    @Test
    void framesKeepTheirOrderWithTheSoundBetweenThem() {
        List<Long> times = new ArrayList<>();
        List<Picture> greens = new ArrayList<>();
        try (Frame picture = new Frame(320, 192, Frame.DEPTH_UBYTE, 3);
                Frame sound = new Frame()) {
            sound.samples = new Buffer[] {ShortBuffer.allocate(10)};
            AtomicInteger next = new AtomicInteger();
            cleanFrames(
                    () -> next.get() == 12 ? null : fill(next.get() % 2 == 0 ? picture : sound, next.getAndIncrement()),
                    frame -> {
                        times.add(frame.timestamp);
                        if (frame.image != null) {
                            greens.add(Clips.drawn(
                                    320,
                                    192,
                                    8,
                                    (x, y) -> ((ByteBuffer) frame.image[0]).get(y * frame.imageStride + 3 * x + 1)
                                            & 0xFF));
                        }
                    });
        }
        assertThat(times).isEqualTo(LongStream.range(0, 12).boxed().toList());
        assertThat(Clips.psnr(CLEAN, greens)).isGreaterThan(35);
    }

    /** As a grabber does, it uses the same frame again. */
    private static Frame fill(Frame frame, int number) {
        frame.timestamp = number;
        for (int i = 0; frame.image != null && i < 320 * 192; i++) {
            // A new frame's memory is not cleared, so red and blue are set too.
            byte[] pixel = {0, NOISY.get(number / 2).plane(0).bytes()[i], 0};
            ((ByteBuffer) frame.image[0]).put(i / 320 * frame.imageStride + i % 320 * 3, pixel);
        }
        return frame;
    }
}

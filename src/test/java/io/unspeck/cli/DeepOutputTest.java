package io.unspeck.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.Picture;
import io.unspeck.support.Clips;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** 8-bit input to an output with more bits. */
final class DeepOutputTest {
    private static final int WIDTH = 256;
    private static final int HEIGHT = 64;

    @TempDir
    Path folder;

    private static double ramp(int x) {
        return 40 + x / 32.0;
    }

    private Path grainyRamp(String range) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.writeBytes(("YUV4MPEG2 W" + WIDTH + " H" + HEIGHT + " F25:1 Ip C420jpeg XCOLORRANGE=" + range + "\n")
                .getBytes(US_ASCII));
        for (int t = 0; t < 10; t++) {
            bytes.writeBytes("FRAME\n".getBytes(US_ASCII));
            for (int i = 0; i < WIDTH * HEIGHT * 3 / 2; i++) {
                bytes.write(i < WIDTH * HEIGHT ? (int) Math.round(ramp(i % WIDTH) + 2 * random.nextGaussian()) : 128);
            }
        }
        return Files.write(folder.resolve("in.y4m"), bytes.toByteArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"yuv420p10le", "yuv420p16le"})
    void aRampHasNoBands(String pixelFormat) throws IOException {
        Path output = folder.resolve("out.mkv");
        Cli.succeed("denoise", grainyRamp("LIMITED"), "-o", output, "--lossless", "--pix-fmt", pixelFormat);

        FloatPlane luma = FloatPlane.of(Clips.read(output).get(7).plane(0));
        double squares = 0;
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            squares += Math.pow(luma.values()[i] - ramp(i % WIDTH), 2);
        }
        // Rounding to 8 bits would leave 0.29 levels by itself.
        assertThat(Math.sqrt(squares / (WIDTH * HEIGHT))).isLessThan(0.22);
    }

    @ParameterizedTest
    @CsvSource({"LIMITED, 1020", "FULL, 1023"})
    void untouchedSamplesAreScaledExactly(String range, double highest) throws IOException {
        Path input = grainyRamp(range);
        Path output = folder.resolve("out.mkv");
        Cli.succeed("denoise", input, "-o", output, "--lossless", "--pix-fmt", "yuv420p10le", "--strength", 0);

        List<Picture> before = Clips.read(input);
        List<Picture> after = Clips.read(output);
        for (int x = 0; x < WIDTH; x++) {
            assertThat(after.get(3).plane(0).get(x, 9))
                    .isEqualTo(Math.round(before.get(3).plane(0).get(x, 9) * highest / 255));
        }
        assertThat(after.get(3).plane(1).get(5, 5)).isEqualTo(512);
    }
}

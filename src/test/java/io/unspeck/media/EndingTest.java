package io.unspeck.media;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.bytedeco.ffmpeg.global.avutil.av_opt_set;

import io.unspeck.support.Clips;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The end of an input is found once, and judged by its pictures. */
final class EndingTest extends Copying {
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFileOverHttpIsReadOnce(boolean withLength) throws IOException {
        Path input = Fixture.small(10).broadcast().write(file("in.ts"));
        assertThat(serve(input, withLength, address -> copy(address, "out.mkv", "--strict")))
                .isOne();
        assertThat(Clips.read(file("out.mkv"))).hasSize(10);
    }

    @Test
    void aTrackThatOutlastsThePicturesHidesNoTruncation() throws IOException {
        byte[] bytes = Files.readAllBytes(Fixture.small(50)
                .codec("mpeg4", "g=1")
                .container(file -> {
                    file.metadata(Fixture.tag("timecode", "01:00:00:00"));
                    // Room for the index at the front, where a cut does not take it.
                    av_opt_set(file.priv_data(), "moov_size", "4000", 0);
                })
                .write(file("whole.mov")));
        copy(Files.write(file("in.mov"), bytes), "out.mkv", "--strict");
        assertThat(copy(Files.write(file("cut.mov"), Arrays.copyOf(bytes, bytes.length / 2)), "out.mkv"))
                .contains("truncated");
    }

    @Test
    void aPlaceholderLengthIsNoTruncation() throws IOException {
        ByteBuffer avi = ByteBuffer.wrap(Files.readAllBytes(Fixture.small(10).write(file("whole.avi"))))
                .order(ByteOrder.LITTLE_ENDIAN);
        int length = new String(avi.array(), ISO_8859_1).indexOf("strh") + 40;
        assertThat(avi.getInt(length)).isEqualTo(10);
        copy(Files.write(file("piped.avi"), avi.putInt(length, 1 << 30).array()), "out.mkv", "--strict");
        tryCopy(Files.write(file("cut.avi"), avi.putInt(length, 100).array()), "out.mkv", "--strict")
                .assertRefused(1, "ends early");
    }
}

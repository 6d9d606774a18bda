package io.unspeck.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_YUV420P;

import io.unspeck.api.model.Settings;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ShortBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.javacv.Frame;
import org.junit.jupiter.api.Test;

final class FrameDenoiserTest {
    @Test
    void soundKeepsFlowingInItsOrderWhileThePictureStalls() {
        List<Long> heard = new ArrayList<>();
        int pictures = 0;
        try (FrameDenoiser denoiser = new FrameDenoiser(Settings.defaults());
                Frame picture = new Frame(64, 48, Frame.DEPTH_UBYTE, 3);
                Frame sound = new Frame()) {
            sound.samples = new Buffer[] {ShortBuffer.allocate(10)};
            denoiser.push(picture);
            for (sound.timestamp = 0; sound.timestamp < 1000; sound.timestamp++) {
                denoiser.push(sound);
                for (Frame out = denoiser.pull(); out != null; out = denoiser.pull()) {
                    heard.add(out.timestamp);
                }
                assertThat(sound.timestamp - heard.size())
                        .as("frames held back")
                        .isLessThan(100);
            }
            denoiser.flush();
            for (Frame out = denoiser.pull(); out != null; out = denoiser.pull()) {
                pictures += out.image != null ? 1 : 0;
            }
        }

        assertThat(heard).isEqualTo(LongStream.range(0, 1000).boxed().toList());
        assertThat(pictures).isOne();
    }

    @Test
    void aLayoutThatWouldBeMisreadIsRefusedByName() {
        try (FrameDenoiser denoiser = new FrameDenoiser(Settings.defaults());
                Frame planar = new Frame(64, 48, Frame.DEPTH_UBYTE, 1);
                Frame floats = new Frame(64, 48, Frame.DEPTH_FLOAT, 3);
                Frame grabbed = new Frame();
                AVFrame source = new AVFrame()) {
            planar.image[0] = ByteBuffer.allocate(64 * 48 * 3 / 2);
            grabbed.image = planar.image;
            grabbed.imageChannels = 1;
            grabbed.opaque = source.format(AV_PIX_FMT_YUV420P);

            assertThatThrownBy(() -> denoiser.push(planar)).hasMessageContaining("frame of planar YUV");
            assertThatThrownBy(() -> denoiser.push(floats)).hasMessageContaining("floating-point");
            assertThatThrownBy(() -> denoiser.push(grabbed)).hasMessageContaining("frame of yuv420p");
        }
    }
}

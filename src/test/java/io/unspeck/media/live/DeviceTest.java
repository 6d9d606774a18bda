package io.unspeck.media.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avformat.av_find_input_format;
import static org.bytedeco.ffmpeg.global.avformat.av_read_frame;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_close_input;
import static org.bytedeco.ffmpeg.global.avformat.avformat_open_input;
import static org.bytedeco.ffmpeg.global.avutil.AVCOL_RANGE_JPEG;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EACCES;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.unspeck.cli.Cli;
import io.unspeck.media.FfmpegOptions;
import io.unspeck.media.Fixture;
import io.unspeck.support.Clips;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class DeviceTest {
    @TempDir
    Path folder;

    @Test
    void aRealFfmpegDeviceIsLiveInput() {
        assumeTrue(Devices.areAvailable() || System.getenv("CI") != null, "FFmpeg's device library cannot load here");
        Cli.Outcome outcome = Cli.succeed(
                "denoise",
                "testsrc2=size=160x120:rate=25",
                "--input-format",
                "lavfi",
                "--realtime",
                "--duration",
                "1",
                "-o",
                folder.resolve("out.mkv"));
        assertThat(outcome.err()).contains("--preset live", "160x120");
        assertThat(Clips.read(folder.resolve("out.mkv"))).isNotEmpty();
    }

    @Test
    void linuxListsEachCameraOnce() throws IOException {
        for (String node : List.of("video0 0 Desk", "video1 1 Desk", "video10 0 Door")) {
            List<String> parts = List.of(node.split(" "));
            Files.writeString(
                    Files.createDirectory(folder.resolve(parts.get(0))).resolve("index"), parts.get(1) + "\n");
            Files.writeString(folder.resolve(parts.get(0)).resolve("name"), parts.get(2) + "\n");
        }
        List<Camera> cameras = Cameras.onLinux(folder, Path.of("/dev"));
        assertThat(cameras).extracting(Camera::name).containsExactly("Desk", "Door");
        assertThat(Cameras.find("1", cameras)).isEqualTo(Cameras.find("door", cameras));
        assertThatThrownBy(() -> Cameras.find("roof", cameras))
                .hasMessage("there is no camera roof; there is 0 (Desk), 1 (Door)");
    }

    @Test
    void theOtherDriversListingsAreRead() {
        assertThat(
                        Cameras.parse(
                                Cameras.AVFOUNDATION,
                                "AVFoundation video devices:\n[0] Built-in\n[1] Capture screen 0\nAVFoundation audio devices:\n[0] Microphone\n"))
                .containsExactly(new Camera(0, "Built-in", "avfoundation", "0:none"));
        assertThat(Cameras.parse(
                        Cameras.DSHOW,
                        "\"USB Cam\" (video)\n  Alternative name \"@device_pnp\"\n\"Microphone\" (audio)\n"))
                .containsExactly(new Camera(0, "USB Cam", "dshow", "video=USB Cam"));
        assertThat(Cameras.parse(
                        Cameras.DSHOW,
                        "\"Cam\" (video)\n  Alternative name \"@one\"\n\"Cam\" (video)\n  Alternative name \"@two\"\n"))
                .extracting(Camera::address)
                .containsExactly("video=@one", "video=@two");
    }

    @Test
    void thePreviewGivesNoAddressForAnInputThatDoesNotOpen() {
        Cli.run("preview", folder.resolve("missing.mkv"), "--listen", "127.0.0.1:0")
                .assertRefused(1, "no such file");
    }

    @Test
    void eachRefusalHasItsOwnWords() {
        Camera camera = new Camera(0, "Desk", Cameras.V4L2, "/dev/video0");
        assertThatThrownBy(() -> Cameras.find("0", List.of())).hasMessage("no camera is connected");
        assertThat(camera.refusal(Camera.BUSY)).hasMessageContaining("is busy");
        assertThat(camera.refusal(AVERROR_EACCES())).hasMessageContaining("permission");
    }

    /** OpenCV reads an MJPEG file as it reads a camera. */
    @Test
    void openCvFeedsFfmpeg() {
        Path file = Fixture.small(8)
                .codec("mjpeg", "flags=+qscale", "global_quality=118")
                .encoder(encoder -> encoder.color_range(AVCOL_RANGE_JPEG))
                .write(folder.resolve("camera.avi"));
        AVPacket packet = av_packet_alloc();
        try (OpenCvFeed feed = new OpenCvFeed(new Camera(0, "file", Cameras.V4L2, file.toString()), Map.of());
                FfmpegOptions options = new FfmpegOptions()) {
            AVFormatContext context = avformat_alloc_context().pb(feed.io());
            feed.describe(options);
            assertThat(avformat_open_input(context, "", av_find_input_format("rawvideo"), options.dictionary()))
                    .isZero();
            for (int frame = 0; frame < 3; frame++) {
                assertThat(av_read_frame(context, packet)).isZero();
                assertThat(packet.size()).isEqualTo(3 * 96 * 64);
                assertThat(packet.data().get(0) & 0xFF)
                        .as("the sky's blue over its red")
                        .isGreaterThan((packet.data().get(2) & 0xFF) + 20);
                av_packet_unref(packet);
            }
            avformat_close_input(context);
        }
        av_packet_free(packet);
    }
}

package example;

import io.unspeck.api.FrameDenoiser;
import io.unspeck.api.Job;
import io.unspeck.api.model.Scores;
import io.unspeck.api.model.Settings;
import java.io.IOException;
import java.nio.file.Path;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacv.FFmpegFrameGrabber;
import org.bytedeco.javacv.FFmpegFrameRecorder;
import org.bytedeco.javacv.Frame;

/** Cleans the sample as a file, then as a stream of frames between JavaCV's grabber and recorder. */
public final class CleanSample {
    private CleanSample() {}

    public static void main(String[] args) throws IOException {
        Path noisy = Path.of(args[0], "noisy.mkv");
        String clean = Path.of(args[0], "clean.mkv").toString();
        Scores file =
                Job.from(noisy).to("file.mkv").reference(clean).run().scores().orElseThrow();
        cleanFrames(noisy, "frames.mkv");
        Scores frames = Job.from("frames.mkv").reference(clean).run().scores().orElseThrow();
        System.out.printf(
                "noisy %.1f dB, as a file %.1f dB, as frames %.1f dB%n",
                file.psnrIn(), file.psnrOut(), frames.psnrIn());
        if (file.psnrOut() < file.psnrIn() + 15 || frames.psnrIn() < file.psnrIn() + 8) {
            throw new IllegalStateException("the sample did not come out cleaner");
        }
    }

    private static void cleanFrames(Path input, String output) throws IOException {
        try (FFmpegFrameGrabber grabber = new FFmpegFrameGrabber(input.toFile());
                FrameDenoiser denoiser = new FrameDenoiser(Settings.defaults())) {
            grabber.start();
            try (FFmpegFrameRecorder recorder = new FFmpegFrameRecorder(
                    output, grabber.getImageWidth(), grabber.getImageHeight(), grabber.getAudioChannels())) {
                recorder.setVideoCodecName("ffv1");
                recorder.setPixelFormat(avutil.AV_PIX_FMT_YUV420P);
                recorder.setAudioCodecName("flac");
                recorder.setSampleRate(grabber.getSampleRate());
                recorder.setFrameRate(grabber.getFrameRate());
                recorder.start();
                for (Frame frame = grabber.grab(); frame != null; frame = grabber.grab()) {
                    denoiser.push(frame);
                    recordWhatIsReady(denoiser, recorder);
                }
                denoiser.flush();
                recordWhatIsReady(denoiser, recorder);
            }
        }
    }

    private static void recordWhatIsReady(FrameDenoiser denoiser, FFmpegFrameRecorder recorder) throws IOException {
        for (Frame frame = denoiser.pull(); frame != null; frame = denoiser.pull()) {
            recorder.record(frame);
        }
    }
}

package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avutil.av_get_sample_fmt_name;

import io.unspeck.media.Ffmpeg;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.jspecify.annotations.Nullable;

/** Cuts decoded sound into the frames that an encoder wants, and fills gaps with silence so that it stays in sync. */
final class Resampler implements AutoCloseable {
    private final String input;
    private final FilterChain chain;

    Resampler(AVFrame first, AVRational timeBase, AVCodecContext encoder) {
        input = describe(first);
        chain = new FilterChain(
                "abuffer@in=" + input + ":time_base=" + timeBase.num() + "/" + timeBase.den()
                        + ",aresample=async=1,aformat=f=" + Ffmpeg.text(av_get_sample_fmt_name(encoder.sample_fmt()))
                        + ":r=" + encoder.sample_rate() + ":cl=" + ChannelLayouts.describe(encoder.ch_layout())
                        + (encoder.frame_size() > 0 ? ",asetnsamples=n=" + encoder.frame_size() : "")
                        + ",abuffersink@out",
                "cannot convert the sound");
    }

    private static String describe(AVFrame frame) {
        return "sample_fmt=" + Ffmpeg.text(av_get_sample_fmt_name(frame.format())) + ":sample_rate="
                + frame.sample_rate() + ":channel_layout=" + ChannelLayouts.describe(frame.ch_layout());
    }

    /** Broadcasts switch between stereo and surround in mid-stream. */
    boolean accepts(AVFrame frame) {
        return describe(frame).equals(input);
    }

    /** Takes a frame's samples, or null at the end. Times come out in samples at the encoder's rate. */
    void convert(@Nullable AVFrame frame, Consumer<AVFrame> encoder) {
        chain.filter(frame, encoder);
    }

    @Override
    public void close() {
        chain.close();
    }
}

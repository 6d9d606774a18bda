package io.unspeck.media.write;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.bytedeco.ffmpeg.global.avfilter.av_buffersink_get_frame;
import static org.bytedeco.ffmpeg.global.avfilter.av_buffersrc_add_frame;
import static org.bytedeco.ffmpeg.global.avfilter.avfilter_get_by_name;
import static org.bytedeco.ffmpeg.global.avfilter.avfilter_graph_alloc;
import static org.bytedeco.ffmpeg.global.avfilter.avfilter_graph_config;
import static org.bytedeco.ffmpeg.global.avfilter.avfilter_graph_create_filter;
import static org.bytedeco.ffmpeg.global.avfilter.avfilter_graph_free;
import static org.bytedeco.ffmpeg.global.avfilter.avfilter_link;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_describe;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;
import static org.bytedeco.ffmpeg.global.avutil.av_get_sample_fmt_name;

import io.unspeck.media.Ffmpeg;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avfilter.AVFilterContext;
import org.bytedeco.ffmpeg.avfilter.AVFilterGraph;
import org.bytedeco.ffmpeg.avutil.AVChannelLayout;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.jspecify.annotations.Nullable;

/** Cuts decoded sound into the frames that an encoder wants, and fills gaps with silence so that it stays in sync. */
final class Resampler implements AutoCloseable {
    private static final String ACTION = "cannot convert the sound";

    private final AVFilterGraph graph = Ffmpeg.allocated(avfilter_graph_alloc());
    private final AVFrame converted = Ffmpeg.allocated(av_frame_alloc());
    private final String input;
    private final AVFilterContext source;
    private final AVFilterContext sink;

    Resampler(AVFrame first, AVRational timeBase, AVCodecContext encoder) {
        input = describe(first);
        try {
            source = add(null, "abuffer", input + ":time_base=" + timeBase.num() + "/" + timeBase.den());
            AVFilterContext last = add(source, "aresample", "async=1");
            last = add(
                    last,
                    "aformat",
                    "f=" + Ffmpeg.text(av_get_sample_fmt_name(encoder.sample_fmt())) + ":r=" + encoder.sample_rate()
                            + ":cl=" + describe(encoder.ch_layout()));
            if (encoder.frame_size() > 0) {
                last = add(last, "asetnsamples", "n=" + encoder.frame_size());
            }
            sink = add(last, "abuffersink", "");
            Ffmpeg.check(avfilter_graph_config(graph, null), ACTION);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private AVFilterContext add(@Nullable AVFilterContext previous, String name, String arguments) {
        AVFilterContext filter = new AVFilterContext(null);
        Ffmpeg.check(
                avfilter_graph_create_filter(filter, avfilter_get_by_name(name), name, arguments, null, graph), ACTION);
        if (previous != null) {
            Ffmpeg.check(avfilter_link(previous, 0, filter, 0), ACTION);
        }
        return filter;
    }

    private static String describe(AVFrame frame) {
        return "sample_fmt=" + Ffmpeg.text(av_get_sample_fmt_name(frame.format())) + ":sample_rate="
                + frame.sample_rate() + ":channel_layout=" + describe(frame.ch_layout());
    }

    private static String describe(AVChannelLayout layout) {
        byte[] text = new byte[512];
        av_channel_layout_describe(layout, text, text.length);
        return new String(text, US_ASCII).trim();
    }

    /** Broadcasts switch between stereo and surround in mid-stream. */
    boolean accepts(AVFrame frame) {
        return describe(frame).equals(input);
    }

    /** Takes a frame's samples, or null at the end. Times come out in samples at the encoder's rate. */
    void convert(@Nullable AVFrame frame, Consumer<AVFrame> encoder) {
        Ffmpeg.check(av_buffersrc_add_frame(source, frame), ACTION);
        int code;
        while ((code = av_buffersink_get_frame(sink, converted)) >= 0) {
            encoder.accept(converted);
            av_frame_unref(converted);
        }
        if (code != Ffmpeg.TRY_AGAIN && code != AVERROR_EOF) {
            Ffmpeg.check(code, ACTION);
        }
    }

    @Override
    public void close() {
        avfilter_graph_free(graph);
        av_frame_free(converted);
    }
}

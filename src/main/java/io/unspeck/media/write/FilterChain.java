package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avfilter.av_buffersink_get_frame;
import static org.bytedeco.ffmpeg.global.avfilter.av_buffersrc_write_frame;
import static org.bytedeco.ffmpeg.global.avfilter.avfilter_graph_alloc;
import static org.bytedeco.ffmpeg.global.avfilter.avfilter_graph_config;
import static org.bytedeco.ffmpeg.global.avfilter.avfilter_graph_free;
import static org.bytedeco.ffmpeg.global.avfilter.avfilter_graph_parse2;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;

import io.unspeck.media.Ffmpeg;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avfilter.AVFilterContext;
import org.bytedeco.ffmpeg.avfilter.AVFilterGraph;
import org.bytedeco.ffmpeg.avfilter.AVFilterInOut;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/** Owns a graph of FFmpeg's filters with one input and one output. */
final class FilterChain implements AutoCloseable {
    private final AVFilterGraph graph = Ffmpeg.allocated(avfilter_graph_alloc());
    private final AVFrame filtered = Ffmpeg.allocated(av_frame_alloc());
    private final String action;
    private final AVFilterContext source;
    private final AVFilterContext sink;

    /**
     * @param description in FFmpeg's syntax, with a buffer named "in" and a sink named "out"; it holds no user's text
     * @param action what fails if it does
     */
    FilterChain(String description, String action) {
        this.action = action;
        try (AVFilterInOut open = new AVFilterInOut(null)) {
            Ffmpeg.check(avfilter_graph_parse2(graph.nb_threads(1), description, open, open), action);
            Ffmpeg.check(avfilter_graph_config(graph, null), action);
            source = named("@in");
            sink = named("@out");
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private AVFilterContext named(String ending) {
        return IntStream.range(0, graph.nb_filters())
                .mapToObj(graph::filters)
                .filter(filter -> Ffmpeg.text(filter.name()).endsWith(ending))
                .findFirst()
                .orElseThrow();
    }

    /** Takes a frame, or null at the end, and passes on every frame that is ready. */
    void filter(@Nullable AVFrame frame, Consumer<AVFrame> next) {
        Ffmpeg.check(av_buffersrc_write_frame(source, frame), action);
        int code;
        while ((code = av_buffersink_get_frame(sink, filtered)) >= 0) {
            next.accept(filtered);
            av_frame_unref(filtered);
        }
        if (code != Ffmpeg.TRY_AGAIN && code != AVERROR_EOF) {
            Ffmpeg.check(code, action);
        }
    }

    @Override
    public void close() {
        avfilter_graph_free(graph);
        av_frame_free(filtered);
    }
}

package io.unspeck.media;

import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_packet;
import static org.bytedeco.ffmpeg.global.avformat.av_read_frame;
import static org.bytedeco.ffmpeg.global.avformat.avformat_close_input;
import static org.bytedeco.ffmpeg.global.avformat.avformat_find_stream_info;
import static org.bytedeco.ffmpeg.global.avformat.avformat_open_input;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_rescale_q;

import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.javacpp.PointerPointer;

/** Decodes a file with FFmpeg's demuxer and decoder and nothing of the product in between, as an oracle. */
final class PlainFfmpeg {
    private PlainFfmpeg() {}

    /** @param micros the time that the stream gives the picture */
    record Shown(long micros, Picture picture) {}

    static List<Shown> decode(Path file) {
        return decode(file, 1);
    }

    /** @param threads 0 for FFmpeg's own choice; how it conceals damage depends on the number */
    static List<Shown> decode(Path file, int threads) {
        Ffmpeg.loadAndClearError();
        AVFormatContext input = new AVFormatContext(null);
        Ffmpeg.check(avformat_open_input(input, file.toString(), null, null), "cannot open " + file);
        avformat_find_stream_info(input, (PointerPointer<?>) null);
        AVStream video = input.streams(0);
        AVCodecContext decoder = Codecs.openDecoder(video, context -> context.thread_count(threads));
        AVPacket packet = av_packet_alloc();
        AVFrame frame = av_frame_alloc();
        List<Shown> shown = new ArrayList<>();
        try (SampleCopier copier = new SampleCopier()) {
            for (boolean more = true; more; av_packet_unref(packet)) {
                more = av_read_frame(input, packet) >= 0;
                if (!more || packet.stream_index() == 0) {
                    avcodec_send_packet(decoder, more ? packet : null);
                }
                while (avcodec_receive_frame(decoder, frame) == 0) {
                    Picture picture = new Picture(new PictureFormat(
                            frame.width(),
                            frame.height(),
                            PixelFormats.layoutOf(frame.format()).orElseThrow()));
                    copier.read(frame, picture);
                    shown.add(new Shown(
                            av_rescale_q(frame.best_effort_timestamp(), video.time_base(), Ffmpeg.MICROSECONDS),
                            picture));
                }
            }
        } finally {
            av_frame_free(frame);
            av_packet_free(packet);
            avcodec_free_context(decoder);
            avformat_close_input(input);
        }
        return shown;
    }
}

package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avcodec.av_new_packet;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_decode_subtitle2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_encode_subtitle;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avsubtitle_free;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;
import static org.bytedeco.ffmpeg.global.avutil.av_mallocz;

import io.unspeck.media.Codecs;
import io.unspeck.media.Ffmpeg;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avcodec.AVSubtitle;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;

/** Converts text subtitles to the kind that the output's container holds. */
final class SubtitleTranscoder implements Track {
    private final Muxer muxer;
    private final AVCodecContext decoder;
    private final AVCodecContext encoder;
    private final int index;
    private final byte[] text = new byte[1 << 16];

    SubtitleTranscoder(AVStream source, AVCodec codec, Muxer muxer) {
        this.muxer = muxer;
        AVCodecContext opened = Codecs.openDecoder(source, context -> {});
        this.decoder = opened;
        try {
            encoder = Codecs.open(codec, null, "cannot convert " + Codecs.describe(source), context -> {
                // The encoder frees its header, and reads it as a C string.
                int size = opened.subtitle_header_size();
                BytePointer header = new BytePointer(Ffmpeg.allocated(av_mallocz(size + 1L)));
                if (size > 0) {
                    Pointer.memcpy(header, opened.subtitle_header(), size);
                }
                context.subtitle_header(header).subtitle_header_size(size).time_base(av_make_q(1, 1000));
            });
        } catch (RuntimeException e) {
            avcodec_free_context(opened);
            throw e;
        }
        index = muxer.addStream(encoder, source).index();
    }

    @Override
    public boolean write(AVPacket packet) {
        int[] decoded = {0};
        try (AVSubtitle subtitle = new AVSubtitle()) {
            if (avcodec_decode_subtitle2(decoder, subtitle, decoded, packet) < 0) {
                return false;
            }
            if (decoded[0] == 0) {
                return true;
            }
            int size = subtitle.num_rects() == 0 ? 0 : avcodec_encode_subtitle(encoder, text, text.length, subtitle);
            avsubtitle_free(subtitle);
            return size == 0 || (size > 0 && writeText(size, packet));
        }
    }

    private boolean writeText(int size, AVPacket original) {
        AVPacket packet = Ffmpeg.allocated(av_packet_alloc());
        try {
            Ffmpeg.check(av_new_packet(packet, size), "cannot convert a subtitle");
            packet.data().put(text, 0, size);
            packet.pts(original.pts())
                    .dts(original.pts())
                    .duration(original.duration())
                    .time_base(original.time_base());
            return muxer.write(index, packet);
        } finally {
            av_packet_free(packet);
        }
    }

    @Override
    public void close() {
        avcodec_free_context(decoder);
        avcodec_free_context(encoder);
    }
}

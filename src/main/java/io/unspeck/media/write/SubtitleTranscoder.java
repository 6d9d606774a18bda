package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_ASS;
import static org.bytedeco.ffmpeg.global.avcodec.av_new_packet;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_rescale_ts;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_decode_subtitle2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_encode_subtitle;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avsubtitle_free;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;
import static org.bytedeco.ffmpeg.global.avutil.av_mallocz;

import io.unspeck.media.Codecs;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.read.Excerpt;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avcodec.AVSubtitle;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;

/**
 * Converts text subtitles and line 21 captions to the kind that the output's container holds. Each cue has the times that
 * its decoder gives it: a caption comes out of the decoder only with the packet that erases it.
 */
final class SubtitleTranscoder implements TrackWriter {
    private final Muxer muxer;
    private final Excerpt excerpt;
    private final AVCodecContext decoder;
    private final AVCodecContext encoder;
    private final int index;
    private final byte[] text = new byte[1 << 16];

    SubtitleTranscoder(AVStream source, AVCodec codec, Muxer muxer, Excerpt excerpt) {
        this.excerpt = excerpt;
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
        if (packet.size() > 0) {
            av_packet_rescale_ts(packet, packet.time_base(), decoder.pkt_timebase());
        }
        int[] decoded = {0};
        try (AVSubtitle subtitle = new AVSubtitle()) {
            if (avcodec_decode_subtitle2(decoder, subtitle, decoded, packet) < 0) {
                return false;
            }
            if (decoded[0] == 0) {
                return true;
            }
            try {
                return writeCue(subtitle, packet);
            } finally {
                avsubtitle_free(subtitle);
            }
        }
    }

    private boolean writeCue(AVSubtitle cue, AVPacket source) {
        long begin = cue.pts() + 1000L * cue.start_display_time();
        long length = 1000L * (cue.end_display_time() - cue.start_display_time());
        if (source.size() == 0 && excerpt.end() != Long.MAX_VALUE) {
            // The packet that erases this caption lies beyond the excerpt.
            length = excerpt.end() - begin;
        }
        boolean whole = cue.pts() != AV_NOPTS_VALUE;
        // The encoder of ASS takes one line at a time.
        int step = encoder.codec_id() == AV_CODEC_ID_ASS ? 1 : cue.num_rects();
        for (int first = 0; whole && first < cue.num_rects(); first += step) {
            try (AVSubtitle part = new AVSubtitle().zero()) {
                part.format(cue.format()).num_rects(step).rects(cue.rects().getPointer(first));
                int size = avcodec_encode_subtitle(encoder, text, text.length, part);
                whole = size == 0 || (size > 0 && writeText(size, begin, Math.max(0, length)));
            }
        }
        return whole;
    }

    private boolean writeText(int size, long beginMicros, long lengthMicros) {
        AVPacket packet = Ffmpeg.allocated(av_packet_alloc());
        try {
            Ffmpeg.check(av_new_packet(packet, size), "cannot convert a subtitle");
            packet.data().put(text, 0, size);
            packet.pts(beginMicros).dts(beginMicros).duration(lengthMicros).time_base(Ffmpeg.MICROSECONDS);
            return !excerpt.trimSubtitle(packet) || muxer.write(index, packet);
        } finally {
            av_packet_free(packet);
        }
    }

    /** An empty packet makes the decoder give up the caption that is still on screen. */
    @Override
    public void drain() {
        AVPacket empty = Ffmpeg.allocated(av_packet_alloc());
        try {
            write(empty);
        } finally {
            av_packet_free(empty);
        }
    }

    @Override
    public void close() {
        avcodec_free_context(decoder);
        avcodec_free_context(encoder);
    }
}

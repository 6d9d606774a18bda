package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free_side_data;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_rescale_ts;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_packet;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;

import io.unspeck.media.Codecs;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.SampleRateChange;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.jspecify.annotations.Nullable;

/** Re-encodes sound that the output's container cannot hold, or that changes its format on the way. */
final class AudioTranscoder implements TrackWriter {

    /** Chosen: it ends the loop over a decoder that reports the same error for ever. */
    private static final int MOST_ERRORS_A_PACKET = 64;

    /** Derived: a multiple of all usual sample rates, so that no time is rounded. */
    private static final AVRational CLOCK = av_make_q(1, 28_224_000);

    private final Muxer muxer;
    private final AVFrame frame;
    private final AVPacket encoded;
    private AVCodecContext decoder;
    private final AVCodecContext encoder;
    private final int index;
    private @Nullable Resampler resampler;
    private long lastPts = Long.MIN_VALUE;

    /**
     * Takes over the encoder.
     *
     * @param index of the output's stream
     */
    AudioTranscoder(AVStream source, AVCodecContext encoder, Muxer muxer, int index) {
        this.muxer = muxer;
        this.encoder = encoder;
        try {
            this.decoder = Codecs.openDecoder(source, context -> context.pkt_timebase(CLOCK));
        } catch (RuntimeException e) {
            avcodec_free_context(encoder);
            throw e;
        }
        this.frame = Ffmpeg.allocated(av_frame_alloc());
        this.encoded = Ffmpeg.allocated(av_packet_alloc());
        this.index = index;
    }

    @Override
    public boolean changeTo(int codec) {
        if (codec != decoder.codec_id()) {
            decode(null);
            AVCodecContext old = decoder;
            decoder = Codecs.openDecoder(codec, CLOCK, context -> {});
            avcodec_free_context(old);
        }
        return true;
    }

    @Override
    public boolean write(AVPacket packet) {
        av_packet_rescale_ts(packet, packet.time_base(), CLOCK);
        SampleRateChange.of(packet).ifPresent(rate -> {
            decoder.sample_rate(rate);
            av_packet_free_side_data(packet);
        });
        return decode(packet);
    }

    private boolean decode(@Nullable AVPacket packet) {
        int errors = avcodec_send_packet(decoder, packet) < 0 ? 1 : 0;
        // The decoder takes no new packet while it has frames of this one, so an error does not end the loop.
        while (errors < MOST_ERRORS_A_PACKET) {
            int code = avcodec_receive_frame(decoder, frame);
            if (code == Ffmpeg.TRY_AGAIN || code == AVERROR_EOF) {
                break;
            }
            if (code < 0) {
                errors++;
            } else {
                resample();
            }
        }
        return errors == 0;
    }

    private void resample() {
        if (resampler != null && !resampler.accepts(frame)) {
            flushResampler();
        }
        if (resampler == null) {
            resampler = new Resampler(frame, CLOCK, encoder);
        }
        resampler.convert(frame, this::encode);
    }

    private void encode(@Nullable AVFrame samples) {
        if (samples != null) {
            // The padded end of one resampler's sound may overlap the start of the next one's.
            samples.pts(Math.max(lastPts + 1, samples.pts()));
            lastPts = samples.pts();
        }
        Codecs.encode(encoder, samples, encoded, packet -> muxer.write(index, packet));
    }

    private void flushResampler() {
        if (resampler != null) {
            resampler.convert(null, this::encode);
            resampler.close();
            resampler = null;
        }
    }

    @Override
    public void drain() {
        decode(null);
        flushResampler();
        encode(null);
    }

    @Override
    public void close() {
        if (resampler != null) {
            resampler.close();
            resampler = null;
        }
        avcodec_free_context(decoder);
        avcodec_free_context(encoder);
        av_frame_free(frame);
        av_packet_free(encoded);
    }
}

package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_COPY_OPAQUE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_FLAG_UNALIGNED;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_APNG;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_AV1;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_GIF;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PNG;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_packet;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.presets.avutil.AVERROR_ENOMEM;

import io.unspeck.api.model.FieldOrder;
import io.unspeck.media.Codecs;
import io.unspeck.media.ColourTags;
import io.unspeck.media.Decoder;
import io.unspeck.media.DpxHeader;
import io.unspeck.media.Exif;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.FieldFlags;
import io.unspeck.media.QuantiserProbe;
import io.unspeck.picture.PictureFormat;
import java.util.Set;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Decodes one run of video in one codec. */
final class VideoDecoder implements Decoder {
    /** FFmpeg's own limit. While it drains, each thread can report an error of its own. */
    private static final int MOST_THREADS = 16;

    /** FFmpeg flags these as interlaced when their rows are only stored out of order, to load progressively. */
    private static final Set<Integer> WITHOUT_FIELDS = Set.of(AV_CODEC_ID_PNG, AV_CODEC_ID_APNG, AV_CODEC_ID_GIF);

    private final AVCodecContext context;
    private final boolean stills;
    private final Runnable onError;
    private boolean draining;
    private int errorsWhileDraining;

    /**
     * @param codec that of the packets; the stream may describe another that the same PID carries at another time
     * @param described whether the stream's parameters hold for these packets
     */
    VideoDecoder(
            Demuxer demuxer,
            AVStream stream,
            int codec,
            boolean described,
            Runnable onError,
            Consumer<AVCodecContext> adjust) {
        this.stills = demuxer.readsStills();
        this.onError = onError;
        Consumer<AVCodecContext> setUp = decoder -> {
            // Files get FFmpeg's own choice: which pictures it recovers before a first key frame depends on the count.
            // Live input gets one thread, because each further one holds a frame back.
            decoder.thread_count(demuxer.isLive() ? 1 : 0);
            decoder.max_pixels((long) PictureFormat.LARGEST_SIDE * PictureFormat.LARGEST_SIDE);
            // Without the first flag, a crop on the left is dropped to keep the rows aligned in memory.
            decoder.flags(decoder.flags() | AV_CODEC_FLAG_UNALIGNED | AV_CODEC_FLAG_COPY_OPAQUE);
            QuantiserProbe.askForQuantisers(decoder);
            adjust.accept(decoder);
        };
        this.context =
                described ? Codecs.openDecoder(stream, setUp) : Codecs.openDecoder(codec, stream.time_base(), setUp);
    }

    @Override
    public void send(AVPacket packet) {
        if (stills) {
            Exif.attachTo(packet);
            DpxHeader.attachTo(packet);
        } else if (context.codec_id() == AV_CODEC_ID_AV1) {
            Av1Metadata.attachTo(packet);
        }
        note(avcodec_send_packet(context, packet));
    }

    @Override
    public void drain() {
        draining = true;
        note(avcodec_send_packet(context, null));
    }

    @Override
    public boolean receive(AVFrame frame) {
        while (true) {
            int code = avcodec_receive_frame(context, frame);
            if (code >= 0) {
                ColourTags.mend(frame);
                if (WITHOUT_FIELDS.contains(context.codec_id())) {
                    FieldFlags.set(frame, FieldOrder.PROGRESSIVE);
                }
                return true;
            }
            if (code == Ffmpeg.TRY_AGAIN
                    || code == AVERROR_EOF
                    || (draining && ++errorsWhileDraining > 2 * MOST_THREADS)) {
                return false;
            }
            note(code);
        }
    }

    private void note(int code) {
        if (code == AVERROR_ENOMEM()) {
            Ffmpeg.check(code, "cannot decode the video");
        }
        if (code < 0 && code != AVERROR_EOF) {
            onError.run();
        }
    }

    @Override
    public void close() {
        avcodec_free_context(context);
    }
}

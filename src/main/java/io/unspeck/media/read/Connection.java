package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_packet;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FLAG_BACKWARD;
import static org.bytedeco.ffmpeg.global.avformat.av_guess_frame_rate;
import static org.bytedeco.ffmpeg.global.avformat.av_seek_frame;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_ENOMEM;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_make_q;
import static org.bytedeco.ffmpeg.global.avutil.av_q2d;
import static org.bytedeco.ffmpeg.global.avutil.av_rescale_q;

import io.unspeck.media.Codecs;
import io.unspeck.media.Ffmpeg;
import io.unspeck.picture.PictureFormat;
import java.util.List;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVRational;

/** One opening of an input, decoded: a file has one, a live stream a new one after each break. */
public final class Connection implements AutoCloseable {
    /** A start this far ahead of the wanted frame is enough for any decoder to recover. */
    private static final long RUN_UP = 30_000_000;

    private static final int MOST_PACKETS_WITHOUT_A_PICTURE = 3000;
    private static final int MOST_DECODER_THREADS = 16;

    private final Demuxer demuxer;
    private final StreamChoice choice;
    private final AVCodecContext decoder;
    private final PacketReader reader;
    private final AVPacket packet;
    private final AVRational frameRate;
    private final Damage damage;
    private final CompanionSink companions;
    private final long skipUntil;
    private int packetsBeforeFirstPicture;
    private boolean started;
    private boolean draining;

    /** Takes the packets of the streams other than the video. */
    public interface CompanionSink {
        void accept(int companion, AVPacket packet);
    }

    /** Takes over the demuxer, unless this throws. */
    Connection(
            Demuxer demuxer,
            StreamChoice choice,
            long startAt,
            long resumeAt,
            Damage damage,
            CompanionSink companions) {
        this.demuxer = demuxer;
        this.choice = choice;
        this.damage = damage;
        this.companions = companions;
        this.frameRate = plausibleRate(demuxer, choice.video());
        this.decoder = Codecs.openDecoder(choice.video(), context -> {
            // Files get FFmpeg's own choice: which pictures it recovers before a first key frame depends on the count.
            // Live input gets one thread, because each further one holds a frame back.
            context.thread_count(demuxer.isLive() ? 1 : 0);
            context.max_pixels((long) PictureFormat.LARGEST_SIDE * PictureFormat.LARGEST_SIDE);
        });
        this.reader = new PacketReader(demuxer, choice, resumeAt, Math.round(1e6 / av_q2d(frameRate)), damage);
        this.packet = Ffmpeg.allocated(av_packet_alloc());
        this.skipUntil = startAt - RUN_UP;
        if (skipUntil > 0 && !demuxer.allowsJumps() && !demuxer.isLive()) {
            // If seeking fails, reading from the start finds the same frame.
            long target = av_rescale_q(
                    reader.origin() + skipUntil,
                    Ffmpeg.MICROSECONDS,
                    choice.video().time_base());
            av_seek_frame(demuxer.context(), choice.video().index(), target, AVSEEK_FLAG_BACKWARD);
        }
    }

    private static AVRational plausibleRate(Demuxer demuxer, AVStream video) {
        for (AVRational rate : List.of(av_guess_frame_rate(demuxer.context(), video, null), video.avg_frame_rate())) {
            if (rate.num() > 0 && rate.den() > 0 && av_q2d(rate) <= 500) {
                return av_make_q(rate.num(), rate.den());
            }
        }
        return av_make_q(25, 1);
    }

    public Demuxer demuxer() {
        return demuxer;
    }

    public StreamChoice choice() {
        return choice;
    }

    public PacketReader reader() {
        return reader;
    }

    public AVRational frameRate() {
        return frameRate;
    }

    /** Decodes the next picture, or returns false when there is none. */
    boolean next(AVFrame frame) {
        int errorsWhileDraining = 0;
        while (true) {
            int code = avcodec_receive_frame(decoder, frame);
            if (code >= 0) {
                started = true;
                return true;
            }
            if (code == AVERROR_EOF || (draining && ++errorsWhileDraining > 2 * MOST_DECODER_THREADS)) {
                return false;
            }
            if (code == Ffmpeg.TRY_AGAIN) {
                feed();
            } else {
                noteError(code);
            }
        }
    }

    private void feed() {
        while (packetsBeforeFirstPicture < MOST_PACKETS_WITHOUT_A_PICTURE && reader.read(packet)) {
            try {
                AVStream stream = demuxer.context().streams(packet.stream_index());
                packet.time_base(stream.time_base());
                if (stream.index() != choice.video().index()) {
                    companions.accept(choice.companions().indexOf(stream), packet);
                } else if (packet.size() > 0 && !isLongBeforeStart()) {
                    packetsBeforeFirstPicture += started ? 0 : 1;
                    noteError(avcodec_send_packet(decoder, packet));
                    return;
                }
            } finally {
                av_packet_unref(packet);
            }
        }
        draining = true;
        noteError(avcodec_send_packet(decoder, null));
    }

    private boolean isLongBeforeStart() {
        return skipUntil > 0
                && demuxer.allowsJumps()
                && packet.dts() != AV_NOPTS_VALUE
                && av_rescale_q(packet.dts(), packet.time_base(), Ffmpeg.MICROSECONDS) < skipUntil;
    }

    /** Errors before the first picture are a start in mid-GOP, which is no damage. */
    private void noteError(int code) {
        if (code == AVERROR_ENOMEM()) {
            Ffmpeg.check(code, "cannot decode the video");
        }
        if (code < 0 && code != AVERROR_EOF && started) {
            damage.packet();
        }
    }

    @Override
    public void close() {
        av_packet_free(packet);
        avcodec_free_context(decoder);
        reader.close();
        demuxer.close();
    }
}

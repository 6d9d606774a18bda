package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_from_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_to_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_packet;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_AUDIO;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;

import io.unspeck.media.Codecs;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.SampleRateChange;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/**
 * Reads a file through without decoding its pictures, to find its tracks. A broadcast or a DVD has no header that lists
 * them all, and an output must know them before its first byte.
 */
final class TrackScanner implements AutoCloseable {
    /** Chosen: the first packet after a cut may only look like sound, so its format is taken after this many frames. */
    private static final int FRAMES_TO_TRUST = 4;

    private final SourceTracks tracks;
    private final AVFrame frame = Ffmpeg.allocated(av_frame_alloc());
    private final Map<SourceTracks.Feed, AVCodecContext> decoders = new HashMap<>();
    private final Set<SourceTrack> described = new HashSet<>();

    private TrackScanner(SourceTracks tracks) {
        this.tracks = tracks;
    }

    /** @param until the time, in microseconds, after which no track matters */
    static void run(Demuxer demuxer, StreamChoice choice, SourceTracks tracks, long until, BooleanSupplier cancelled) {
        InputDamage ignored = new InputDamage("", false, warning -> {});
        AVPacket packet = Ffmpeg.allocated(av_packet_alloc());
        try (TrackScanner scanner = new TrackScanner(tracks);
                PacketReader reader = new PacketReader(
                        demuxer, choice, new TimestampRepair(demuxer, choice, 0), scanner::trackOf, ignored)) {
            for (PacketReader.Origin origin = reader.read(packet);
                    origin != null && reader.now() <= until && !cancelled.getAsBoolean();
                    origin = reader.read(packet)) {
                SourceTrack track = origin.track();
                if (track != null && track.type() == AVMEDIA_TYPE_AUDIO) {
                    scanner.examine(track, origin.feed(), packet);
                }
                av_packet_unref(packet);
            }
        } finally {
            av_packet_free(packet);
        }
        tracks.rewind();
    }

    private Optional<SourceTrack> trackOf(AVStream stream, ProgramMembership services) {
        return tracks.route(stream, services).or(() -> Optional.of(tracks.add(stream)));
    }

    /** The probe has no rate and no channels for sound that it did not reach, so the first frames are decoded. */
    private void examine(SourceTrack track, SourceTracks.Feed feed, AVPacket packet) {
        OptionalInt rate = SampleRateChange.of(packet);
        if (rate.isPresent()) {
            // PCM that changes its rate is written at the highest, which loses nothing.
            AVCodecParameters known = track.description().codecpar();
            known.sample_rate(Math.max(described.add(track) ? 0 : known.sample_rate(), rate.getAsInt()))
                    .bit_rate(0);
            return;
        }
        if (avcodec_find_decoder(feed.codec()) == null) {
            return;
        }
        AVCodecContext decoder = decoders.get(feed);
        if (decoder == null) {
            decoder = Codecs.openDecoder(feed.codec(), packet.time_base(), context -> prepare(context, track));
            decoders.put(feed, decoder);
        }
        if (decoder.frame_num() >= FRAMES_TO_TRUST || avcodec_send_packet(decoder, packet) < 0) {
            return;
        }
        while (avcodec_receive_frame(decoder, frame) >= 0) {
            if (decoder.frame_num() == FRAMES_TO_TRUST) {
                describe(track, decoder);
            }
        }
    }

    private static void prepare(AVCodecContext decoder, SourceTrack track) {
        AVCodecParameters known = track.description().codecpar();
        if (known.codec_id() == decoder.codec_id()) {
            Ffmpeg.check(avcodec_parameters_to_context(decoder, known), "cannot decode the sound");
        }
    }

    private void describe(SourceTrack track, AVCodecContext decoder) {
        AVCodecParameters known = track.description().codecpar();
        if (described.add(track)) {
            if (known.codec_id() != decoder.codec_id() || known.sample_rate() != decoder.sample_rate()) {
                Ffmpeg.check(avcodec_parameters_from_context(known, decoder), "cannot describe the sound");
                known.frame_size(frame.nb_samples());
            }
        } else if (known.codec_id() != decoder.codec_id() || known.sample_rate() != decoder.sample_rate()) {
            track.markChanging();
        }
    }

    @Override
    public void close() {
        decoders.values().forEach(decoder -> avcodec_free_context(decoder));
        av_frame_free(frame);
    }
}

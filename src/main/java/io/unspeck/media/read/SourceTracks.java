package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avcodec.av_packet_ref;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_copy;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_free_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_new_stream;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_AUDIO;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_copy;

import io.unspeck.media.Ffmpeg;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;

/** The tracks beside the video, and which stream feeds which. It outlives the demuxers that it describes. */
final class SourceTracks implements AutoCloseable {
    private final AVFormatContext descriptions = Ffmpeg.allocated(avformat_alloc_context());
    private final List<SourceTrack> tracks = new ArrayList<>();
    private final Map<Feed, SourceTrack> routes = new HashMap<>();

    /** A PID that changes its codec is another feed. */
    record Feed(int stream, int codec) {
        static Feed of(AVStream stream) {
            return new Feed(stream.index(), stream.codecpar().codec_id());
        }
    }

    List<SourceTrack> all() {
        return List.copyOf(tracks);
    }

    /** Makes a track of a stream. */
    SourceTrack add(AVStream stream) {
        AVStream copy = Ffmpeg.allocated(avformat_new_stream(descriptions, null));
        Ffmpeg.check(avcodec_parameters_copy(copy.codecpar(), stream.codecpar()), "cannot copy a stream");
        AVDictionary tags = new AVDictionary(null);
        Ffmpeg.check(av_dict_copy(tags, stream.metadata(), 0), "cannot copy tags");
        copy.metadata(tags).index(stream.index()).time_base(stream.time_base()).disposition(stream.disposition());
        if (stream.attached_pic().size() > 0) {
            Ffmpeg.check(av_packet_ref(copy.attached_pic(), stream.attached_pic()), "cannot copy a cover");
        }
        SourceTrack track = new SourceTrack(copy);
        tracks.add(track);
        routes.put(Feed.of(stream), track);
        return track;
    }

    /** The track that the stream feeds: its own, or one whose stream it replaces. */
    Optional<SourceTrack> route(AVStream stream, ProgramMembership services) {
        SourceTrack known = routes.get(Feed.of(stream));
        if (known != null && known.type() == stream.codecpar().codec_type()) {
            boolean taken = known.stream() != stream.index()
                    && known.description().index() != stream.index()
                    && !services.isWithdrawn(known.stream())
                    && !services.isWithdrawn(stream.index());
            if (!taken) {
                known.moveTo(stream.index());
                return Optional.of(known);
            }
        }
        Optional<SourceTrack> vacant = tracks.stream()
                .filter(track -> track.stream() == stream.index() || services.isWithdrawn(track.stream()))
                .filter(track -> mayContinue(track, stream))
                .min(Comparator.comparing(track -> track.stream() != stream.index()));
        vacant.ifPresent(track -> {
            track.moveTo(stream.index());
            routes.put(Feed.of(stream), track);
        });
        return vacant;
    }

    private static boolean mayContinue(SourceTrack track, AVStream stream) {
        String before = Ffmpeg.tag(track.description().metadata(), "language");
        String after = Ffmpeg.tag(stream.metadata(), "language");
        AVCodecParameters codec = stream.codecpar();
        return track.type() == codec.codec_type()
                && (before.isEmpty() || after.isEmpty() || before.equals(after))
                && (track.type() == AVMEDIA_TYPE_AUDIO
                        ? avcodec_find_decoder(codec.codec_id()) != null
                        : track.description().codecpar().codec_id() == codec.codec_id());
    }

    /** For another reading from the start. */
    void rewind() {
        tracks.forEach(track -> track.moveTo(track.description().index()));
    }

    /** Forgets every track. */
    void clear() {
        tracks.clear();
        routes.clear();
    }

    @Override
    public void close() {
        if (!descriptions.isNull()) {
            avformat_free_context(descriptions);
            descriptions.setNull();
        }
    }
}

package io.unspeck.media.write;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_AAC;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_NONE;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PNG;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_PROP_TEXT_SUB;
import static org.bytedeco.ffmpeg.global.avcodec.AV_INPUT_BUFFER_PADDING_SIZE;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_clone;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_descriptor_get;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder_by_name;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_name;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_ATTACHED_PIC;
import static org.bytedeco.ffmpeg.global.avformat.avformat_new_stream;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_ATTACHMENT;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_AUDIO;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_DATA;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_SUBTITLE;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;
import static org.bytedeco.ffmpeg.global.avutil.AV_DICT_DONT_OVERWRITE;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_set;
import static org.bytedeco.ffmpeg.global.avutil.av_mallocz;

import io.unspeck.media.Ffmpeg;
import io.unspeck.media.read.Damage;
import io.unspeck.media.read.Excerpt;
import io.unspeck.media.read.StreamChoice;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecDescriptor;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/** Gives each stream beside the video its place in the output: copied if it fits, converted if usual, or left out. */
final class Companions implements AutoCloseable {
    private final Muxer muxer;
    private final Container container;
    private final Excerpt excerpt;
    private final Damage damage;
    private final Consumer<String> warnings;
    private final Map<Integer, Track> tracks = new HashMap<>();
    private final List<Runnable> covers = new ArrayList<>();

    Companions(Muxer muxer, Excerpt excerpt, Damage damage, Consumer<String> warnings) {
        this.muxer = muxer;
        this.container = muxer.container();
        this.excerpt = excerpt;
        this.damage = damage;
        this.warnings = warnings;
    }

    void addAll(List<AVStream> streams) {
        // Matroska wants its attachments after its tracks.
        IntStream.range(0, streams.size())
                .boxed()
                .sorted(Comparator.comparing(
                        i -> isCover(streams.get(i)) || type(streams.get(i)) == AVMEDIA_TYPE_ATTACHMENT))
                .forEach(i -> add(streams.get(i)).ifPresent(track -> tracks.put(i, track)));
    }

    private static int type(AVStream stream) {
        return stream.codecpar().codec_type();
    }

    private static boolean isCover(AVStream stream) {
        return (stream.disposition() & AV_DISPOSITION_ATTACHED_PIC) != 0
                && stream.attached_pic().size() > 0;
    }

    private Optional<Track> add(AVStream source) {
        AVCodecParameters codec = source.codecpar();
        int type = type(source);
        if (isCover(source)) {
            addCover(source);
        } else if (type == AVMEDIA_TYPE_ATTACHMENT && container.name().equals("matroska")) {
            copy(source);
        } else if (type == AVMEDIA_TYPE_AUDIO
                && (codec.sample_rate() <= 0 || codec.ch_layout().nb_channels() <= 0)) {
            leaveOut(source, "it holds no sound that can be recognised");
        } else if (type == AVMEDIA_TYPE_VIDEO) {
            leaveOut(source, "only one video stream is cleaned");
        } else if (fits(source)) {
            int index = copy(source).index();
            return Optional.of(packet -> muxer.write(index, packet));
        } else if (!isWrittenAnew(source)) {
            return convert(source);
        }
        return Optional.empty();
    }

    private boolean fits(AVStream source) {
        return switch (type(source)) {
            case AVMEDIA_TYPE_AUDIO -> container.format().audio_codec() != AV_CODEC_ID_NONE && container.holds(source);
            case AVMEDIA_TYPE_SUBTITLE ->
                (container.isMatroska() || container.isQuickTime() || container.isBroadcast())
                        && container.holds(source);
            case AVMEDIA_TYPE_DATA -> container.name().equals("mpegts") && container.holds(source);
            default -> false;
        };
    }

    /** QuickTime's timecode and chapter tracks, which the muxer makes again from the tags and chapters. */
    private static boolean isWrittenAnew(AVStream source) {
        int tag = source.codecpar().codec_tag();
        return type(source) == AVMEDIA_TYPE_DATA && (tag == fourCc("tmcd") || tag == fourCc("text"));
    }

    static int fourCc(String code) {
        return ByteBuffer.wrap(code.getBytes(US_ASCII))
                .order(ByteOrder.LITTLE_ENDIAN)
                .getInt();
    }

    private AVStream copy(AVStream source) {
        AVStream copy = Container.copyOf(source, muxer.context());
        Tags.copy(source, copy);
        return copy;
    }

    private void addCover(AVStream source) {
        AVPacket image = source.attached_pic();
        if (container.name().equals("matroska")) {
            AVStream attachment = Ffmpeg.allocated(avformat_new_stream(muxer.context(), null));
            BytePointer bytes =
                    new BytePointer(Ffmpeg.allocated(av_mallocz((long) image.size() + AV_INPUT_BUFFER_PADDING_SIZE)));
            Pointer.memcpy(bytes, image.data(), image.size());
            int codec = source.codecpar().codec_id();
            attachment
                    .codecpar()
                    .codec_type(AVMEDIA_TYPE_ATTACHMENT)
                    .codec_id(codec)
                    .extradata(bytes)
                    .extradata_size(image.size());
            AVDictionary tags = Tags.merge(source.metadata(), null);
            av_dict_set(tags, "filename", codec == AV_CODEC_ID_PNG ? "cover.png" : "cover.jpg", AV_DICT_DONT_OVERWRITE);
            attachment.metadata(tags);
        } else if (container.name().equals("mp4")) {
            int index = copy(source).index();
            covers.add(() -> {
                AVPacket packet = Ffmpeg.allocated(av_packet_clone(image));
                muxer.write(index, packet.pts(0).dts(0).time_base(source.time_base()));
                av_packet_free(packet);
            });
        } else {
            leaveOut(source, container.name() + " cannot hold cover art");
        }
    }

    /** Call once the header is written. */
    void writeCovers() {
        covers.forEach(Runnable::run);
    }

    private Optional<Track> convert(AVStream source) {
        AVCodec codec = standIn(source);
        if (codec == null || avcodec_find_decoder(source.codecpar().codec_id()) == null) {
            leaveOut(source, container.name() + " cannot hold it");
            return Optional.empty();
        }
        Track track = type(source) == AVMEDIA_TYPE_AUDIO
                ? new AudioTranscoder(source, codec, muxer)
                : new SubtitleTranscoder(source, codec, muxer);
        warnings.accept(StreamChoice.describe(source) + " is converted to " + Ffmpeg.text(avcodec_get_name(codec.id()))
                + ": " + container.name() + " cannot hold it as it is");
        return Optional.of(track);
    }

    private @Nullable AVCodec standIn(AVStream source) {
        boolean webm = container.name().equals("webm");
        if (type(source) == AVMEDIA_TYPE_AUDIO) {
            if (container.isMatroska()) {
                return avcodec_find_encoder_by_name(webm ? "libopus" : "flac");
            }
            boolean aac = container.isQuickTime()
                    || container.isBroadcast()
                    || container.name().equals("flv");
            return avcodec_find_encoder(
                    aac ? AV_CODEC_ID_AAC : container.format().audio_codec());
        }
        AVCodecDescriptor kind = avcodec_descriptor_get(source.codecpar().codec_id());
        if (kind == null
                || (kind.props() & AV_CODEC_PROP_TEXT_SUB) == 0
                || !(container.isMatroska() || container.isQuickTime())) {
            return null;
        }
        return avcodec_find_encoder_by_name(webm ? "webvtt" : container.isMatroska() ? "ass" : "mov_text");
    }

    private void leaveOut(AVStream source, String reason) {
        warnings.accept(StreamChoice.describe(source) + " is left out: " + reason);
    }

    void write(int companion, AVPacket packet) {
        Track track = tracks.get(companion);
        if (track != null && excerpt.trim(packet) && !track.write(packet)) {
            damage.packet();
        }
    }

    void drain() {
        tracks.values().forEach(Track::drain);
    }

    @Override
    public void close() {
        tracks.values().forEach(Track::close);
        tracks.clear();
    }
}

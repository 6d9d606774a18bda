package io.unspeck.media.write;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_PNG;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_PROP_TEXT_SUB;
import static org.bytedeco.ffmpeg.global.avcodec.AV_INPUT_BUFFER_PADDING_SIZE;
import static org.bytedeco.ffmpeg.global.avcodec.av_get_exact_bits_per_sample;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_clone;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_descriptor_get;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder_by_name;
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
import static org.bytedeco.ffmpeg.global.avutil.av_rescale_q;

import io.unspeck.media.Codecs;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.read.Excerpt;
import io.unspeck.media.read.InputDamage;
import io.unspeck.media.read.SourceTrack;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVCodecDescriptor;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;

/** Gives each stream beside the video its place in the output: copied if it fits, converted if usual, or left out. */
final class CompanionTracks implements AutoCloseable {
    private final Muxer muxer;
    private final Container container;
    private final Excerpt excerpt;
    private final InputDamage damage;
    private final Consumer<String> warnings;
    private final Map<SourceTrack, Placed> tracks = new LinkedHashMap<>();
    private final Set<SourceTrack> interrupted = new HashSet<>();
    private final Set<SourceTrack> withoutFormat = new HashSet<>();
    private final List<Runnable> covers = new ArrayList<>();

    /** The name and the codec are kept, since the input may be closed before its last packets are written. */
    private record Placed(TrackWriter track, String name, int codec, boolean sound, Predicate<AVPacket> trim) {}

    CompanionTracks(Muxer muxer, Excerpt excerpt, InputDamage damage, Consumer<String> warnings) {
        this.muxer = muxer;
        this.container = muxer.container();
        this.excerpt = excerpt;
        this.damage = damage;
        this.warnings = warnings;
    }

    void addAll(List<SourceTrack> sources) {
        // Matroska wants its attachments after its tracks.
        Comparator<AVStream> order = Comparator.comparing(
                        (AVStream stream) -> isCover(stream) || type(stream) == AVMEDIA_TYPE_ATTACHMENT)
                .thenComparingInt(stream -> stream.index());
        for (SourceTrack source : sources.stream()
                .sorted(Comparator.comparing(SourceTrack::description, order))
                .toList()) {
            AVStream stream = source.description();
            if (lacksAFormat(stream) && container.hasSound()) {
                withoutFormat.add(source);
            }
            add(stream, source.isChanging())
                    .ifPresent(track -> tracks.put(
                            source,
                            new Placed(
                                    track,
                                    Codecs.describe(stream),
                                    stream.codecpar().codec_id(),
                                    type(stream) == AVMEDIA_TYPE_AUDIO,
                                    trimmerOf(stream.codecpar(), track))));
        }
    }

    private Predicate<AVPacket> trimmerOf(AVCodecParameters codec, TrackWriter track) {
        if (codec.codec_type() == AVMEDIA_TYPE_SUBTITLE) {
            // A transcoder trims the cues that it has decoded.
            return track instanceof SubtitleTranscoder ? packet -> true : excerpt::trimSubtitle;
        }
        int sampleBytes = av_get_exact_bits_per_sample(codec.codec_id())
                / Byte.SIZE
                * codec.ch_layout().nb_channels();
        int rate = codec.sample_rate();
        boolean interleavedPcm = Codecs.name(codec.codec_id()).matches("pcm_([suf]\\d+([lb]e)?|alaw|mulaw)");
        return interleavedPcm && sampleBytes > 0 ? packet -> excerpt.trimPcm(packet, sampleBytes, rate) : excerpt::trim;
    }

    private static int type(AVStream stream) {
        return stream.codecpar().codec_type();
    }

    private static boolean lacksAFormat(AVStream stream) {
        AVCodecParameters codec = stream.codecpar();
        return type(stream) == AVMEDIA_TYPE_AUDIO
                && (codec.sample_rate() <= 0 || codec.ch_layout().nb_channels() <= 0);
    }

    private static boolean isCover(AVStream stream) {
        return (stream.disposition() & AV_DISPOSITION_ATTACHED_PIC) != 0
                && stream.attached_pic().size() > 0;
    }

    private Optional<TrackWriter> add(AVStream source, boolean changing) {
        int type = type(source);
        if (isCover(source)) {
            addCover(source);
        } else if (type == AVMEDIA_TYPE_ATTACHMENT && container.name().equals("matroska")) {
            copy(source);
        } else if (lacksAFormat(source)) {
            leaveOut(source, "it holds no sound that can be recognised");
        } else if (type == AVMEDIA_TYPE_VIDEO) {
            leaveOut(source, "only one video stream is cleaned");
        } else if (changing) {
            return convertSound(source, "its codec or its rate changes on the way");
        } else if (type == AVMEDIA_TYPE_AUDIO && fits(source)) {
            return Optional.of(new SoundCopy(source, copy(source), muxer, warnings));
        } else if (fits(source)) {
            int index = copy(source).index();
            return Optional.of(packet -> muxer.write(index, packet));
        } else if (!isWrittenAnew(source)) {
            return type == AVMEDIA_TYPE_AUDIO
                    ? convertSound(source, container.name() + " cannot hold it as it is")
                    : convertText(source);
        }
        return Optional.empty();
    }

    private boolean fits(AVStream source) {
        return switch (type(source)) {
            case AVMEDIA_TYPE_AUDIO ->
                container.hasSound()
                        && !losesItsSpeakers(source.codecpar())
                        && SoundCopy.isPossible(source.codecpar(), muxer)
                        && muxer.holds(source);
            case AVMEDIA_TYPE_SUBTITLE ->
                (container.isMatroska() || container.isQuickTime() || container.isBroadcast()) && muxer.holds(source);
            case AVMEDIA_TYPE_DATA -> container.name().equals("mpegts") && muxer.holds(source);
            default -> false;
        };
    }

    /** Matroska stores only the number of channels of PCM. */
    private boolean losesItsSpeakers(AVCodecParameters sound) {
        int count = sound.ch_layout().nb_channels();
        return container.isMatroska()
                && Codecs.name(sound.codec_id()).startsWith("pcm_")
                && count > 2
                && !ChannelLayouts.fit(ChannelLayouts.of(sound.ch_layout()), ChannelLayouts.usualFor(count));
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
        } else if (Set.of("mp4", "ipod").contains(container.name()) && muxer.holds(source)) {
            int index = copy(source).index();
            covers.add(() -> {
                AVPacket packet = Ffmpeg.allocated(av_packet_clone(image));
                muxer.write(index, packet.pts(0).dts(0).time_base(source.time_base()));
                av_packet_free(packet);
            });
        } else {
            leaveOut(source, container.name() + " cannot hold this cover art");
        }
    }

    /** Call once the header is written. */
    void writeCovers() {
        covers.forEach(Runnable::run);
    }

    private Optional<TrackWriter> convertSound(AVStream source, String reason) {
        if (!container.hasSound()) {
            leaveOut(source, container.name() + " holds no sound");
            return Optional.empty();
        }
        AVCodecParameters codec = source.codecpar();
        Optional<AVCodecContext> found =
                avcodec_find_decoder(codec.codec_id()) == null ? Optional.empty() : SoundEncoders.open(codec, muxer);
        if (found.isEmpty()) {
            damage.loss(Codecs.describe(source) + " is left out: " + container.name() + " cannot hold it");
        }
        return found.map(encoder -> {
            boolean same = ChannelLayouts.of(encoder.ch_layout()) == ChannelLayouts.of(codec.ch_layout());
            warnings.accept(Codecs.describe(source) + " is converted to " + Codecs.name(encoder.codec_id())
                    + (same
                            ? ""
                            : ", from " + ChannelLayouts.describe(codec.ch_layout()) + " to "
                                    + ChannelLayouts.describe(encoder.ch_layout()))
                    + ": " + reason);
            return new AudioTranscoder(
                    source, encoder, muxer, muxer.addStream(encoder, source).index());
        });
    }

    private Optional<TrackWriter> convertText(AVStream source) {
        AVCodec codec = textEncoder(source);
        if (codec == null || avcodec_find_decoder(source.codecpar().codec_id()) == null) {
            leaveOut(source, container.name() + " cannot hold it");
            return Optional.empty();
        }
        TrackWriter track = new SubtitleTranscoder(source, codec, muxer, excerpt);
        warnings.accept(Codecs.describe(source) + " is converted to " + Codecs.name(codec.id()) + ": "
                + container.name() + " cannot hold it as it is");
        return Optional.of(track);
    }

    private @Nullable AVCodec textEncoder(AVStream source) {
        boolean webm = container.name().equals("webm");
        AVCodecDescriptor kind = avcodec_descriptor_get(source.codecpar().codec_id());
        if (kind == null
                || (kind.props() & AV_CODEC_PROP_TEXT_SUB) == 0
                || !(container.isMatroska() || container.isQuickTime())) {
            return null;
        }
        return avcodec_find_encoder_by_name(webm ? "webvtt" : container.isMatroska() ? "ass" : "mov_text");
    }

    private void leaveOut(AVStream source, String reason) {
        warnings.accept(Codecs.describe(source) + " is left out: " + reason);
    }

    void write(SourceTrack source, int codec, AVPacket packet) {
        Placed placed = tracks.get(source);
        boolean kept = (placed != null && codec == placed.codec) ? placed.trim.test(packet) : excerpt.trim(packet);
        if (!kept) {
            return;
        }
        if (placed != null && (placed.track.changeTo(codec) || codec == placed.codec)) {
            if (!placed.track.write(packet)) {
                damage.packet();
            }
        } else if ((placed != null ? placed.sound : withoutFormat.contains(source)) && interrupted.add(source)) {
            long micros = av_rescale_q(packet.pts(), packet.time_base(), Ffmpeg.MICROSECONDS);
            damage.loss((placed != null ? placed.name + " changes to " : "a silent track begins to carry ")
                    + Codecs.name(codec) + " at " + InputDamage.time(micros) + ", which is left out:"
                    + " a stream or a pipe cannot be searched for its tracks beforehand, as a file is");
        }
    }

    void drain() {
        tracks.values().forEach(placed -> placed.track.drain());
    }

    @Override
    public void close() {
        tracks.values().forEach(placed -> placed.track.close());
        tracks.clear();
    }
}

package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avcodec.AV_INPUT_BUFFER_PADDING_SIZE;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_clone;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_encoder;
import static org.bytedeco.ffmpeg.global.avutil.av_mallocz;
import static org.bytedeco.ffmpeg.global.avutil.av_rescale_q;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.media.AdtsHeader;
import io.unspeck.media.Codecs;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.SampleRateChange;
import io.unspeck.media.read.InputDamage;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.javacpp.BytePointer;
import org.jspecify.annotations.Nullable;

/**
 * Copies a track of sound, for as long as it fits the header that the output got. If PCM or AAC then changes its rate or
 * its speakers, the rest is converted to the format of that header: a player would otherwise play it at the wrong pitch, or not at all.
 */
final class SoundCopy implements TrackWriter {
    /** A single odd header is damage. Chosen: so many in a row are a change. */
    private static final int FRAMES_TO_BELIEVE_A_CHANGE = 3;

    private final Muxer muxer;
    private final AVStream output;
    private final Consumer<String> warnings;
    private final String name;
    private final boolean watchesAdts;
    private final boolean stripsAdts;
    private final List<AVPacket> doubtful = new ArrayList<>();
    private @Nullable AdtsHeader stated;
    private @Nullable AudioTranscoder transcoder;

    /** @param output the stream that was added as a copy of the source */
    SoundCopy(AVStream source, AVStream output, Muxer muxer, Consumer<String> warnings) {
        this.muxer = muxer;
        this.output = output;
        this.warnings = warnings;
        this.name = Codecs.describe(source);
        this.watchesAdts =
                AdtsHeader.isUsedBy(source.codecpar()) && !muxer.container().isBroadcast();
        this.stripsAdts = needsConfiguration(source.codecpar(), muxer);
        if (stripsAdts) {
            stated = expectedHeader(source.codecpar()).orElseThrow();
            byte[] configuration = stated.audioSpecificConfig();
            BytePointer bytes = new BytePointer(
                    Ffmpeg.allocated(av_mallocz((long) configuration.length + AV_INPUT_BUFFER_PADDING_SIZE)));
            output.codecpar()
                    .extradata(bytes.put(configuration, 0, configuration.length))
                    .extradata_size(configuration.length);
        }
    }

    /** False for AAC whose configuration the output needs beforehand, if that cannot be told beforehand. */
    static boolean isPossible(AVCodecParameters sound, Muxer muxer) {
        return !needsConfiguration(sound, muxer) || expectedHeader(sound).isPresent();
    }

    /** Only the muxers of MP4, Matroska and FLV take it from the first frame, and only if they can go back to their header. */
    private static boolean needsConfiguration(AVCodecParameters sound, Muxer muxer) {
        Container container = muxer.container();
        boolean learnsIt = !muxer.writesHeaderOnce()
                && (container.isQuickTime()
                        || container.isMatroska()
                        || container.name().equals("flv"));
        return AdtsHeader.isUsedBy(sound) && !container.isBroadcast() && !learnsIt;
    }

    private static Optional<AdtsHeader> expectedHeader(AVCodecParameters sound) {
        return AdtsHeader.expectedOf(sound, ChannelLayouts.describe(sound.ch_layout()));
    }

    @Override
    public boolean write(AVPacket packet) {
        if (transcoder != null) {
            return transcoder.write(packet);
        }
        int rate = output.codecpar().sample_rate();
        if (SampleRateChange.of(packet).orElse(rate) != rate) {
            return convertFrom(packet, rate, ChannelLayouts.of(output.codecpar().ch_layout()))
                    .write(packet);
        }
        Optional<AdtsHeader> header = watchesAdts ? AdtsHeader.of(packet) : Optional.empty();
        if (stated == null) {
            stated = header.orElse(null);
        }
        if (stated != null && header.isPresent() && !header.get().equals(stated)) {
            return holdOrConvert(packet, stated);
        }
        boolean whole = doubtful.isEmpty();
        forgetDoubtful();
        if (stripsAdts && header.isPresent()) {
            AdtsHeader.strip(packet);
        }
        return muxer.write(output.index(), packet) && whole;
    }

    private boolean holdOrConvert(AVPacket packet, AdtsHeader first) {
        doubtful.add(Ffmpeg.allocated(av_packet_clone(packet)));
        if (doubtful.size() < FRAMES_TO_BELIEVE_A_CHANGE) {
            return true;
        }
        long speakers = first.layout()
                .map(ChannelLayouts::named)
                .orElse(ChannelLayouts.of(output.codecpar().ch_layout()));
        AudioTranscoder converter = convertFrom(doubtful.get(0), first.sampleRate(), speakers);
        boolean whole = true;
        for (AVPacket held : doubtful) {
            whole &= converter.write(held);
        }
        forgetDoubtful();
        return whole;
    }

    private AudioTranscoder convertFrom(AVPacket packet, int rate, long speakers) {
        AVCodecParameters format = output.codecpar();
        String time = InputDamage.time(av_rescale_q(packet.pts(), packet.time_base(), Ffmpeg.MICROSECONDS));
        AVCodecContext encoder = Optional.ofNullable(avcodec_find_encoder(format.codec_id()))
                .flatMap(codec -> SoundEncoders.openAs(codec, speakers, rate, true))
                .orElseThrow(() -> UnspeckException.failure(
                        name + " changes its format at " + time + ", and cannot be converted"));
        warnings.accept(name + " changes its rate or its speakers; from " + time + " on it is converted to " + rate
                + " Hz, " + ChannelLayouts.describe(encoder.ch_layout()));
        transcoder = new AudioTranscoder(output, encoder, muxer, output.index());
        return transcoder;
    }

    private void forgetDoubtful() {
        doubtful.forEach(packet -> av_packet_free(packet));
        doubtful.clear();
    }

    @Override
    public void drain() {
        if (transcoder != null) {
            transcoder.drain();
        }
    }

    @Override
    public void close() {
        forgetDoubtful();
        if (transcoder != null) {
            transcoder.close();
        }
    }
}

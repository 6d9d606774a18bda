package io.unspeck.media.read;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_FLAG_KEY;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FLAG_BACKWARD;
import static org.bytedeco.ffmpeg.global.avformat.av_guess_sample_aspect_ratio;
import static org.bytedeco.ffmpeg.global.avformat.av_seek_frame;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_inv_q;
import static org.bytedeco.ffmpeg.global.avutil.av_rescale_q;

import io.unspeck.media.Decoder;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.LossRepair;
import io.unspeck.media.QuantiserProbe;
import io.unspeck.media.RepairReport;
import io.unspeck.media.loss.RepairingDecoder;
import java.util.Optional;
import java.util.function.Predicate;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVRational;
import org.jspecify.annotations.Nullable;

/** One opening of an input, decoded: a file has one, a live stream a new one after each break. */
public final class InputConnection implements AutoCloseable {
    /** Chosen: decoding starts this far before the wanted frame, which is enough for any decoder to recover. */
    private static final long PREROLL_MICROS = 30_000_000;

    /** Chosen: two minutes of video. A stream that gives no picture in this many packets is given up. */
    private static final int MOST_PACKETS_WITHOUT_A_PICTURE = 3000;

    /** Chosen: a quarter of the backlog that starts the skipping. */
    private static final double LOAD_TO_RESUME = 0.25;

    private final Demuxer demuxer;
    private final StreamChoice choice;
    private final TimestampRepair timestamps;
    private final QuantiserProbe quantisers = new QuantiserProbe();
    private final PacketReader reader;
    private final AVPacket packet;
    private final InputDamage damage;
    private final PacketRelay.Receiver companions;
    private long skipUntil;
    private Predicate<AVPacket> admitted = any -> true;
    private Decoder decoder;
    private boolean draining;
    private SourceTracks.Feed feed;
    private SourceTracks.@Nullable Feed nextFeed;
    private int packetsBeforeFirstPicture;
    private boolean started;
    private boolean maySkip;
    private boolean skipping;
    private long resumedPts = Long.MIN_VALUE;
    private long skippedPictures;

    /** Takes over the demuxer, unless this throws. */
    InputConnection(
            Demuxer demuxer,
            StreamChoice choice,
            long startAt,
            long resumeAt,
            InputDamage damage,
            PacketReader.@Nullable Router router,
            PacketRelay.Receiver companions) {
        this.demuxer = demuxer;
        this.choice = choice;
        this.damage = damage;
        this.companions = companions;
        demuxer.reportTo(damage);
        this.timestamps = new TimestampRepair(demuxer, choice, resumeAt);
        this.feed = SourceTracks.Feed.of(choice.video());
        this.decoder = open(feed.codec(), !demuxer.hasChanged(choice.video()));
        this.reader = new PacketReader(demuxer, choice, timestamps, router, damage);
        this.packet = Ffmpeg.allocated(av_packet_alloc());
        this.skipUntil = startAt - PREROLL_MICROS;
        if (skipUntil > 0 && !demuxer.allowsJumps() && !demuxer.isLive()) {
            // If seeking fails, reading from the start finds the same frame.
            long target = av_rescale_q(
                    origin() + skipUntil, Ffmpeg.MICROSECONDS, choice.video().time_base());
            av_seek_frame(demuxer.context(), choice.video().index(), target, AVSEEK_FLAG_BACKWARD);
        }
    }

    private Decoder open(int codec, boolean described) {
        LossRepair wanted = demuxer.lossRepairFor(codec);
        if (wanted == LossRepair.OFF) {
            return new VideoDecoder(demuxer, choice.video(), codec, described, this::noteError, context -> {});
        }
        // By the time that a second decoder opens, the stream may describe the next codec.
        RepairingDecoder.Opener opener = (onError, adjust) -> new VideoDecoder(
                demuxer,
                choice.video(),
                codec,
                described && choice.video().codecpar().codec_id() == codec,
                onError,
                adjust);
        long frameTicks = av_rescale_q(1, av_inv_q(frameRate()), choice.video().time_base());
        return new RepairingDecoder(
                opener,
                new RepairingDecoder.StreamFacts(
                        codec,
                        frameTicks,
                        demuxer.isLive(),
                        demuxer::hasMarkedGaps,
                        damage::decoderFaults,
                        damage::harmlessGap,
                        this::noteError),
                wanted);
    }

    /**
     * From now on a live stream is taken off the network whether or not its pictures are asked for.
     *
     * @param mayDropPictures whether a decoder that falls behind may skip to a key frame, sooner than let packets be lost
     */
    void startReadingAhead(boolean mayDropPictures) {
        maySkip = mayDropPictures && demuxer.lacksFlowControl();
        reader.startReadingAhead();
    }

    /** How many pictures were skipped since the last call, because the decoder had fallen behind. */
    long takeSkippedPictures() {
        long count = skippedPictures;
        skippedPictures = 0;
        return count;
    }

    /** Of the last picture. */
    RepairReport repair() {
        return decoder.repair();
    }

    public Demuxer demuxer() {
        return demuxer;
    }

    public StreamChoice choice() {
        return choice;
    }

    public AVRational frameRate() {
        return timestamps.frameRate();
    }

    /** The input's own time, in microseconds, at which the clock starts. */
    public long origin() {
        return timestamps.origin();
    }

    /** When the picture after the last one is due, in microseconds. */
    long end() {
        return timestamps.end();
    }

    /** The codec of the last picture. */
    int codec() {
        return feed.codec();
    }

    /** Why reading stopped, if not at the true end. */
    Optional<String> readError() {
        return reader.readError();
    }

    /** Decodes the next picture, or returns false when there is none. */
    boolean next(AVFrame frame) {
        while (!decoder.receive(frame)) {
            if (!draining) {
                feedDecoder();
            } else if (nextFeed != null) {
                changeDecoder(nextFeed);
            } else {
                return false;
            }
        }
        started = true;
        timestamps.stamp(frame);
        frame.sample_aspect_ratio(av_guess_sample_aspect_ratio(demuxer.context(), choice.video(), frame));
        return true;
    }

    private void feedDecoder() {
        while (packetsBeforeFirstPicture < MOST_PACKETS_WITHOUT_A_PICTURE) {
            av_packet_unref(packet);
            PacketReader.Origin origin = reader.read(packet);
            if (origin == null) {
                break;
            }
            SourceTrack track = origin.track();
            if (track != null) {
                companions.accept(track, origin.feed().codec(), packet);
            } else if (!origin.feed().equals(feed)) {
                // The packet waits until the pictures of the old stream are out.
                nextFeed = origin.feed();
                break;
            } else if (maySkip && skips(packet)) {
                skippedPictures++;
            } else if (admitted.test(packet)
                    && packet.size() > 0
                    && !(skipUntil > 0 && demuxer.allowsJumps() && reader.now() < skipUntil)) {
                packetsBeforeFirstPicture += started ? 0 : 1;
                quantisers.see(feed.codec(), packet);
                decoder.send(packet);
                return;
            }
        }
        draining = true;
        decoder.drain();
    }

    QuantiserProbe quantisers() {
        return quantisers;
    }

    PacketReader reader() {
        return reader;
    }

    /** Reads on to the next packet of video and returns it undecoded, or null at the end. The other streams are relayed. */
    @Nullable
    AVPacket passVideoPacket() {
        while (true) {
            av_packet_unref(packet);
            PacketReader.Origin origin = reader.read(packet);
            SourceTrack track = origin == null ? null : origin.track();
            if (origin == null || track == null) {
                return origin == null ? null : packet;
            }
            companions.accept(track, origin.feed().codec(), packet);
        }
    }

    /**
     * Starts decoding anew, once the demuxer has been moved.
     *
     * @param gate sees each packet of video, may change its times, and returns whether to decode it
     */
    void restart(Predicate<AVPacket> gate) {
        Decoder old = decoder;
        decoder = open(feed.codec(), !demuxer.hasChanged(choice.video()));
        old.close();
        reader.forget();
        admitted = gate;
        skipUntil = 0;
        nextFeed = null;
        draining = false;
        started = false;
    }

    /** Skips from an overload to the first key frame at which most of the backlog is gone. */
    private boolean skips(AVPacket picture) {
        double load = reader.load();
        if (skipping && load < LOAD_TO_RESUME && (picture.flags() & AV_PKT_FLAG_KEY) != 0) {
            skipping = false;
            resumedPts = picture.pts();
        }
        skipping |= load >= 1;
        // In an open GOP, the pictures that are shown before the key frame are predicted from skipped ones.
        return skipping || (picture.pts() != AV_NOPTS_VALUE && picture.pts() < resumedPts);
    }

    private void changeDecoder(SourceTracks.Feed next) {
        Decoder old = decoder;
        decoder = open(next.codec(), false);
        draining = false;
        old.close();
        feed = next;
        nextFeed = null;
        quantisers.see(feed.codec(), packet);
        decoder.send(packet);
    }

    /** Errors before the first picture are a start in mid-GOP, which is no damage. */
    private void noteError() {
        if (started) {
            damage.decoderFaults(1);
        }
    }

    @Override
    public void close() {
        av_packet_free(packet);
        decoder.close();
        reader.close();
        demuxer.close();
    }
}

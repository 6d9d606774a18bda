package io.unspeck.media.loss;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_H264;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_MPEG1VIDEO;
import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_MPEG2VIDEO;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_clone;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_move_ref;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;

import io.unspeck.media.Decoder;
import io.unspeck.media.Ffmpeg;
import io.unspeck.media.LossRepair;
import io.unspeck.media.RepairReport;
import io.unspeck.media.loss.transport.GapMarks;
import io.unspeck.picture.Plane;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a broadcast, and repairs what lost transport packets do to it.
 *
 * <p>An intact file goes through FFmpeg's usual decoder with all its threads. At a verified gap, an {@link
 * InLoopConcealer} catches up from the last key frames and takes over, until the stream has been intact for a while. A
 * live stream cannot wait for that, and has one thread anyway, so there the concealer decodes from the start.
 */
public final class RepairingDecoder implements Decoder {
    /**
     * Chosen: a change of decoder costs two groups of pictures, so the concealer stays for this many intact packets.
     */
    private static final int INTACT_PACKETS_TO_SWITCH_BACK = 100;

    /** Chosen, a little above H.264's 16: a picture is shown within this many packets of its place in the stream. */
    private static final int LONGEST_REORDERING_PACKETS = 20;

    private final Opener opener;
    private final StreamFacts stream;
    private final PacketHistory history = new PacketHistory();
    private final BackwardRepairBuffer backwardRepair;
    private final MissingFrameInserter inserter;
    private final GapVerifier verifier;
    private final DtsGapDetector times;
    private final @Nullable LostAnchorDetector anchors;
    private final NavigableMap<Long, Integer> unreported = new TreeMap<>();
    private final AVFrame received = Ffmpeg.allocated(av_frame_alloc());
    private @Nullable Decoder plain;
    private @Nullable InLoopConcealer concealer;

    private RepairReport repair = RepairReport.NONE;
    private long count;
    private long lastLoss = -LONGEST_REORDERING_PACKETS;
    private long lastDamage;
    private boolean replaying;

    /** The packets of a gap that did no harm to the picture before it, until the next time shows whether it took any. */
    private int suspected;

    private boolean suspectedInsidePicture;

    /** Opens a decoder for the stream. */
    public interface Opener {
        /** @param adjust changes the context before it opens */
        Decoder open(Runnable onError, Consumer<AVCodecContext> adjust);
    }

    /**
     * What is known of the video.
     *
     * @param frameTicks the usual time between two pictures, in the units of the packets
     * @param mayHoldMarks false as long as no gap has been marked, so that packets need not be searched
     * @param onLoss takes each number of lost transport packets
     * @param onHarmlessGap called where the counter jumps inside a picture that decodes without a fault
     * @param onError called for a fault that no known loss explains
     */
    public record StreamFacts(
            int codec,
            long frameTicks,
            boolean live,
            BooleanSupplier mayHoldMarks,
            IntConsumer onLoss,
            Runnable onHarmlessGap,
            Runnable onError) {
        boolean isMpeg2() {
            return codec != AV_CODEC_ID_H264;
        }
    }

    public static boolean takes(int codec) {
        return codec == AV_CODEC_ID_H264 || codec == AV_CODEC_ID_MPEG2VIDEO || codec == AV_CODEC_ID_MPEG1VIDEO;
    }

    public RepairingDecoder(Opener opener, StreamFacts stream, LossRepair wanted) {
        this.opener = opener;
        this.stream = stream;

        this.backwardRepair = new BackwardRepairBuffer(wanted == LossRepair.FROM_BOTH_SIDES);
        this.verifier = new GapVerifier(opener, stream.isMpeg2());
        this.times = new DtsGapDetector(stream.frameTicks);
        this.inserter =
                new MissingFrameInserter(stream.frameTicks, wanted == LossRepair.FROM_BOTH_SIDES, backwardRepair::add);
        this.anchors = stream.isMpeg2() ? new LostAnchorDetector(stream.frameTicks) : null;
        try {
            takeOver(stream.live);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    @Override
    public void send(AVPacket packet) {
        GapMarks.Cut cut = stream.mayHoldMarks.getAsBoolean()
                ? GapMarks.cut(NumberedPacket.bytesOf(packet), stream.isMpeg2())
                : null;
        boolean marked = cut != null && cut.lost() > 0;
        boolean real = cut != null && marked && verifier.confirms(packet, cut, history);
        boolean plausible = real || (marked && !verifier.distrustsTheCounter());
        int lost = lostBefore(packet, plausible);
        byte[] bytes = null;
        if (cut != null && marked) {
            bytes = real ? cut.bytes() : cut.asReceived();
            lost += real ? cut.lost() : 0;
            suspected = real ? 0 : cut.lost();
            suspectedInsidePicture = !real && cut.insidePicture();
        }
        if (lost > 0) {
            stream.onLoss.accept(lost);
            lastLoss = count + 1;
            lastDamage = lastLoss;
        }
        boolean longIntact = count > lastDamage + INTACT_PACKETS_TO_SWITCH_BACK && history.start() > lastDamage;
        if (!stream.live && history.canBeReplayed() && (concealer == null ? lost > 0 : longIntact)) {
            takeOver(lost > 0);
        }
        Optional<NumberedPacket> standIn =
                anchors == null ? Optional.empty() : anchors.before(packet, plausible && times.isSteady(), count + 1);
        standIn.ifPresent(this::add);
        add(NumberedPacket.of(packet, bytes, count + 1, lost, false));
        verifier.follow(count, history);
    }

    /** The transport packets of a gap that only the time of this packet proves. */
    private int lostBefore(AVPacket packet, boolean holdsAGap) {
        int lost = times.follow(packet, holdsAGap) ? suspected : 0;
        if (lost > 0) {
            verifier.countLastGapAsReal();
        } else if (suspected > 0 && suspectedInsidePicture && packet.dts() != AV_NOPTS_VALUE) {
            stream.onHarmlessGap.run();
        }
        suspected = packet.dts() == AV_NOPTS_VALUE ? suspected : 0;
        return lost;
    }

    private void add(NumberedPacket coded) {
        count = coded.number();
        history.add(coded);
        if (coded.lost() > 0) {
            unreported.put(count, coded.lost());
        }
        decode(coded);
    }

    /** Replaces the decoder by a new one, which catches up. */
    private void takeOver(boolean concealing) {
        closeDecoders();
        if (concealing) {
            concealer = new InLoopConcealer(opener, stream, !stream.live, this::noteError);
        } else {
            plain = opener.open(this::noteError, context -> {});
        }
        replaying = true;
        history.packets().forEach(this::decode);
        replaying = false;
    }

    private void noteError() {
        if (!replaying && count > lastLoss + LONGEST_REORDERING_PACKETS) {
            stream.onError.run();
        }
    }

    private void decode(NumberedPacket coded) {
        if (concealer != null) {
            concealer.send(coded);
        } else {
            requireNonNull(plain).send(coded.packet());
        }
        collect();
    }

    private void collect() {
        while (concealer != null
                ? concealer.receive(received)
                : requireNonNull(plain).receive(received)) {
            long number = NumberedPacket.numberOf(received);
            if (history.show(number)) {
                Plane damageMask = concealer == null ? null : concealer.exposureOf(received);
                lastDamage = damageMask == null ? lastDamage : count;
                inserter.add(
                        new DecodedPicture(
                                Ffmpeg.allocated(av_frame_clone(received)), takeLosses(number), damageMask, false),
                        count < lastLoss + LONGEST_REORDERING_PACKETS,
                        times.isSteady());
            }
            av_frame_unref(received);
        }
    }

    /** Those of a packet, and of earlier packets that gave no picture. */
    private int takeLosses(long number) {
        Map<Long, Integer> stale = unreported.headMap(number - LONGEST_REORDERING_PACKETS);
        int lost = requireNonNullElse(unreported.remove(number), 0)
                + stale.values().stream().mapToInt(each -> each).sum();
        stale.clear();
        return lost;
    }

    @Override
    public void drain() {
        if (concealer != null) {
            concealer.drain();
        } else {
            requireNonNull(plain).drain();
        }
        collect();
        inserter.flush();
        backwardRepair.flush();
    }

    @Override
    public boolean receive(AVFrame frame) {
        Optional<DecodedPicture> next = backwardRepair.poll();
        next.ifPresent(picture -> {
            repair = picture.repair();
            av_frame_unref(frame);
            av_frame_move_ref(frame, picture.frame());
            picture.close();
        });
        return next.isPresent();
    }

    @Override
    public RepairReport repair() {
        return repair;
    }

    private void closeDecoders() {
        if (plain != null) {
            plain.close();
            plain = null;
        }
        if (concealer != null) {
            concealer.close();
            concealer = null;
        }
    }

    @Override
    public void close() {
        closeDecoders();
        verifier.close();
        history.close();
        backwardRepair.close();
        inserter.close();
        av_frame_free(received);
    }
}

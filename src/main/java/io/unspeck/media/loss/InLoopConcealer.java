package io.unspeck.media.loss;

import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_clone;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;

import io.unspeck.media.Ffmpeg;
import io.unspeck.media.loss.conceal.HoleFiller;
import io.unspeck.media.loss.conceal.TimedPicture;
import io.unspeck.picture.Picture;
import io.unspeck.picture.Plane;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/**
 * In-loop error concealment: fills each hole inside the decoder, so that the intact packets that follow are predicted
 * from a good picture.
 *
 * <p>A second decoder, the tracer, gets the same packets and the same fillings, only brighter. The difference between
 * the two shows how much of each later pixel comes from a hole, exactly as the codec spreads it.
 */
final class InLoopConcealer implements AutoCloseable {
    /**
     * Chosen: the tracer's fillings are this much brighter, enough to measure quarters and too little to clip limited
     * range.
     */
    private static final int TRACER_OFFSET_LEVELS = 16;

    /** Chosen: enough recent pictures to have one on each side of any B-frame. */
    private static final int NEIGHBOURS_KEPT = 8;

    /** Chosen: a picture comes out of the decoder within far fewer packets than this. */
    private static final int MOST_WAITING_PACKETS = 64;

    /**
     * Chosen: a live stream may have this many pixels searched and filled, which takes about half a core. Beyond that
     * FFmpeg conceals, so that heavy loss cannot make the decoder fall behind.
     */
    private static final double LIVE_PIXELS_A_SECOND = 1.5e6;

    /** Chosen: a quarter of a second of that budget can be saved up. */
    private static final double LIVE_BURST_PIXELS = LIVE_PIXELS_A_SECOND / 4;

    /** The clock of a transport stream. */
    private static final double TICKS_A_SECOND = 90_000;

    private final PatchableDecoder decoder;
    private final @Nullable PatchableDecoder tracer;
    private final long frameTicks;

    private final FramePictureCopier pictures = new FramePictureCopier();
    private final Deque<RecentFrame> recent = new ArrayDeque<>();
    private final NavigableMap<Long, Plane> holesOfPacket = new TreeMap<>();

    /** By packet: whether the pictures from there on descend from a reference that is missing, which the tracer cannot follow. */
    private final NavigableMap<Long, Boolean> lacksReference = new TreeMap<>(Map.of(0L, false));

    private final AVFrame traced = Ffmpeg.allocated(av_frame_alloc());
    private boolean interlaced;
    private boolean afterLoss;
    private double pixelBudget = LIVE_BURST_PIXELS;
    private long pictureNumber;

    private record RecentFrame(AVFrame frame, long time) {}

    /** @param traces false for a live stream: it saves the second decoder, reports the holes alone, and bounds the work */
    InLoopConcealer(
            RepairingDecoder.Opener opener, RepairingDecoder.StreamFacts stream, boolean traces, Runnable onError) {
        this.frameTicks = stream.frameTicks();

        this.decoder = new PatchableDecoder(opener, stream.isMpeg2(), onError);
        this.tracer = traces ? new PatchableDecoder(opener, stream.isMpeg2(), () -> {}) : null;
    }

    void send(NumberedPacket coded) {
        // A gap may have taken the beginning of the next picture too.
        boolean damaged = coded.lost() > 0 || coded.standIn() || afterLoss;
        afterLoss = coded.lost() > 0;
        pixelBudget = Math.min(LIVE_BURST_PIXELS, pixelBudget + LIVE_PIXELS_A_SECOND * frameTicks / TICKS_A_SECOND);
        boolean fills = damaged && canAffordASearch();
        Optional<PrimedFrameBuffer> buffer = decoder.send(coded, fills);
        Optional<PrimedFrameBuffer> traceBuffer = tracer == null ? Optional.empty() : tracer.send(coded, fills);
        noteReferences(coded, damaged);
        if (buffer.isEmpty()) {
            return;
        }
        AVFrame frame = buffer.get().frame();
        if (decoder.beganPicture()) {
            pictureNumber = coded.number();
            remember(frame, coded.packet().pts());
        }
        boolean fieldToCome = decoder.awaitsSecondField();
        Optional<Plane> holes = coded.standIn() && fills
                ? Optional.of(DecodedPicture.whole(frame))
                : buffer.get().holes(fieldToCome);
        holes.ifPresent(mask -> {
            Picture picture = fill(frame, mask, !fieldToCome);

            traceBuffer
                    .filter(other -> FramePictureCopier.areAlike(other.frame(), frame))
                    .ifPresent(other -> brighten(other.frame(), picture, mask));
            holesOfPacket.put(pictureNumber, mask);
            holesOfPacket.headMap(pictureNumber - MOST_WAITING_PACKETS).clear();
        });
    }

    private void noteReferences(NumberedPacket coded, boolean damaged) {
        if (coded.isKey() || (damaged && decoder.missedReference())) {
            lacksReference.put(coded.number(), !coded.isKey());
        }
        if (lacksReference.size() > MOST_WAITING_PACKETS) {
            lacksReference.pollFirstEntry();
        }
    }

    private void remember(AVFrame frame, long pts) {
        long latest = recent.stream().mapToLong(RecentFrame::time).max().orElse(0);
        // A picture whose time is lost is taken to lie ahead, which asks the least of its neighbours.
        recent.add(new RecentFrame(
                Ffmpeg.allocated(av_frame_clone(frame)), pts == AV_NOPTS_VALUE ? latest + frameTicks : pts));
        if (recent.size() > NEIGHBOURS_KEPT) {
            av_frame_free(recent.removeFirst().frame);
        }
    }

    private Picture fill(AVFrame frame, Plane holes, boolean bothFields) {
        long time = recent.getLast().time;
        Picture picture = pictures.read(frame);
        picture.setInterlaced(interlaced || !holes.field(0).sameSamples(holes.field(1)));
        List<TimedPicture> neighbours = neighboursOf(frame, time).stream()
                .map(other -> new TimedPicture(pictures.read(other.frame), other.time))
                .toList();
        if (canAffordASearch() || neighbours.isEmpty()) {
            HoleFiller.fill(new TimedPicture(picture, time), holes, neighbours, bothFields);
            pixelBudget -= HoleFiller.effort(holes);
        } else {
            // FFmpeg conceals nothing in a picture that is coded as two fields.
            HoleFiller.copy(neighbours.get(0).picture(), holes, picture);
        }
        pictures.writeInPlace(picture, frame);
        return picture;
    }

    private boolean canAffordASearch() {
        return tracer != null || pixelBudget > 0;
    }

    /** The nearest picture in time, and the nearest on the other side or else the next on the same side. */
    private List<RecentFrame> neighboursOf(AVFrame frame, long time) {
        List<RecentFrame> byDistance = recent.stream()
                .filter(other -> other.time != time && FramePictureCopier.areAlike(other.frame, frame))
                .sorted(Comparator.comparing(other -> Math.abs(other.time - time)))
                .toList();
        if (byDistance.isEmpty()) {
            return byDistance;
        }
        RecentFrame nearest = byDistance.get(0);
        Optional<RecentFrame> second = byDistance.stream()
                .filter(other -> other.time != nearest.time)
                .min(Comparator.comparing(other -> (other.time < time) == (nearest.time < time)));
        return Stream.concat(Stream.of(nearest), second.stream()).toList();
    }

    private void brighten(AVFrame traceBuffer, Picture filled, Plane holes) {
        Picture picture = pictures.read(traceBuffer);
        Plane luma = picture.plane(0);
        for (int y = 0; y < luma.height(); y++) {
            for (int x = 0; x < luma.width(); x++) {
                if (holes.get(x, y) != 0) {
                    int value = filled.plane(0).get(x, y);
                    int brighten = TRACER_OFFSET_LEVELS * luma.valuesPerLevel();
                    luma.set(x, y, value + brighten <= luma.peak() ? value + brighten : value - brighten);
                }
            }
        }
        pictures.writeInPlace(picture, traceBuffer);
    }

    void drain() {
        decoder.decoder().drain();
        if (tracer != null) {
            tracer.decoder().drain();
        }
    }

    /** Fills the frame with the next picture, if there is one. */
    boolean receive(AVFrame frame) {
        av_frame_unref(traced);
        if (!decoder.decoder().receive(frame)) {
            return false;
        }
        if (tracer != null) {
            tracer.decoder().receive(traced);
        }
        interlaced = (frame.flags() & AVFrame.AV_FRAME_FLAG_INTERLACED) != 0;
        return true;
    }

    /** Of the picture that was received last; null if it is intact. */
    @Nullable
    Plane exposureOf(AVFrame frame) {
        Plane holes = holesOfPacket.remove(NumberedPacket.numberOf(frame));
        Map.Entry<Long, Boolean> origin = lacksReference.floorEntry(NumberedPacket.numberOf(frame));
        if (origin != null && origin.getValue()) {
            return DecodedPicture.whole(frame);
        }
        if (FramePictureCopier.areAlike(frame, traced)) {
            return difference(
                    pictures.read(frame).plane(0), pictures.read(traced).plane(0));
        }
        if (holes == null || holes.width() < frame.width() || holes.height() < frame.height()) {
            return null;
        }
        Plane shown = new Plane(frame.width(), frame.height(), 8);
        shown.copyFrom(holes);
        return shown;
    }

    private static @Nullable Plane difference(Plane plain, Plane dyed) {
        if (plain.sameSamples(dyed)) {
            return null;
        }
        Plane damageMask = new Plane(plain.width(), plain.height(), 8);
        for (int y = 0; y < plain.height(); y++) {
            for (int x = 0; x < plain.width(); x++) {
                damageMask.set(
                        x,
                        y,
                        Math.min(
                                255,
                                Math.abs(dyed.get(x, y) - plain.get(x, y))
                                        * 255
                                        / (TRACER_OFFSET_LEVELS * plain.valuesPerLevel())));
            }
        }
        return damageMask;
    }

    @Override
    public void close() {
        decoder.close();
        if (tracer != null) {
            tracer.close();
        }
        recent.forEach(each -> av_frame_free(each.frame));
        recent.clear();
        av_frame_free(traced);
        pictures.close();
    }
}

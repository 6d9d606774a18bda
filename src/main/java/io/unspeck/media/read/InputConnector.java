package io.unspeck.media.read;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.media.InputOptions;
import io.unspeck.media.Location;
import io.unspeck.picture.PictureFormat;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.jspecify.annotations.Nullable;

/** Opens an input and decodes its first picture, trying one video stream after another until one has any.
 *
 * @param tracks to fill with what goes with the video, or null if only pictures are wanted
 */
record InputConnector(
        Location location,
        InputOptions options,
        BooleanSupplier cancelled,
        InputDamage damage,
        @Nullable SourceTracks tracks) {
    /** Chosen: the pause between attempts to reconnect doubles from the first to the longest. */
    private static final long FIRST_PAUSE_NANOS = 100_000_000;

    private static final long LONGEST_PAUSE_NANOS = 3_000_000_000L;

    /** Chosen: sound lies no further than this behind its pictures in a file. */
    static final long INTERLEAVE_SLACK_MICROS = 2_000_000;

    /** @param onRetry called when a stream is given up, so that what was read beside it can be forgotten */
    InputConnection connect(AVFrame first, long resumeAt, PacketRelay.Receiver companions, Runnable onRetry) {
        long startAt = resumeAt == 0 ? options.start().toNanos() / 1000 : 0;
        for (int attempt = 0; ; attempt++) {
            Demuxer demuxer = new Demuxer(location, options, cancelled);
            InputConnection connection = null;
            try {
                List<StreamChoice> choices = StreamChoice.candidates(demuxer, options.program());
                if (attempt >= choices.size()) {
                    throw UnspeckException.failure(location + " holds no video"
                            + (options.program() == null ? "" : " in program " + options.program()));
                }
                StreamChoice choice = choices.get(attempt);
                if (tracks != null && resumeAt == 0) {
                    listTracks(tracks, demuxer, choice, attempt);
                } else if (tracks != null) {
                    tracks.rewind();
                }
                connection = new InputConnection(
                        demuxer, choice, startAt, resumeAt, damage, tracks == null ? null : tracks::route, companions);
                if (connection.next(first)) {
                    return connection;
                }
                if (attempt + 1 == choices.size() || location.kind() != Location.Kind.FILE) {
                    throw noPictures(connection);
                }
            } catch (RuntimeException e) {
                if (connection == null) {
                    demuxer.close();
                } else {
                    connection.close();
                }
                throw e;
            }
            connection.close();
            onRetry.run();
        }
    }

    private void listTracks(SourceTracks list, Demuxer demuxer, StreamChoice choice, int attempt) {
        boolean scans = demuxer.findsStreamsLate() && demuxer.canBeReadAgain() && !options.loop();
        list.clear();
        choice.companions().stream()
                .filter(stream -> demuxer.services().isInHeader(stream.index())
                        || !(scans || StreamChoice.isMovingPicture(stream)))
                .forEach(list::add);
        if (scans) {
            Duration length = options.duration();
            long until = length == null
                    ? Long.MAX_VALUE
                    : options.start().plus(length).toNanos() / 1000 + 2 * INTERLEAVE_SLACK_MICROS;
            try (Demuxer second = new Demuxer(location, options, cancelled)) {
                StreamChoice.candidates(second, options.program()).stream()
                        .skip(attempt)
                        .findFirst()
                        .ifPresent(same -> TrackScanner.run(second, same, list, until, cancelled));
            }
        }
    }

    private UnspeckException noPictures(InputConnection connection) {
        AVCodecParameters codec = connection.choice().video().codecpar();
        if (codec.width() > 0 && codec.height() > 0) {
            PictureFormat.checkSize(codec.width(), codec.height());
        }
        return UnspeckException.failure(connection
                .readError()
                .map(error -> "cannot read " + location + ": " + error)
                .orElse(location + " holds no video that can be decoded"
                        + (options.start().isZero() ? "" : " from --start on")));
    }

    /** Tries with growing pauses until the stream is back, the time allowed is over, or the job is cancelled. */
    Optional<InputConnection> reconnect(AVFrame first, long resumeAt, PacketRelay.Receiver companions) {
        long deadline = System.nanoTime() + options.reconnectFor().toNanos();
        long pause = FIRST_PAUSE_NANOS;
        while (deadline - System.nanoTime() > 0 && sleepUntil(System.nanoTime() + pause)) {
            try {
                return Optional.of(connect(first, resumeAt, companions, () -> {}));
            } catch (UnspeckException stillAway) {
                pause = Math.min(2 * pause, LONGEST_PAUSE_NANOS);
            }
        }
        return Optional.empty();
    }

    /** Returns false if the job was cancelled first. */
    boolean sleepUntil(long nanoTime) {
        while (!cancelled.getAsBoolean()) {
            long left = nanoTime - System.nanoTime();
            if (left <= 0) {
                return true;
            }
            LockSupport.parkNanos(Math.min(left, 50_000_000));
        }
        return false;
    }
}

package io.unspeck.media.read;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.media.InputOptions;
import io.unspeck.media.Location;
import io.unspeck.picture.PictureFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Opens an input and decodes its first picture, trying one video stream after another until one has any. */
record Connector(Location location, InputOptions options, BooleanSupplier cancelled, Damage damage) {
    private static final long FIRST_PAUSE_NANOS = 100_000_000;
    private static final long LONGEST_PAUSE_NANOS = 3_000_000_000L;

    /** @param onRetry called when a stream is given up, so that what was read beside it can be forgotten */
    Connection connect(AVFrame first, long resumeAt, Connection.CompanionSink companions, Runnable onRetry) {
        long startAt = resumeAt == 0 ? options.start().toNanos() / 1000 : 0;
        for (int attempt = 0; ; attempt++) {
            Demuxer demuxer = new Demuxer(location, options, cancelled);
            Connection connection = null;
            try {
                List<StreamChoice> choices = StreamChoice.candidates(demuxer, options.program());
                if (attempt >= choices.size()) {
                    throw UnspeckException.failure(location + " holds no video"
                            + (options.program() == null ? "" : " in program " + options.program()));
                }
                StreamChoice choice = choices.get(attempt);
                connection = new Connection(demuxer, choice, startAt, resumeAt, damage, companions);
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

    private UnspeckException noPictures(Connection connection) {
        AVCodecParameters codec = connection.choice().video().codecpar();
        if (codec.width() > 0 && codec.height() > 0) {
            PictureFormat.checkSize(codec.width(), codec.height());
        }
        return UnspeckException.failure(connection
                .reader()
                .readError()
                .map(error -> "cannot read " + location + ": " + error)
                .orElse(location + " holds no video that can be decoded"
                        + (options.start().isZero() ? "" : " from --start on")));
    }

    /** Tries with growing pauses until the stream is back, the time allowed is over, or the job is cancelled. */
    Optional<Connection> reconnect(AVFrame first, long resumeAt, Connection.CompanionSink companions) {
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

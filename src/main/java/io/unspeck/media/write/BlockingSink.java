package io.unspeck.media.write;

import static java.util.Objects.requireNonNullElse;
import static org.bytedeco.ffmpeg.global.avformat.AVIO_FLAG_DIRECT;
import static org.bytedeco.ffmpeg.global.avformat.AVIO_FLAG_WRITE;
import static org.bytedeco.ffmpeg.global.avformat.avio_closep;
import static org.bytedeco.ffmpeg.global.avformat.avio_flush;
import static org.bytedeco.ffmpeg.global.avformat.avio_open2;
import static org.bytedeco.ffmpeg.global.avformat.avio_write;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EIO;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EXIT;

import io.unspeck.files.DaemonThreads;
import io.unspeck.media.CallbackIo;
import io.unspeck.media.Location;
import io.unspeck.media.live.Watchdog;
import io.unspeck.media.network.CertificateCheck;
import io.unspeck.media.network.HttpUpload;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.javacpp.BytePointer;
import org.jspecify.annotations.Nullable;

/**
 * Writes to a pipe or a web server on a thread of its own. Such a write cannot be broken off while the receiver does not
 * read, so the muxer waits for that thread instead, and leaves it behind when the watchdog says so.
 */
final class BlockingSink implements ByteSink {
    /** Chosen: large enough that handing a buffer to the thread costs little. */
    private static final int BUFFER_BYTES = 1 << 18;

    /** Chosen: a stop is noticed this soon. */
    private static final long POLL_MILLIS = 50;

    private final BlockingTarget receiver;
    private final Watchdog watchdog;
    private final CallbackIo input = CallbackIo.writing(BUFFER_BYTES, this::write);
    private final ExecutorService thread = Executors.newSingleThreadExecutor(DaemonThreads.named("unspeck-send"));
    private @Nullable String failure;

    /** The blocking calls. Each returns an error code of FFmpeg's, or throws to give a reason in words. */
    private interface BlockingTarget {
        int open() throws IOException;

        int write(ByteBuffer bytes) throws IOException;

        int finish() throws IOException;

        void release();
    }

    private BlockingSink(BlockingTarget receiver, Watchdog watchdog) {
        this.receiver = receiver;
        this.watchdog = watchdog;
    }

    /** @param url standard output, a named pipe or a device, as FFmpeg names it */
    static BlockingSink toPipe(String url, Watchdog watchdog) {
        AVIOContext pipe = new AVIOContext(null);
        return new BlockingSink(
                new BlockingTarget() {
                    @Override
                    public int open() {
                        try (BytePointer name = Location.encode(url)) {
                            return avio_open2(
                                    pipe, name, AVIO_FLAG_WRITE | AVIO_FLAG_DIRECT, null, (AVDictionary) null);
                        }
                    }

                    @Override
                    public int write(ByteBuffer bytes) {
                        avio_write(pipe, bytes, bytes.remaining());
                        return pipe.error();
                    }

                    @Override
                    public int finish() {
                        return avio_closep(pipe);
                    }

                    @Override
                    public void release() {
                        avio_closep(pipe);
                    }
                },
                watchdog);
    }

    static BlockingSink toServer(HttpUpload upload, Watchdog watchdog) {
        return new BlockingSink(
                new BlockingTarget() {
                    @Override
                    public int open() throws IOException {
                        upload.open();
                        return 0;
                    }

                    @Override
                    public int write(ByteBuffer bytes) throws IOException {
                        upload.write(bytes);
                        return 0;
                    }

                    @Override
                    public int finish() throws IOException {
                        upload.finish();
                        return 0;
                    }

                    @Override
                    public void release() {
                        upload.disconnect();
                    }
                },
                watchdog);
    }

    int open() {
        return await(receiver::open);
    }

    @Override
    public AVIOContext io() {
        return input.io();
    }

    private int write(ByteBuffer bytes) {
        int count = bytes.remaining();
        int code = await(() -> receiver.write(bytes));
        return code < 0 ? code : count;
    }

    @Override
    public int finish() {
        avio_flush(io());
        return io().error() < 0 ? io().error() : await(receiver::finish);
    }

    @Override
    public Optional<String> failure() {
        return Optional.ofNullable(failure);
    }

    /** An interrupted thread goes on waiting, since its job still has to put its files in order. */
    private int await(Callable<Integer> call) {
        watchdog.arm();
        Future<Integer> result = thread.submit(call);
        boolean interrupted = false;
        try {
            do {
                try {
                    return result.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
                } catch (InterruptedException | TimeoutException stillBlocked) {
                    interrupted |= stillBlocked instanceof InterruptedException;
                }
            } while (!watchdog.shouldAbort());
            return AVERROR_EXIT;
        } catch (ExecutionException e) {
            failure = CertificateCheck.describe(requireNonNullElse(e.getCause(), e));
            return AVERROR_EIO();
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** A write that is still blocked uses the buffer, so the thread frees it afterwards. */
    @Override
    public void close() {
        if (!thread.isShutdown()) {
            thread.execute(receiver::release);
            thread.execute(input::close);
            thread.shutdown();
        }
    }
}

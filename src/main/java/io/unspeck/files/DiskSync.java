package io.unspeck.files;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Forces a growing recording to the disk every second, so that a power cut takes only its end. It has a thread of its
 * own, because a slow disk must not hold up live input.
 */
public final class DiskSync implements AutoCloseable {
    /** Chosen: as long as a fragment of a recording. */
    private static final long PERIOD_MILLIS = 1000;

    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(DaemonThreads.named("unspeck-sync"));
    private final Set<Path> growing = ConcurrentHashMap.newKeySet();
    private final Queue<Path> pending = new ConcurrentLinkedQueue<>();
    private final Future<?> timer = thread.scheduleWithFixedDelay(this::sync, 0, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
    private volatile @Nullable IOException failure;

    /** Forces the file again and again, and its folder's entry for it once. */
    public void follow(Path file) {
        growing.add(file);
        pending.add(file);
    }

    /** Forces a file that is complete, and its folder's entry for it, once. */
    public void add(Path file) {
        pending.add(file);
    }

    /** A failure that the system reported only when it was made to write, as a network share does when it is full. */
    public Optional<IOException> failure() {
        return Optional.ofNullable(failure);
    }

    private synchronized void sync() {
        Set<Path> folders = new HashSet<>();
        for (Path file = pending.poll(); file != null; file = pending.poll()) {
            force(file);
            folders.add(requireNonNull(file.toAbsolutePath().getParent()));
        }
        growing.forEach(this::force);
        folders.forEach(DiskSync::forceFolder);
    }

    private void force(Path file) {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.force(false);
        } catch (NoSuchFileException renamedMeanwhile) {
            growing.remove(file);
        } catch (IOException e) {
            failure = e;
        }
    }

    /** Makes the names in a folder last. Returns false where a folder cannot be forced, as on Windows. */
    static boolean forceFolder(Path folder) {
        try (FileChannel channel = FileChannel.open(folder, StandardOpenOption.READ)) {
            channel.force(true);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    /** Forces what is left, and ends the thread. */
    @Override
    public void close() {
        if (timer.cancel(false)) {
            thread.shutdown();
            sync();
        }
    }
}

package io.unspeck.files;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** An advisory lock between threads and processes. The system releases it when its process dies, so it is never stale. */
public final class LockFile implements AutoCloseable {
    /** Closing any channel of a file drops all of a process's locks on it, so a second thread must not even open it. */
    private static final Set<Path> HELD_IN_THIS_JVM = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final FileChannel channel;

    private LockFile(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /** Empty if another holds the lock. */
    public static Optional<LockFile> tryAcquire(Path path) {
        try {
            Path file = TargetGuard.resolved(path.resolveSibling(".")).resolve(path.getFileName());
            if (!HELD_IN_THIS_JVM.add(file)) {
                return Optional.empty();
            }
            Optional<LockFile> lock = Optional.empty();
            try {
                lock = lock(file);
                return lock;
            } finally {
                if (lock.isEmpty()) {
                    HELD_IN_THIS_JVM.remove(file);
                }
            }
        } catch (IOException e) {
            throw FileProblems.explain("cannot write", path, e);
        }
    }

    private static Optional<LockFile> lock(Path file) throws IOException {
        try {
            Files.createFile(file);
        } catch (FileAlreadyExistsException inUseOrLeftByAKilledProcess) {
            // Only the lock tells which.
        }
        FileChannel channel = null;
        try {
            Object opened = identityOf(file);
            channel = FileChannel.open(file, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
            // The last holder deletes the file, and a lock on a deleted file keeps nobody out.
            if (tryLock(channel) && opened.equals(identityOf(file))) {
                LockFile lock = new LockFile(file, channel);
                channel = null;
                return Optional.of(lock);
            }
            return Optional.empty();
        } catch (NoSuchFileException justReleased) {
            return Optional.empty();
        } finally {
            if (channel != null) {
                channel.close();
            }
        }
    }

    private static Object identityOf(Path file) throws IOException {
        return requireNonNullElse(
                Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
                        .fileKey(),
                file);
    }

    /** Some network file systems have no locks. A job there runs unguarded, sooner than not at all. */
    private static boolean tryLock(FileChannel channel) {
        try {
            return channel.tryLock() != null;
        } catch (IOException unsupported) {
            return channel.isOpen();
        }
    }

    @Override
    public void close() {
        if (channel.isOpen()) {
            try (channel) {
                Files.deleteIfExists(file);
            } catch (IOException e) {
                throw FileProblems.explain("cannot remove", file, e);
            } finally {
                HELD_IN_THIS_JVM.remove(file);
            }
        }
    }
}

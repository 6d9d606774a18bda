package io.unspeck.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A hidden folder in which an index and the files that it lists are written, until all of them are whole. */
public final class StagedFolder implements AutoCloseable {
    private final Path index;
    private final FileSet parts;
    private final boolean overwrite;
    private final Path temporary;
    private boolean kept;

    /** @param parts the files beside the index that the job has claimed */
    public StagedFolder(Path index, FileSet parts, boolean overwrite) {
        this.index = index;
        this.parts = parts;
        this.overwrite = overwrite;
        try {
            this.temporary = Files.createDirectory(StagedFile.hiddenNameFor(index));
        } catch (IOException e) {
            throw FileProblems.explain("cannot write", index, e);
        }
    }

    /** Where to write the index. */
    public Path temporaryIndex() {
        return temporary.resolve(index.getFileName());
    }

    /** Puts the files under their names, the index last, and removes the rest of an output that they replace. */
    public void commit() {
        List<Path> written = new FileSet(temporary, name -> true)
                .existing().stream()
                        .sorted(Comparator.comparing(temporaryIndex()::equals))
                        .toList();
        for (Path file : written) {
            Path target = index.resolveSibling(file.getFileName());
            boolean claimed = target.equals(index) || parts.names().test(String.valueOf(file.getFileName()));
            if (!(overwrite && claimed) && Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
                throw StagedFile.appeared(target, keepAs("new"));
            }
        }
        flush();
        kept = true;
        try {
            Set<Path> stale = new HashSet<>(overwrite ? parts.existing() : List.of());
            for (Path file : written) {
                stale.remove(
                        Files.move(file, index.resolveSibling(file.getFileName()), StandardCopyOption.ATOMIC_MOVE));
            }
            for (Path file : stale) {
                Files.deleteIfExists(file);
            }
            Files.delete(temporary);
        } catch (IOException e) {
            throw FileProblems.explain(
                    "a part of the result is in " + temporary + ", because it cannot replace", index, e);
        }
    }

    /** Keeps the files in a new folder NAME.label, and returns the index in it. */
    public Path keepAs(String label) {
        flush();
        kept = true;
        Path folder = StagedFile.freeName(index, label, false);
        try {
            return Files.move(temporary, folder).resolve(index.getFileName());
        } catch (IOException e) {
            throw FileProblems.explain(
                    "the result is in " + temporary + ", because it cannot be renamed to", folder, e);
        }
    }

    private void flush() {
        new FileSet(temporary, name -> true)
                .existing().stream().filter(Files::isRegularFile).forEach(file -> StagedFile.flush(file, index));
    }

    /** Deletes a file, or a folder with all that is in it. No link is followed. */
    public static void remove(Path path) {
        if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            new FileSet(path, name -> true).existing().forEach(StagedFolder::remove);
        }
        try {
            Files.deleteIfExists(path);
        } catch (IOException e) {
            throw FileProblems.explain("cannot remove", path, e);
        }
    }

    /** Deletes the hidden folder, unless it was kept. */
    @Override
    public void close() {
        if (!kept) {
            remove(temporary);
        }
    }
}

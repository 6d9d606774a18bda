package io.unspeck.files;

import io.unspeck.api.model.UnspeckException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Checks the names of a job's outputs, so that it writes over no input, no other output, and no file without leave. */
public final class TargetGuard {
    private final boolean overwrite;
    private final List<Use> uses = new ArrayList<>();

    private final List<Claim> sets = new ArrayList<>();

    private record Use(String role, Path path) {}

    private record Claim(String role, FileSet files) {}

    public TargetGuard(boolean overwrite) {
        this.overwrite = overwrite;
    }

    /** Declares a file that the job reads. Call it for all of them before {@link #claim}. */
    public void protect(String role, Path path) {
        uses.add(new Use(role, path));
    }

    /** Checks that the job may write this file. */
    public void claim(String role, Path path) {
        claim(role, path, false);
    }

    /** @param own whether the file is known to be the job's own, so that it may be replaced without leave */
    public void claim(String role, Path path, boolean own) {
        if (isSpecial(path)) {
            return;
        }
        checkUnused(role, path);
        if (!own) {
            checkReplaceable(role, path);
        }
        Path folder = Objects.requireNonNull(path.toAbsolutePath().getParent());
        if (!Files.isDirectory(folder)) {
            throw UnspeckException.failure("cannot write " + path + ": there is no folder " + folder);
        }
        if (!Files.isWritable(folder)) {
            throw UnspeckException.failure("cannot write " + path + ": permission denied");
        }
        uses.add(new Use(role, path));
    }

    /**
     * Checks that the job may write any file of a set.
     *
     * @param first a file that it is sure to write
     */
    public void claim(String role, Path first, FileSet files) {
        List<Path> existing = files.existing();
        // A sequence can have many thousands of files, too many to compare in pairs.
        Map<Object, Use> used = new HashMap<>();
        for (Use use : uses) {
            if (files.contains(use.path)) {
                throw clash(role, use.path, use.role);
            }
            used.putIfAbsent(identity(use.path), use);
        }
        for (Path file : existing) {
            Use use = used.get(identity(file));
            if (use != null) {
                throw clash(role, file, use.role);
            }
        }
        claim(role, first);
        existing.forEach(file -> checkReplaceable(role, file));
        sets.add(new Claim(role, files));
    }

    private void checkUnused(String role, Path path) {
        Object identity = identity(path);
        for (Use use : uses) {
            // Windows has no file keys, and only this call sees its hard links.
            if (identity(use.path).equals(identity) || isHardLink(use.path, path)) {
                throw clash(role, path, use.role);
            }
        }
        for (Claim set : sets) {
            if (set.files.contains(path)) {
                throw clash(role, path, set.role);
            }
        }
    }

    private static UnspeckException clash(String role, Path path, String otherRole) {
        return UnspeckException.wrongCall(
                "the " + role + " " + path + " is the same file as the " + otherRole + "; choose another name");
    }

    private void checkReplaceable(String role, Path path) {
        if (Files.isDirectory(path)) {
            throw UnspeckException.wrongCall("the " + role + " " + path + " is a folder");
        }
        if (!overwrite && Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            throw UnspeckException.failure("the " + role + " " + path + " already exists; --overwrite replaces it");
        }
    }

    /** A device or a named pipe: written to directly, and never replaced. */
    public static boolean isSpecial(Path path) {
        return Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path);
    }

    private static boolean isHardLink(Path a, Path b) {
        try {
            return Files.exists(a) && Files.exists(b) && Files.isSameFile(a, b);
        } catch (IOException e) {
            throw FileProblems.explain("cannot examine", b, e);
        }
    }

    /** Equal for all the names of one file, whether or not it exists yet. */
    private static Object identity(Path path) {
        try {
            Object key = Files.exists(path)
                    ? Files.readAttributes(path, BasicFileAttributes.class).fileKey()
                    : null;
            return key != null ? key : resolved(path);
        } catch (IOException e) {
            throw FileProblems.explain("cannot examine", path, e);
        }
    }

    /** The path with every link followed, as far as it exists. */
    public static Path resolved(Path path) throws IOException {
        Path absolute = path.toAbsolutePath();
        Path parent = absolute.getParent();
        if (Files.exists(absolute) || parent == null) {
            return absolute.toRealPath();
        }
        return resolved(parent).resolve(absolute.getFileName()).normalize();
    }
}

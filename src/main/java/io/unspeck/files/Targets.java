package io.unspeck.files;

import io.unspeck.api.model.UnspeckException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The checks that keep a job from writing over anything that it should not. */
public final class Targets {
    private final boolean overwrite;
    private final List<Use> uses = new ArrayList<>();

    private record Use(String role, Path path) {}

    public Targets(boolean overwrite) {
        this.overwrite = overwrite;
    }

    /** Declares a file that the job reads. Call it for all of them before {@link #claim}. */
    public void protect(String role, Path path) {
        uses.add(new Use(role, path));
    }

    /** Checks that the job may write this file. */
    public void claim(String role, Path path) {
        if (isSpecial(path)) {
            return;
        }
        for (Use use : uses) {
            if (sameFile(use.path, path)) {
                throw UnspeckException.wrongCall(
                        "the " + role + " " + path + " is the same file as the " + use.role + "; choose another name");
            }
        }
        if (Files.isDirectory(path)) {
            throw UnspeckException.wrongCall("the " + role + " " + path + " is a folder");
        }
        if (!overwrite && Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            throw UnspeckException.failure("the " + role + " " + path + " already exists; --overwrite replaces it");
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

    /** A device or a named pipe: written to directly, and never replaced. */
    public static boolean isSpecial(Path path) {
        return Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path);
    }

    private static boolean sameFile(Path a, Path b) {
        try {
            return (Files.exists(a) && Files.exists(b))
                    ? Files.isSameFile(a, b)
                    : resolved(a).equals(resolved(b));
        } catch (IOException e) {
            throw FileProblems.explain("cannot examine", b, e);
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

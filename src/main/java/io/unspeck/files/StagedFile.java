package io.unspeck.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import io.unspeck.api.model.UnspeckException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.CopyOption;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/** A file written under a temporary name beside its target, so that the target is either whole or untouched. */
public final class StagedFile implements AutoCloseable {
    /** The label of an output that was cut short. */
    public static final String PARTIAL = "partial";

    private static final String SUFFIX = ".unspeck-tmp";

    private final Path target;
    private final Path temporary;
    private final boolean overwrite;
    private final boolean inTheOpen;
    private boolean kept;

    public StagedFile(Path target, boolean overwrite) {
        this(target, overwrite, false);
    }

    /** For what cannot be made again. It is written as NAME.partial.EXT, where its owner finds it after a crash. */
    public static StagedFile inTheOpen(Path target, boolean overwrite) {
        return new StagedFile(target, overwrite, true);
    }

    private StagedFile(Path target, boolean overwrite, boolean inTheOpen) {
        this.inTheOpen = inTheOpen;
        this.overwrite = overwrite;
        try {
            this.target = TargetGuard.resolved(target);
            this.temporary =
                    Files.createFile(inTheOpen ? freeName(this.target, PARTIAL, true) : hiddenNameFor(this.target));
        } catch (IOException e) {
            throw FileProblems.explain("cannot write", target, e);
        }
    }

    static Path hiddenNameFor(Path target) {
        return target.resolveSibling(
                prefix(target) + Long.toHexString(ThreadLocalRandom.current().nextLong()) + SUFFIX);
    }

    /** A hash stands for the target's name, which may already be as long as the file system allows. */
    private static String prefix(Path target) {
        return "." + UUID.nameUUIDFromBytes(target.getFileName().toString().getBytes(UTF_8)) + "-";
    }

    /** Deletes what killed jobs left behind while they wrote these targets. */
    public static void removeLeftovers(List<Path> targets) {
        Set<Path> prefixes = targets.stream()
                .map(target -> target.resolveSibling(prefix(target)))
                .collect(toSet());
        for (Path folder : targets.stream().map(Path::getParent).collect(toSet())) {
            for (String name :
                    requireNonNullElse(folder.toFile().list((parent, name) -> name.endsWith(SUFFIX)), new String[0])) {
                if (prefixes.contains(folder.resolve(name.replaceFirst("[0-9a-f]+" + Pattern.quote(SUFFIX), "")))) {
                    StagedFolder.remove(folder.resolve(name));
                }
            }
        }
    }

    /** Writes a small file in one step. */
    public static void write(Path target, String text, boolean overwrite) {
        if (TargetGuard.isSpecial(target)) {
            writeText(target, text, target);
            return;
        }
        try (StagedFile staged = new StagedFile(target, overwrite)) {
            writeText(staged.temporary, text, target);
            staged.commit();
        }
    }

    private static void writeText(Path file, String text, Path shownAs) {
        try {
            Files.writeString(file, text);
        } catch (IOException e) {
            throw FileProblems.explain("cannot write", shownAs, e);
        }
    }

    public Path temporary() {
        return temporary;
    }

    /** Puts the finished file under the target's name. */
    public void commit() {
        commit(List.of(this));
    }

    /** Puts all the files under their targets' names, or none of them. */
    public static void commit(List<StagedFile> files) {
        for (StagedFile file : files) {
            if (!file.overwrite && Files.exists(file.target, LinkOption.NOFOLLOW_LINKS)) {
                throw appeared(
                        file.target,
                        files.stream().map(each -> each.keepAs("new")).toList().get(0));
            }
        }
        files.forEach(file -> flush(file.temporary, file.target));
        // If one cannot be renamed, the others are still worth having.
        files.forEach(file -> file.kept = true);
        files.forEach(file -> file.moveTo(file.target, StandardCopyOption.ATOMIC_MOVE));
    }

    static UnspeckException appeared(Path target, Path result) {
        return UnspeckException.failure(
                target + " appeared while the job ran and was left alone; the result is in " + result);
    }

    /** Keeps the file as NAME.label.EXT, or NAME.label-2.EXT and so on: it never replaces anything. */
    public Path keepAs(String label) {
        flush(temporary, target);
        return inTheOpen && label.equals(PARTIAL) ? leave() : moveTo(freeName(target, label, true));
    }

    /** Leaves the file where it is being written, unless it has been renamed already, and returns that place. */
    public Path leave() {
        kept = true;
        return temporary;
    }

    static Path freeName(Path target, String label, boolean withExtension) {
        String name = target.getFileName().toString();
        int dot = name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length();
        for (int attempt = 1; ; attempt++) {
            String mark = "." + label + (attempt == 1 ? "" : "-" + attempt);
            Path free =
                    target.resolveSibling(name.substring(0, dot) + mark + (withExtension ? name.substring(dot) : ""));
            if (!Files.exists(free, LinkOption.NOFOLLOW_LINKS)) {
                return free;
            }
        }
    }

    /** Without this, a power cut could leave the new name on an empty file. */
    public static void flush(Path file, Path shownAs) {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.force(false);
        } catch (IOException e) {
            throw FileProblems.explain("cannot write", shownAs, e);
        }
    }

    private Path moveTo(Path name, CopyOption... options) {
        kept = true;
        try {
            return Files.move(temporary, name, options);
        } catch (IOException e) {
            throw FileProblems.explain("the result is in " + temporary + ", because it cannot be renamed to", name, e);
        }
    }

    /** Deletes the temporary file, unless it was kept. */
    @Override
    public void close() {
        if (!kept) {
            StagedFolder.remove(temporary);
        }
    }
}

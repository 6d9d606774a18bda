package io.unspeck.batch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.FileProblems;
import io.unspeck.files.TargetGuard;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Which files of a folder are cleaned and where each goes. The folder mode and the Spark job both work from it.
 *
 * @param tasks largest first, so that no long file starts last
 * @param settled the files that get no task
 */
public record FolderPlan(List<FileTask> tasks, List<FileResult> settled) implements Serializable {
    private static final String RECEIPTS = ".unspeck";

    /** Containers that hold today's codecs; any other input becomes Matroska. */
    private static final Set<String> KEPT_EXTENSIONS = Set.of(
            "mkv", "mp4", "m4v", "mov", "ts", "m2ts", "mts", "webm", "avi", "nut", "y4m", "png", "pgm", "ppm", "tif",
            "tiff", "jpg", "jpeg", "bmp", "dpx");

    private static final Set<String> NOT_VIDEO = Set.of(
            "txt", "md", "nfo", "log", "csv", "json", "jsonl", "xml", "html", "pdf", "toml", "ini", "db", "md5",
            "sha256", "srt", "ass", "vtt", "sub", "idx", "ifo", "bup", "wav", "mp3", "flac", "m4a", "zip");

    /** @param format the extension of every output, or null to keep each input's where that works */
    public static FolderPlan of(Path inputFolder, Path outputFolder, @Nullable String format) {
        try {
            Path from = inputFolder.toRealPath();
            Path to = TargetGuard.resolved(outputFolder);
            if (from.equals(to) || Files.isRegularFile(to)) {
                throw UnspeckException.wrongCall(
                        "the output " + outputFolder + " must be a folder, and another one than the input");
            }
            List<FileResult> settled = new ArrayList<>();
            List<Path> files = walk(from, to, settled);
            if (files.isEmpty() && settled.isEmpty()) {
                throw UnspeckException.failure(inputFolder + " holds no files");
            }
            return new FolderPlan(assign(files, from, to, format, settled), settled);
        } catch (IOException e) {
            throw FileProblems.explain("cannot read", inputFolder, e);
        }
    }

    private static List<Path> walk(Path from, Path to, List<FileResult> settled) throws IOException {
        List<Path> files = new ArrayList<>();
        Files.walkFileTree(from, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
                return folder.equals(to) || (isHidden(folder) && !folder.equals(from))
                        ? FileVisitResult.SKIP_SUBTREE
                        : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                if (Files.isRegularFile(file) && !NOT_VIDEO.contains(extension(file)) && !isHidden(file)) {
                    files.add(file);
                } else if (!isHidden(file)) {
                    settled.add(FileResult.of(
                            from.relativize(file).toString(), FileResult.Status.SKIPPED, "not a video file"));
                }
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException cause) {
                settled.add(FileResult.of(
                        from.relativize(file).toString(),
                        FileResult.Status.FAILED,
                        String.valueOf(
                                FileProblems.explain("cannot read", file, cause).getMessage())));
                return FileVisitResult.CONTINUE;
            }
        });
        return files;
    }

    private static boolean isHidden(Path file) {
        return String.valueOf(file.getFileName()).startsWith(".");
    }

    private static String extension(Path file) {
        return String.valueOf(file.getFileName())
                .replaceFirst("(?s)^.*\\.|^.*", "")
                .toLowerCase(Locale.ROOT);
    }

    private static List<FileTask> assign(
            List<Path> files, Path from, Path to, @Nullable String format, List<FileResult> settled)
            throws IOException {
        Set<Path> inputs = new HashSet<>();
        for (Path file : files) {
            inputs.add(file.toRealPath());
        }
        Predicate<Path> keepsName = file -> format == null
                ? KEPT_EXTENSIONS.contains(extension(file))
                : extension(file).equals(format);
        // A file that keeps its name has the first claim to it.
        files.sort(
                Comparator.comparing(keepsName.negate()::test, Boolean::compare).thenComparing(Object::toString));
        Set<String> taken = new HashSet<>();
        List<FileTask> tasks = new ArrayList<>();
        for (Path file : files) {
            String name = from.relativize(file).toString();
            String ending = keepsName.test(file) ? extension(file) : requireNonNullElse(format, "mkv");
            String target = keepsName.test(file) ? name : name + "." + ending;
            // The output's file system may not tell upper case from lower.
            while (!taken.add(target.toLowerCase(Locale.ROOT))) {
                target += "." + hash(name).substring(0, 8) + "." + ending;
            }
            if (inputs.contains(TargetGuard.resolved(to.resolve(target)))) {
                settled.add(FileResult.of(
                        name, FileResult.Status.FAILED, "its output " + to.resolve(target) + " is one of the inputs"));
            } else {
                tasks.add(new FileTask(
                        name,
                        file.toString(),
                        to.resolve(target).toString(),
                        to.resolve(RECEIPTS).resolve(hash(target) + ".receipt").toString(),
                        Files.size(file)));
            }
        }
        tasks.sort(Comparator.comparingLong(FileTask::bytes).reversed());
        return tasks;
    }

    private static String hash(String name) {
        return UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString();
    }
}

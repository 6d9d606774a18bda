package io.unspeck.parts;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.FileProblems;
import io.unspeck.files.FileSet;
import io.unspeck.files.LockFile;
import io.unspeck.files.StagedFile;
import io.unspeck.files.StagedFolder;
import io.unspeck.files.TargetGuard;
import io.unspeck.media.read.PacketIndex;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The hidden folder beside an output in which a long job keeps its parts. Any number of processes may add parts, since
 * each appears whole or not at all. All else is done by the one that holds the {@link #lock}.
 */
public final class KeptWork {
    /** Derived: with the ending, a longer name would pass the 255 bytes that file systems allow. */
    private static final int LONGEST_NAME_BYTES = 200;

    private static final String PART_NAME = "\\d{5,9}\\.part";

    /** How Unspeck's logs and reports begin. A log that was killed at once is empty. */
    private static final Pattern OWN_BEGINNING =
            Pattern.compile("(?s)|frame,time_s.*|\\{\"frame\".*|.*<title>Unspeck.*");

    /** Chosen: enough to reach the title of a report. */
    private static final int BEGINNING_BYTES = 1024;

    private final Path output;
    private final Path folder;
    private final Path lock;
    private final Path manifest;
    private final Path index;

    /** The index of one job's input. */
    private record StoredIndex(String job, PacketIndex index) {}

    public KeptWork(Path output) {
        this.output = resolved(output);
        String name = String.valueOf(this.output.getFileName());
        byte[] bytes = name.getBytes(UTF_8);
        String stem = "." + (bytes.length > LONGEST_NAME_BYTES ? UUID.nameUUIDFromBytes(bytes) : name);
        this.folder = this.output.resolveSibling(stem + ".unspeck-parts");
        this.lock = this.output.resolveSibling(stem + ".unspeck-lock");
        this.manifest = folder.resolve("job.properties");
        this.index = folder.resolve("input.index");
    }

    private static Path resolved(Path path) {
        try {
            return TargetGuard.resolved(path);
        } catch (IOException e) {
            throw FileProblems.explain("cannot examine", path, e);
        }
    }

    /** Whether a long job has begun on this output and is not done. */
    public boolean exists() {
        return Files.exists(folder, LinkOption.NOFOLLOW_LINKS) || Files.exists(lock, LinkOption.NOFOLLOW_LINKS);
    }

    /** Keeps other jobs off the output until it is closed, and removes what a killed job was writing there. */
    public LockFile lock() {
        boolean begun = exists();
        LockFile held = LockFile.tryAcquire(lock)
                .orElseThrow(() -> UnspeckException.failure("another job is already writing " + output));
        try {
            if (begun) {
                StagedFile.removeLeftovers(List.of(output));
            }
            return held;
        } catch (RuntimeException e) {
            held.close();
            throw e;
        }
    }

    /** Whether this is the log or the report of the stopped job, which the next run may write again. */
    public boolean hasWritten(Path file) {
        String name = resolved(file).toString();
        if (!exists()
                || !Files.isRegularFile(file)
                || !KeptWorkManifest.read(manifest)
                        .filter(stored -> stored.version().equals(KeptWorkManifest.VERSION))
                        .map(stored -> name.equals(stored.log()) || name.equals(stored.report()))
                        .orElse(true)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            return OWN_BEGINNING
                    .matcher(new String(in.readNBytes(BEGINNING_BYTES), ISO_8859_1))
                    .matches();
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** Why the kept work is of no use to this job, if it says that it is another's. */
    public Optional<String> differenceFrom(JobIdentity job) {
        return KeptWorkManifest.read(manifest).flatMap(stored -> stored.differenceFrom(job));
    }

    /** Whether {@link #begin} has been called for this job. */
    public boolean belongsTo(JobIdentity job) {
        return KeptWorkManifest.read(manifest).isPresent()
                && differenceFrom(job).isEmpty();
    }

    /** Makes the folder this job's, and empties it if it was another's. */
    public void begin(JobIdentity job, @Nullable Path log, @Nullable Path report, Consumer<String> warnings) {
        Optional<String> difference = differenceFrom(job);
        if (difference.isPresent() || !Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
            difference.ifPresent(reason -> warnings.accept(startingAfresh(reason)));
            remove();
        }
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw FileProblems.explain("cannot write", folder, e);
        }
        removeUnfinishedFiles();
        Optional<KeptWorkManifest> earlier = KeptWorkManifest.read(manifest);
        new KeptWorkManifest(
                        KeptWorkManifest.VERSION,
                        job,
                        log == null ? "" : resolved(log).toString(),
                        report == null ? "" : resolved(report).toString(),
                        earlier.map(KeptWorkManifest::partial).orElse(""),
                        earlier.map(KeptWorkManifest::partialFingerprint).orElse(""))
                .write(manifest);
    }

    public boolean hasParts() {
        return !new FileSet(folder, name -> name.matches(PART_NAME)).existing().isEmpty();
    }

    /** Deletes the parts that were stopped, or killed, on the way. */
    public void removeUnfinishedFiles() {
        if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
            new FileSet(folder, name -> name.startsWith(".")).existing().forEach(StagedFolder::remove);
        }
    }

    public static String startingAfresh(String reason) {
        return "starting afresh, without the work that was kept for this output: " + reason;
    }

    /** Reads and checks this job's parts in a section. Those that are damaged or another job's are left out. */
    public PartChain load(JobIdentity job, Section section, Consumer<String> warnings) {
        PartChain chain = new PartChain();
        String digest = job.digest();
        for (Path file : new FileSet(folder, name -> name.matches(PART_NAME)).existing()) {
            int number = Integer.parseInt(String.valueOf(file.getFileName()).replace(".part", ""));
            if (number < section.first() || number >= section.end()) {
                continue;
            }
            try {
                Part part = Part.read(file);
                if (part.receipt().job().equals(digest) && part.number() == number) {
                    chain.add(part);
                } else {
                    warnings.accept("kept parts that belong to another job are redone");
                }
            } catch (IOException damaged) {
                warnings.accept("the kept part " + file + " is damaged, and is redone");
            }
        }
        return chain;
    }

    public PartWriter newPart(int number) {
        return new PartWriter(folder.resolve(String.format(Locale.ROOT, "%05d.part", number)));
    }

    public void store(JobIdentity job, PacketIndex packets) {
        try (CheckedFile file = new CheckedFile(index)) {
            file.write(out -> RecordCodec.write(out, new StoredIndex(job.digest(), packets), null));
            file.commit();
        }
    }

    /** Empty if none was stored, or it is damaged. */
    public Optional<PacketIndex> index(JobIdentity job) {
        try (DataInputStream in = CheckedFile.open(index, 0)) {
            CheckedFile.verify(index);
            StoredIndex stored = RecordCodec.read(in, StoredIndex.class, null);
            return stored.job.equals(job.digest()) ? Optional.of(stored.index) : Optional.empty();
        } catch (IOException missingOrDamaged) {
            return Optional.empty();
        }
    }

    /** Notes the video that a stop has left beside the output. */
    public void notePartial(Path video) {
        if (Files.isRegularFile(video) && resolved(video).equals(output.resolveSibling(video.getFileName()))) {
            KeptWorkManifest.read(manifest)
                    .ifPresent(stored -> stored.withPartial(
                                    String.valueOf(video.getFileName()), JobIdentity.fingerprint(video))
                            .write(manifest));
        }
    }

    /** Deletes that video, unless it has been touched. The parts hold its frames, and a join is about to write them. */
    public void removePartial() {
        KeptWorkManifest.read(manifest)
                .filter(stored -> stored.partial().matches("[^/\\\\]*\\.partial[^/\\\\]*"))
                .ifPresent(stored -> {
                    Path video = output.resolveSibling(stored.partial());
                    if (Files.isRegularFile(video, LinkOption.NOFOLLOW_LINKS)
                            && JobIdentity.fingerprint(video).equals(stored.partialFingerprint())) {
                        StagedFolder.remove(video);
                    }
                });
    }

    /** Deletes work that nobody needs any more, unless a job is busy with it. */
    public void removeUnderLock() {
        if (exists()) {
            LockFile.tryAcquire(lock).ifPresent(held -> {
                try (held) {
                    remove();
                }
            });
        }
    }

    /** Deletes the folder. An attempt that has lost a race may still be adding a part, so this tries more than once. */
    public void remove() {
        for (int attempt = 1; Files.exists(folder, LinkOption.NOFOLLOW_LINKS); attempt++) {
            try {
                StagedFolder.remove(folder);
            } catch (UnspeckException e) {
                if (attempt == 3) {
                    throw e;
                }
            }
        }
    }
}

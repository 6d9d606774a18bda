package io.unspeck.parts;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.unspeck.files.FileProblems;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.zip.CRC32C;

/**
 * Everything that shapes a job's video. Kept work is used only by a job with the same identity.
 *
 * @param input the input's size, time and checksum
 * @param settings a line for each, as NAME=VALUE
 */
public record JobIdentity(String release, String input, List<String> settings) {
    /** Chosen: a file of up to 64 MB is read whole, and of a larger one this many blocks, evenly spread. */
    private static final int SAMPLED_BLOCKS = 256;

    private static final int BLOCK_BYTES = 1 << 18;

    /** Options that change how a job runs, but no frame of it. Any other option counts, so a new one is safe. */
    private static final Set<String> OPTIONS_WITHOUT_EFFECT =
            Set.of("overwrite", "realtime", "timeout", "reconnectFor");

    /**
     * @param settings lines of the form NAME=VALUE
     * @param options records whose components are settings too
     */
    public static JobIdentity of(Path input, List<String> settings, Record... options) {
        List<String> all = new ArrayList<>(settings);
        for (Record record : options) {
            for (RecordComponent option : record.getClass().getRecordComponents()) {
                Object value = RecordCodec.component(option.getAccessor(), record);
                if (!OPTIONS_WITHOUT_EFFECT.contains(option.getName())) {
                    all.add(option.getName() + "=" + (value instanceof Map<?, ?> map ? new TreeMap<>(map) : value));
                }
            }
        }
        all.replaceAll(line -> line.replace("\n", "\\n"));
        return new JobIdentity(ReleaseFingerprint.NAME, fingerprint(input), all);
    }

    /** Not the name, so that the file may be moved, or mounted elsewhere on another machine. */
    public static String fingerprint(Path file) {
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
            long size = in.length();
            long stride = Math.max(BLOCK_BYTES, (size - BLOCK_BYTES) / (SAMPLED_BLOCKS - 1));
            CRC32C checksum = new CRC32C();
            byte[] block = new byte[BLOCK_BYTES];
            for (long position = 0; position < size; position += stride) {
                int count = (int) Math.min(BLOCK_BYTES, size - position);
                in.seek(position);
                in.readFully(block, 0, count);
                checksum.update(block, 0, count);
            }
            return size + " " + Files.getLastModifiedTime(file).toMillis() + " "
                    + Long.toHexString(checksum.getValue());
        } catch (IOException e) {
            throw FileProblems.explain("cannot read", file, e);
        }
    }

    public String digest() {
        return UUID.nameUUIDFromBytes((release + "\n" + input + "\n" + settings).getBytes(UTF_8))
                .toString();
    }

    /** Why work that was kept for the earlier job is of no use to this one, if so. */
    Optional<String> differenceFrom(JobIdentity earlier) {
        if (!release.equals(earlier.release)) {
            return Optional.of("it was made by another release of Unspeck (" + earlier.release + ")");
        }
        if (!input.equals(earlier.input)) {
            return Optional.of("the input has changed");
        }
        List<String> changed = new ArrayList<>(earlier.settings);
        changed.removeAll(settings);
        return settings.equals(earlier.settings)
                ? Optional.empty()
                : Optional.of("it was made with other settings ("
                        + String.join(", ", changed).replace("=null", " not set") + ")");
    }
}

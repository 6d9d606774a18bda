package io.unspeck.batch;

import io.unspeck.files.StagedFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Properties;
import java.util.zip.CRC32;

/**
 * Says that an output is Unspeck's own, and what it was made from. It is written before the work and again after it.
 *
 * @param source the input's name, size and time, and the settings
 * @param output the size and a digest of the finished output; empty until then
 */
record OutputReceipt(String source, String output, long frames) {
    private static final String VERSION = "1";

    /**
     * Chosen: this much of each end of an output is checksummed, which is quick and covers its header and its index.
     */
    private static final int DIGESTED_BYTES = 1 << 16;

    static Optional<OutputReceipt> read(Path file) throws IOException {
        if (!Files.exists(file)) {
            return Optional.empty();
        }
        Properties fields = new Properties();
        try (Reader in = Files.newBufferedReader(file)) {
            fields.load(in);
            if (!VERSION.equals(fields.getProperty("version"))) {
                return Optional.empty();
            }
            return Optional.of(new OutputReceipt(
                    fields.getProperty("source", ""),
                    fields.getProperty("output", ""),
                    Long.parseLong(fields.getProperty("frames", "0"))));
        } catch (IllegalArgumentException | CharacterCodingException garbled) {
            return Optional.empty();
        }
    }

    void write(Path file) throws IOException {
        Properties fields = new Properties();
        fields.setProperty("version", VERSION);
        fields.setProperty("source", source);
        fields.setProperty("output", output);
        fields.setProperty("frames", Long.toString(frames));
        StringWriter text = new StringWriter();
        fields.store(text, null);
        StagedFile.write(file, text.toString(), true);
    }

    boolean isFinished() {
        return !output.isEmpty();
    }

    /** Not the time: two attempts at one task write the same bytes at different times. */
    static String fingerprint(Path output) throws IOException {
        CRC32 digest = new CRC32();
        long size = Files.size(output);
        try (InputStream in = Files.newInputStream(output)) {
            digest.update(in.readNBytes(DIGESTED_BYTES));
            in.skipNBytes(Math.max(0, size - 2L * DIGESTED_BYTES));
            digest.update(in.readNBytes(DIGESTED_BYTES));
        }
        return size + " " + Long.toHexString(digest.getValue());
    }
}

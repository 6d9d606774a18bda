package io.unspeck.parts;

import io.unspeck.files.StagedFile;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Properties;

/**
 * Says which job a folder of kept work belongs to, and which other files that job has written.
 *
 * @param log the full name of the job's log, or empty; likewise {@code report}
 * @param partial the name of the video that the last stop left beside the output, or empty
 * @param partialFingerprint tells whether that video has been touched since
 */
record KeptWorkManifest(
        String version, JobIdentity identity, String log, String report, String partial, String partialFingerprint) {
    /** Of the whole folder's format. Raise it with any change to a stored record. */
    static final String VERSION = "1";

    /** Empty if the file is missing or garbled. */
    static Optional<KeptWorkManifest> read(Path file) {
        Properties fields = new Properties();
        try (Reader in = Files.newBufferedReader(file)) {
            fields.load(in);
        } catch (IOException | IllegalArgumentException missingOrGarbled) {
            return Optional.empty();
        }
        String version = fields.getProperty("version", "");
        boolean whole = fields.stringPropertyNames()
                .containsAll(List.of("release", "input", "settings", "log", "report", "partial"));
        if (version.isEmpty() || (version.equals(VERSION) && !whole)) {
            return Optional.empty();
        }
        return Optional.of(new KeptWorkManifest(
                version,
                new JobIdentity(
                        fields.getProperty("release", ""),
                        fields.getProperty("input", ""),
                        List.of(fields.getProperty("settings", "").split("\n", -1))),
                fields.getProperty("log", ""),
                fields.getProperty("report", ""),
                fields.getProperty("partial", ""),
                fields.getProperty("partial.fingerprint", "")));
    }

    void write(Path file) {
        Properties fields = new Properties();
        fields.setProperty("version", version);
        fields.setProperty("release", identity.release());
        fields.setProperty("input", identity.input());
        fields.setProperty("settings", String.join("\n", identity.settings()));
        fields.setProperty("log", log);
        fields.setProperty("report", report);
        fields.setProperty("partial", partial);
        fields.setProperty("partial.fingerprint", partialFingerprint);
        StringWriter text = new StringWriter();
        try {
            fields.store(text, "Unspeck keeps an unfinished job here. Deleting this folder only makes it start again.");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        StagedFile.write(file, text.toString(), true);
    }

    KeptWorkManifest withPartial(String name, String fingerprint) {
        return new KeptWorkManifest(version, identity, log, report, name, fingerprint);
    }

    /** Why the work is of no use to this job, if so. */
    Optional<String> differenceFrom(JobIdentity job) {
        return version.equals(VERSION)
                ? job.differenceFrom(identity)
                : Optional.of("it was made by another release of Unspeck, in version " + version + " of its format");
    }
}

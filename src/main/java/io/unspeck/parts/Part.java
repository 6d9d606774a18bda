package io.unspeck.parts;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.FileProblems;
import io.unspeck.media.write.EncodedPacket;
import io.unspeck.report.FrameRecord;
import io.unspeck.report.WorstFrames;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.InflaterInputStream;

/** A stretch of cleaned and encoded video on disk, as a {@link PartWriter} has written it. */
public record Part(Path file, PartReceipt receipt) {
    /** The positions of the measurements and of the receipt, and the checksum. */
    private static final int TRAILER_BYTES = 2 * Long.BYTES + Integer.BYTES;

    /**
     * What the log, the summary and the report need of the part. Its frames are numbered from 0.
     *
     * @param stills those of its frames that the report may show
     */
    public record Measurements(List<FrameRecord> frames, List<WorstFrames.Still> stills) {}

    /** Checks every byte of the file, and throws if any is wrong. */
    static Part read(Path file) throws IOException {
        CheckedFile.verify(file);
        try (DataInputStream in = openAt(file, 1)) {
            return new Part(file, RecordCodec.read(in, PartReceipt.class, null));
        }
    }

    /** @param position which of the trailer's positions to go to */
    private static DataInputStream openAt(Path file, int position) throws IOException {
        try (DataInputStream trailer =
                CheckedFile.open(file, Files.size(file) - TRAILER_BYTES + (long) position * Long.BYTES)) {
            return CheckedFile.open(file, trailer.readLong());
        }
    }

    public int number() {
        return receipt.first().part();
    }

    public Measurements measurements() {
        try (DataInputStream in =
                new DataInputStream(new BufferedInputStream(new InflaterInputStream(openAt(file, 0))))) {
            return RecordCodec.read(in, Measurements.class, null);
        } catch (IOException e) {
            throw damaged(e);
        }
    }

    /** Checks the file again first: hours may have passed since it was written. */
    void forEachPacket(Consumer<EncodedPacket> action) {
        try (DataInputStream in = CheckedFile.open(file, 0)) {
            CheckedFile.verify(file);
            for (EncodedPacket packet = null; in.readBoolean(); action.accept(packet)) {
                packet = RecordCodec.read(in, EncodedPacket.class, packet);
            }
        } catch (IOException e) {
            throw damaged(e);
        }
    }

    private UnspeckException damaged(IOException cause) {
        return UnspeckException.failure(
                FileProblems.explain("cannot read", file, cause).getMessage() + "; the same command redoes this part",
                cause);
    }
}

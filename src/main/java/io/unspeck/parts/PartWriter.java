package io.unspeck.parts;

import io.unspeck.media.write.EncodedPacket;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.nio.file.Path;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.jspecify.annotations.Nullable;

/** Writes a {@link Part}: its packets as they come, then its frames' measurements, then its receipt. */
public final class PartWriter implements AutoCloseable {
    private final Path path;
    private final CheckedFile file;
    private @Nullable EncodedPacket last;
    private long firstPts;
    private int reorderDepth;

    PartWriter(Path path) {
        this.path = path;
        this.file = new CheckedFile(path);
    }

    public void add(EncodedPacket packet) {
        firstPts = last == null ? packet.pts() : firstPts;
        reorderDepth += packet.dts() < firstPts ? 1 : 0;
        file.write(out -> {
            out.writeBoolean(true);
            RecordCodec.write(out, packet, last);
        });
        last = packet;
    }

    /** See {@link PartReceipt#reorderDepth}. */
    public int reorderDepth() {
        return reorderDepth;
    }

    /** Puts the part under its name, in place of any that another attempt has made. */
    public Part commit(Part.Measurements measurements, PartReceipt receipt) {
        finish(measurements, receipt);
        file.commit();
        return new Part(path, receipt);
    }

    /** Keeps a part that is cut short under a hidden name, which no later run reads. */
    public Part keepUnfinished(Part.Measurements measurements, PartReceipt receipt) {
        finish(measurements, receipt);
        return new Part(file.keepHidden(), receipt);
    }

    private void finish(Part.Measurements measurements, PartReceipt receipt) {
        file.write(out -> {
            out.writeBoolean(false);
            long measurementsAt = file.position();
            Deflater deflater = new Deflater(Deflater.BEST_SPEED);
            try {
                DeflaterOutputStream packed = new DeflaterOutputStream(out, deflater);
                DataOutputStream buffered = new DataOutputStream(new BufferedOutputStream(packed));
                RecordCodec.write(buffered, measurements, null);
                buffered.flush();
                packed.finish();
            } finally {
                deflater.end();
            }
            long receiptAt = file.position();
            RecordCodec.write(out, receipt, null);
            out.writeLong(measurementsAt);
            out.writeLong(receiptAt);
        });
    }

    @Override
    public void close() {
        file.close();
    }
}

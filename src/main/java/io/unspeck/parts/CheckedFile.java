package io.unspeck.parts;

import io.unspeck.files.FileProblems;
import io.unspeck.files.StagedFile;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/** A file that appears under its name only when it is whole, and ends in a CRC-32C of all its other bytes. */
final class CheckedFile implements AutoCloseable {
    private static final int BUFFER_BYTES = 1 << 16;

    private final Path target;
    private final StagedFile staged;
    private final CRC32C checksum = new CRC32C();
    private final OutputStream file;
    private final DataOutputStream out;

    /** Writes something to the file. */
    interface Writing {
        void to(DataOutputStream out) throws IOException;
    }

    CheckedFile(Path target) {
        this.target = target;
        this.staged = new StagedFile(target, true);
        try {
            this.file = Files.newOutputStream(staged.temporary(), StandardOpenOption.WRITE);
        } catch (IOException e) {
            staged.close();
            throw FileProblems.explain("cannot write", target, e);
        }
        this.out =
                new DataOutputStream(new BufferedOutputStream(new CheckedOutputStream(file, checksum), BUFFER_BYTES));
    }

    void write(Writing writing) {
        try {
            writing.to(out);
        } catch (IOException e) {
            throw FileProblems.explain("cannot write", target, e);
        }
    }

    /** How many bytes have been written. */
    long position() throws IOException {
        out.flush();
        return Files.size(staged.temporary());
    }

    void commit() {
        seal();
        staged.commit();
    }

    /** Leaves the file beside its target, under a name that begins with a dot. */
    Path keepHidden() {
        seal();
        Path hidden = target.resolveSibling("." + target.getFileName());
        write(any -> Files.move(staged.temporary(), hidden, StandardCopyOption.REPLACE_EXISTING));
        return hidden;
    }

    private void seal() {
        write(data -> {
            data.flush();
            data.writeInt((int) checksum.getValue());
            data.close();
        });
    }

    /** Returns how many bytes come before the checksum, or throws if they do not match it. */
    static long verify(Path file) throws IOException {
        long length = Files.size(file) - Integer.BYTES;
        CRC32C checksum = new CRC32C();
        byte[] buffer = new byte[BUFFER_BYTES];
        try (DataInputStream in = open(file, 0)) {
            for (long left = length; left > 0; left -= buffer.length) {
                int count = (int) Math.min(left, buffer.length);
                in.readFully(buffer, 0, count);
                checksum.update(buffer, 0, count);
            }
            if (in.readInt() != (int) checksum.getValue()) {
                throw new IOException("its checksum is wrong");
            }
        }
        return length;
    }

    static DataInputStream open(Path file, long position) throws IOException {
        InputStream in = Files.newInputStream(file);
        try {
            in.skipNBytes(position);
        } catch (IOException e) {
            in.close();
            throw e;
        }
        return new DataInputStream(new BufferedInputStream(in, BUFFER_BYTES));
    }

    /** Deletes the file, unless it was committed. */
    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException ofAFileThatIsDeleted) {
            // What could not be written is not needed.
        }
        staged.close();
    }
}

package io.unspeck.media.write;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.FileProblems;
import io.unspeck.files.StagedFile;
import io.unspeck.media.DpxHeader;
import io.unspeck.media.Exif;
import io.unspeck.media.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.bytedeco.ffmpeg.avcodec.AVPacket;

/** Writes each encoded picture as a file of its own. Those of an input that cannot be read again get their names at once. */
final class StillWriter implements Destination {
    private final Location target;
    private final long firstNumber;
    private final boolean overwrite;
    private final Consumer<String> warnings;
    private final List<StagedFile> files = new ArrayList<>();

    private final boolean irreplaceable;
    private final LongFunction<DpxHeader> dpxHeaders;
    private long count;
    private boolean finished;

    StillWriter(
            Location target,
            long firstNumber,
            boolean overwrite,
            boolean irreplaceable,
            LongFunction<DpxHeader> dpxHeaders,
            Consumer<String> warnings) {
        if (!target.isOnDisk()) {
            throw UnspeckException.wrongCall(
                    "stills can only be written to files; use --format image2pipe for " + target);
        }
        this.target = target;
        this.firstNumber = firstNumber;
        this.overwrite = overwrite;
        this.dpxHeaders = dpxHeaders;
        this.irreplaceable = irreplaceable && target.kind() == Location.Kind.SEQUENCE;
        this.warnings = warnings;
    }

    @Override
    public void writeVideo(AVPacket packet) {
        if (target.kind() != Location.Kind.SEQUENCE && !files.isEmpty()) {
            throw UnspeckException.wrongCall(target + " can hold one picture, and the input has more;"
                    + " name a video file, or a sequence such as frame%04d.png");
        }
        Path name = target.numbered(firstNumber + count);
        StagedFile file = new StagedFile(name, overwrite);
        files.add(file);

        try {
            Files.write(file.temporary(), bytesOf(packet));
        } catch (IOException e) {
            throw FileProblems.explain("cannot write", name, e);
        }
        count++;
        if (irreplaceable) {
            file.commit();
            files.clear();
        }
    }

    private byte[] bytesOf(AVPacket packet) {
        if (DpxHeader.isDpx(packet)) {
            return DpxHeader.attachedAs(packet.opaque_ref())
                    .orElseGet(() -> dpxHeaders.apply(count))
                    .around(packet);
        }
        Optional<byte[]> withExif = Exif.isAttachedTo(packet) ? Exif.embed(packet) : Optional.empty();
        return withExif.orElseGet(() -> EncodedPacket.bytesOf(packet.data(), packet.size()));
    }

    @Override
    public Optional<String> rescue() {
        boolean recorded = irreplaceable && count > 0 && !finished;
        finished = true;
        return recorded ? Optional.of(Destination.describeRescue(target)) : Optional.empty();
    }

    @Override
    public String finish(boolean whole) {
        finished = true;
        if (!whole && !files.isEmpty()) {
            return files.stream()
                    .map(file -> file.keepAs(StagedFile.PARTIAL))
                    .toList()
                    .get(0)
                    .toString();
        }
        StagedFile.commit(files);
        long others = target.kind() == Location.Kind.SEQUENCE ? target.existingNumbers().length - count : 0;
        if (others > 0) {
            warnings.accept("earlier files that match " + target + " are left beside the new ones: " + others);
        }
        return target.toString();
    }

    @Override
    public void close() {
        files.forEach(StagedFile::close);
    }
}

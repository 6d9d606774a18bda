package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avformat.AVFMT_NOFILE;

import io.unspeck.files.StagedFile;
import io.unspeck.files.StagedFolder;
import io.unspeck.media.FfmpegOptions;
import io.unspeck.media.Location;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decides under which name the files of an output grow, and what becomes of them. The output of a file is hidden until it
 * is whole, and removed if the job fails. A recording of something that cannot be read again is visible and always kept.
 */
final class OutputStaging implements AutoCloseable {
    private final Location target;
    private final boolean irreplaceable;
    private final Path written;
    private @Nullable StagedFile file;
    private @Nullable StagedFolder folder;

    /** @param muxerOptions is told the names of a playlist's segments */
    OutputStaging(
            Location target,
            Container container,
            boolean overwrite,
            boolean irreplaceable,
            FfmpegOptions muxerOptions) {
        this.target = target;
        this.irreplaceable = irreplaceable;
        if (container.isPlaylist()) {
            written = stagePlaylist(overwrite, muxerOptions);
        } else if (container.has(AVFMT_NOFILE)) {
            written = target.path();
        } else {
            file = irreplaceable
                    ? StagedFile.inTheOpen(target.path(), overwrite)
                    : new StagedFile(target.path(), overwrite);
            written = file.temporary();
        }
    }

    /** A live playlist is written where its viewers find it. */
    private Path stagePlaylist(boolean overwrite, FfmpegOptions muxerOptions) {
        PlaylistOutput playlist = new PlaylistOutput(target.path());
        playlist.checkName();
        if (!irreplaceable) {
            folder = new StagedFolder(target.path(), playlist.parts(), overwrite);
            playlist = new PlaylistOutput(folder.temporaryIndex());
        } else if (overwrite) {
            // The muxer would write through a link, and leave the segments that it does not reach.
            playlist.parts().existing().forEach(StagedFolder::remove);
        }
        playlist.describe(muxerOptions, irreplaceable);
        return playlist.index();
    }

    /** The file to write in the target's place. */
    Path written() {
        return written;
    }

    /** Returns the name under which the output now stands. */
    String finish(boolean whole) {
        if (file != null && whole) {
            file.commit();
        } else if (folder != null && whole) {
            folder.commit();
        } else if (file != null) {
            return file.keepAs(StagedFile.PARTIAL).toString();
        } else if (folder != null) {
            return folder.keepAs(StagedFile.PARTIAL).toString();
        }
        return target.toString();
    }

    /** After a failure: keeps a recording that cannot be made again, and returns where it is. */
    Optional<Path> rescue() {
        if (!irreplaceable || written.toFile().length() == 0) {
            return Optional.empty();
        }
        return Optional.of(file == null ? written : file.leave());
    }

    /** Removes what was neither finished nor rescued. */
    @Override
    public void close() {
        if (file != null) {
            file.close();
        }
        if (folder != null) {
            folder.close();
        }
    }
}

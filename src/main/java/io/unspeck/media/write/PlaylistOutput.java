package io.unspeck.media.write;

import static java.util.Objects.requireNonNullElse;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.FileSet;
import io.unspeck.media.FfmpegOptions;
import io.unspeck.media.Location;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * An output whose muxer opens its own files, as those of HLS and DASH do. Every segment's name begins with the whole
 * name of the index, so that it cannot be mistaken for a recording or for a part of another playlist.
 */
record PlaylistOutput(Path index) {
    /** The muxers read these as numbers to fill in, wherever they stand in a path. */
    private static final Pattern PLACEHOLDER = Pattern.compile("%\\d*d|%[vV]");

    /** Fails for a name that the muxer would not take as it is written. */
    void checkName() {
        if (PLACEHOLDER.matcher(String.valueOf(index.getParent())).find()
                || String.valueOf(index.getFileName()).toLowerCase(Locale.ROOT).contains("%v")) {
            throw UnspeckException.wrongCall("cannot write the playlist " + index
                    + ": FFmpeg would read the % in its path as a number to fill in");
        }
    }

    /** Segments are listed as addresses, in which most punctuation has a meaning. */
    private String prefix() {
        String name = String.valueOf(index.getFileName());
        String plain = name.replaceAll("[^\\p{L}\\p{N}._-]", "_");
        return (plain.equals(name) ? name : plain + "-" + Integer.toHexString(name.hashCode())) + ".";
    }

    /** The segments, and the files under which the muxer writes them and the index before it renames them. */
    FileSet parts() {
        Pattern names = Pattern.compile(Pattern.quote(index.getFileName() + ".tmp") + "|" + Pattern.quote(prefix())
                + "(\\d+\\.)?(\\d+|init)\\.(ts|m4s|webm)(\\.tmp)?");
        return new FileSet(requireNonNullElse(index.getParent(), Path.of("")), names.asMatchPredicate());
    }

    /** Tells the muxer what to call the segments, and to list every one. */
    void describe(FfmpegOptions muxer, boolean live) {
        muxer.set("hls_segment_filename", Location.encode("file:" + index.resolveSibling(prefix() + "%05d.ts")))
                .set("hls_playlist_type", live ? "event" : "vod")
                .set("hls_list_size", 0)
                .set("init_seg_name", Location.encode(prefix() + "$RepresentationID$.init.$ext$"))
                .set("media_seg_name", Location.encode(prefix() + "$RepresentationID$.$Number%05d$.$ext$"));
    }
}

package io.unspeck.lab;

import io.unspeck.media.InputOptions;
import io.unspeck.media.Location;
import io.unspeck.media.VideoFrame;
import io.unspeck.media.VideoInfo;
import io.unspeck.media.read.Grabber;
import io.unspeck.picture.Picture;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Reads the pictures of a clip one after another, and nothing else of it. */
public final class PictureReader implements AutoCloseable {
    private final Location location;
    private final Consumer<String> warnings;
    private final Grabber grabber;
    private final VideoFrame frame = new VideoFrame();
    private long count;
    private boolean ended;

    public PictureReader(Location location, Consumer<String> warnings) {
        this.location = location;
        this.warnings = warnings;
        this.grabber = new Grabber(location, InputOptions.DEFAULTS, () -> false, warnings);
    }

    public boolean next() {
        ended = ended || !grabber.read(frame);
        count += ended ? 0 : 1;
        return !ended;
    }

    /** Valid until the next one is read. */
    public Picture picture() {
        return frame.picture();
    }

    /** Copies of the next pictures, so many at most. */
    public List<Picture> take(int most) {
        List<Picture> pictures = new ArrayList<>();
        while (pictures.size() < most && next()) {
            pictures.add(picture().copy());
        }
        return pictures;
    }

    VideoInfo info() {
        return grabber.info();
    }

    long count() {
        return count;
    }

    long countAll() {
        while (!ended) {
            next();
        }
        return count;
    }

    @Override
    public String toString() {
        return location.toString();
    }

    @Override
    public void close() {
        grabber.damage().describe().ifPresent(warnings);
        frame.close();
        grabber.close();
    }
}

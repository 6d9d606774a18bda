package io.unspeck.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.unspeck.lab.PictureReader;
import io.unspeck.media.Location;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.support.Clips;
import io.unspeck.support.Scene;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The clean pictures that a benchmark works on: 8-bit 4:2:0. */
record Footage(List<Picture> pictures) {
    private static final int FRAMES = 50;

    /** @param clip a file, or nothing for the project's own scene at 1080p */
    static Footage of(String clip) {
        if (clip.isEmpty()) {
            return new Footage(new Scene(1920, 1080, PixelLayout.YUV420).frames(10));
        }
        try (PictureReader reader = new PictureReader(Location.parse(clip), warning -> Bench.print("%s", warning))) {
            List<Picture> pictures = reader.take(FRAMES);
            if (!pictures.get(0).layout().equals(PixelLayout.YUV420)) {
                throw new IllegalArgumentException(clip + " is not 8-bit 4:2:0");
            }
            return new Footage(pictures);
        }
    }

    /** Cropped, or mirrored at its edges, so that the detail in a pixel stays the same. */
    Footage as(int width, int height, int depth, int frames) {
        PictureFormat format =
                new PictureFormat(width, height, new PixelLayout(PixelLayout.Family.YUV, depth, 1, 1, false));
        return new Footage(pictures.stream()
                .limit(frames)
                .map(source -> {
                    Picture picture = new Picture(format);
                    for (int p = 0; p < 3; p++) {
                        for (int i = 0; i < format.width(p) * format.height(p); i++) {
                            picture.plane(p)
                                    .set(
                                            i % format.width(p),
                                            i / format.width(p),
                                            source.plane(p).getMirrored(i % format.width(p), i / format.width(p))
                                                    << (depth - 8));
                        }
                    }
                    return picture;
                })
                .toList());
    }

    Footage with(String noise) {
        return noise.isEmpty() ? this : new Footage(Clips.damaged(pictures, noise.split(" ")));
    }

    /** Forwards and backwards without end. */
    Picture at(int frame) {
        return pictures.get(Plane.mirror(frame, pictures.size()));
    }

    Path writeY4m(Path file, int frames, int rate) throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            writeY4m(out, frames, rate);
        }
        return file;
    }

    void writeY4m(OutputStream out, int frames, int rate) throws IOException {
        out.write(("YUV4MPEG2 W" + at(0).format().width() + " H"
                        + at(0).format().height() + " F" + rate + ":1 Ip C420jpeg\n")
                .getBytes(US_ASCII));
        for (int t = 0; t < frames; t++) {
            writeFrame(out, t);
        }
    }

    void writeFrame(OutputStream out, int frame) throws IOException {
        out.write("FRAME\n".getBytes(US_ASCII));
        for (int p = 0; p < 3; p++) {
            out.write(at(frame).plane(p).bytes());
        }
    }
}

package io.unspeck.train;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.lab.PictureReader;
import io.unspeck.media.Location;
import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.Picture;
import io.unspeck.simulate.Signal;
import io.unspeck.simulate.Simulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The photographs that scenes are cut from, each at several sizes. */
final class Photos {
    /** Chosen: each photograph is shrunk again and again by the second factor, down to this side. */
    private static final int SMALLEST_SIDE_PIXELS = 200;

    private static final double SHRINK_FACTOR = 1.6;

    private final List<List<Picture>> photos = new ArrayList<>();

    Photos(List<Picture> pictures) {
        pictures.forEach(this::add);
    }

    static Photos read(Path folder) throws IOException {
        Photos read = new Photos(List.of());
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(Photos::isPhoto).sorted().toList()) {
                try (PictureReader reader = new PictureReader(Location.of(file), Photos::warn)) {
                    reader.take(1).forEach(read::add);
                }
            }
        }
        if (read.photos.isEmpty()) {
            throw UnspeckException.wrongCall(folder + " holds no PNG or JPEG photograph");
        }
        return read;
    }

    private static boolean isPhoto(Path file) {
        return Files.isRegularFile(file) && file.toString().matches("(?i).*\\.(png|jpe?g)");
    }

    private void add(Picture photo) {
        List<Picture> sizes = new ArrayList<>();
        Picture picture = Signal.of(photo).toYuv420();
        while (true) {
            sizes.add(picture);
            int width = (int) (picture.format().width() / SHRINK_FACTOR) & ~1;
            int height = (int) (picture.format().height() / SHRINK_FACTOR) & ~1;
            if (Math.min(width, height) < SMALLEST_SIDE_PIXELS) {
                break;
            }
            picture = Simulator.resized(picture, width, height);
        }
        photos.add(sizes);
    }

    /** A piece of one of them, of an even size, with its contrast and brightness changed. */
    Signal piece(int width, int height, SeededRandom random) {
        Picture photo = random.oneOf(random.oneOf(photos));
        int left = random.below(Math.max(1, photo.format().width() - width)) / 2;
        int top = random.below(Math.max(1, photo.format().height() - height)) / 2;
        double contrast = random.chance(0.12) ? random.logUniform(0.1, 0.6) : random.between(0.7, 1.3);
        double black = random.between(-10, 30);
        List<FloatPlane> planes = new ArrayList<>();
        for (int p = 0; p < 3; p++) {
            int scale = p == 0 ? 2 : 1;
            FloatPlane plane = new FloatPlane(width / 2 * scale, height / 2 * scale);
            for (int y = 0, i = 0; y < plane.height(); y++) {
                for (int x = 0; x < plane.width(); x++, i++) {
                    int level = photo.plane(p).getMirrored(left * scale + x, top * scale + y);
                    plane.values()[i] = (float) (p == 0 ? black + contrast * level : contrast * (level - 128));
                }
            }
            planes.add(plane);
        }
        return new Signal(planes.get(0), planes.get(1), planes.get(2));
    }

    private static void warn(String message) {
        System.err.println("train: " + message);
    }
}

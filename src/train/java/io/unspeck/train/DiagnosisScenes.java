package io.unspeck.train;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.lab.PictureReader;
import io.unspeck.media.Location;
import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.Picture;
import io.unspeck.picture.Plane;
import io.unspeck.simulate.Signal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The clean shots that the diagnosis is fitted to. They are larger than a network's scenes, since where marks fall in the
 * picture counts, and half of the real ones keep their size and so their own codec's marks.
 */
final class DiagnosisScenes {
    private static final int FRAMES = 8;

    /** A run of frames is kept from every so many, until so many pixels of a video have been read. */
    private static final int FRAMES_BETWEEN_RUNS = 40;

    private static final double MOST_PIXELS_A_VIDEO = 3e8;

    /** Photographs have finer detail than the videos; chosen. */
    private static final double SHARE_OF_PHOTOGRAPHS = 0.25;

    private static final List<Size> SIZES = List.of(
            new Size(176, 144),
            new Size(320, 192),
            new Size(352, 144),
            new Size(352, 288),
            new Size(352, 288),
            new Size(480, 256),
            new Size(480, 256),
            new Size(720, 384));

    private final Photos photos;

    /** For each video, its runs of frames. */
    private final List<List<List<Picture>>> videos = new ArrayList<>();

    private record Size(int width, int height) {}

    DiagnosisScenes(Photos photos, List<List<Picture>> runs) {
        this.photos = photos;
        runs.forEach(run -> videos.add(List.of(run)));
    }

    static DiagnosisScenes read(Path folder) throws IOException {
        DiagnosisScenes scenes = new DiagnosisScenes(Photos.read(folder), List.of());
        try (Stream<Path> files = Files.walk(folder)) {
            files.filter(TrainingData::isVideo)
                    .sorted()
                    .map(DiagnosisScenes::runsOf)
                    .filter(runs -> !runs.isEmpty())
                    .forEach(scenes.videos::add);
        }
        if (scenes.videos.isEmpty()) {
            throw UnspeckException.wrongCall(folder + " holds no video of " + FRAMES + " frames or more");
        }
        return scenes;
    }

    private static List<List<Picture>> runsOf(Path video) {
        List<List<Picture>> runs = new ArrayList<>();
        try (PictureReader reader =
                new PictureReader(Location.of(video), message -> System.err.println("train: " + message))) {
            double pixels = 0;
            while (pixels < MOST_PIXELS_A_VIDEO) {
                List<Picture> run = reader.take(FRAMES);
                if (run.size() < FRAMES) {
                    break;
                }
                runs.add(run);
                pixels += FRAMES_BETWEEN_RUNS * run.get(0).plane(0).area();
                for (int t = FRAMES; t < FRAMES_BETWEEN_RUNS && pixels < MOST_PIXELS_A_VIDEO; t++) {
                    reader.next();
                }
            }
        }
        return runs;
    }

    /** Luma only, with nothing drawn in. A few have a cut, as one that the product has missed. */
    CleanScene drawn(SeededRandom random) {
        Size size = random.oneOf(SIZES);
        List<FloatPlane> frames = shot(size, random);
        if (random.chance(0.04)) {
            List<FloatPlane> next = shot(size, random);
            for (int t = 1 + random.below(FRAMES - 1); t < FRAMES; t++) {
                frames.set(t, next.get(t));
            }
        }
        return new CleanScene(frames.stream().map(Signal::ofLuma).toList(), false);
    }

    private List<FloatPlane> shot(Size size, SeededRandom random) {
        return random.chance(SHARE_OF_PHOTOGRAPHS) ? pan(size, random) : window(size, random);
    }

    /** A window on a real shot, as it is or made smaller. */
    private List<FloatPlane> window(Size size, SeededRandom random) {
        List<Picture> run = random.oneOf(random.oneOf(videos));
        Plane first = run.get(0).plane(0);
        int factor = random.chance(0.5) ? 1 : Math.max(1, Math.min(4, first.height() / size.height));
        int left = random.below(Math.max(1, first.width() - factor * size.width));
        int top = random.below(Math.max(1, first.height() - factor * size.height));
        List<FloatPlane> frames = new ArrayList<>();
        for (Picture picture : run) {
            FloatPlane frame = new FloatPlane(size.width, size.height);
            float share = 1f / (factor * factor * first.valuesPerLevel());
            for (int y = 0; y < factor * size.height; y++) {
                for (int x = 0; x < factor * size.width; x++) {
                    frame.values()[y / factor * size.width + x / factor] +=
                            share * picture.plane(0).getMirrored(left + x, top + y);
                }
            }
            frames.add(frame);
        }
        return frames;
    }

    /** A pan over a photograph, now and then too fast for the search for motion. */
    private List<FloatPlane> pan(Size size, SeededRandom random) {
        FloatPlane photo =
                photos.piece(size.width + 128, size.height + 128, random).luma();
        double speed = random.chance(0.2) ? 0 : random.logUniform(0.2, 50);
        double heading = random.angle();
        double zoom = random.normal(0.01);
        List<FloatPlane> frames = new ArrayList<>();
        for (int t = 0; t < FRAMES; t++) {
            FloatPlane frame = new FloatPlane(size.width, size.height);
            double left = 64 + (t - FRAMES / 2.0) * speed * Math.cos(heading);
            double top = 64 + (t - FRAMES / 2.0) * speed * Math.sin(heading);
            for (int y = 0; y < size.height; y++) {
                for (int x = 0; x < size.width; x++) {
                    frame.add(x, y, photo.sample(left + x * (1 + zoom * t), top + y * (1 + zoom * t)));
                }
            }
            frames.add(frame);
        }
        return frames;
    }
}

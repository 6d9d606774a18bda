package io.unspeck.train;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** The photographs and real videos that clean scenes are made of. */
record TrainingData(Photos photos, List<VideoShots> videos) {
    /** Real shots have true motion, and photographs the finer detail; chosen. */
    private static final double SHARE_OF_REAL_SHOTS = 0.35;

    /** Reads every photograph and video under a folder. */
    static TrainingData read(Path folder) throws IOException {
        Photos photos = Photos.read(folder);
        try (Stream<Path> files = Files.walk(folder)) {
            return new TrainingData(
                    photos,
                    files.filter(TrainingData::isVideo)
                            .sorted()
                            .map(file -> new VideoShots(file, message -> System.err.println("train: " + message)))
                            .filter(shots -> shots.count() > 0)
                            .toList());
        }
    }

    static boolean isVideo(Path file) {
        return Files.isRegularFile(file) && file.toString().matches("(?i).*\\.(mp4|mov|mkv|webm|avi|y4m)");
    }

    int shotCount() {
        return videos.stream().mapToInt(VideoShots::count).sum();
    }

    /** A real shot or a generated scene. */
    CleanScene scene(int frames, SeededRandom random) {
        return !videos.isEmpty() && random.chance(SHARE_OF_REAL_SHOTS)
                ? realShot(frames, random)
                : CleanScene.drawn(photos, frames, 1, random);
    }

    /** A film counts by the square root of its shots, so that one film does not outweigh all other videos. */
    CleanScene realShot(int frames, SeededRandom random) {
        List<VideoShots> choices = new ArrayList<>();
        videos.forEach(video -> choices.addAll(Collections.nCopies((int) Math.sqrt(video.count()), video)));
        return random.oneOf(choices).scene(frames, random);
    }
}

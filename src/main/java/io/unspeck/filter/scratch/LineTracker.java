package io.unspeck.filter.scratch;

import static java.util.Objects.requireNonNull;

import io.unspeck.filter.lasting.MotionSearchPicture;
import io.unspeck.filter.lasting.RobustStats;
import io.unspeck.filter.lasting.RowBuffers;
import io.unspeck.filter.lasting.SceneMotion;
import io.unspeck.kernel.MotionKernels;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Follows lines from frame to frame by nearest neighbours, and compares their motion with the scene's. */
final class LineTracker {
    /** Chosen, in pixels of a picture of the usual width: a line that moves further in a frame is no lasting scratch. */
    static final float LONGEST_STEP_PIXELS = 2.5f;

    /** Chosen, in the same pixels: a line that moves by less stands still, and is not worth a motion search. */
    private static final float LEAST_STEP_PIXELS = 0.1f;

    /** Chosen: grain and codecs make and unmake fainter lines than this. */
    private static final float LEAST_NEW_CONTRAST_LEVELS = 12;

    /** Chosen: a line that is not found for longer has ended. */
    private static final int MOST_FRAMES_MISSED = 3;

    /** Chosen: the scene's motion on one side of a line is the median of so many of the nearest blocks with detail. */
    private static final int BLOCKS_A_SIDE = 24;

    private static final int LEAST_BLOCKS = 5;

    private final Workers workers;
    private final RowBuffers rows;
    private final BandProfiles profiles;
    private final BandProfiles earlierProfiles;
    private final LineSearch search;
    private final List<LineTrack> tracks = new ArrayList<>();
    private @Nullable Pair pair;

    /** What a motion search needs; made only when one is first called for. */
    private record Pair(SceneMotion motion, MotionSearchPicture now, MotionSearchPicture before) {}

    LineTracker(Workers workers, int width) {
        this.workers = workers;
        this.rows = new RowBuffers(workers.kernels());
        this.profiles = new BandProfiles(width);
        this.earlierProfiles = new BandProfiles(width);
        this.search = new LineSearch(profiles);
    }

    List<LineTrack> tracks() {
        return tracks;
    }

    /**
     * @param before the plane of the frame before, or null after a cut
     * @param suspected whether scratches are likely enough for every line to be compared with the scene
     */
    void follow(Plane plane, @Nullable Plane before, boolean suspected) {
        profiles.fill(plane, rows);
        List<UprightLine> lines = search.find(suspected);
        Map<LineTrack, Float> steps = new LinkedHashMap<>();
        boolean restless = false;
        for (LineTrack track : tracks) {
            UprightLine nearest = nearest(track, lines);
            if (nearest == null) {
                track.miss();
                continue;
            }
            lines.remove(nearest);
            boolean seenBefore = track.framesMissed() == 0;
            float step = track.update(nearest, profiles);
            if (seenBefore) {
                steps.put(track, step);
                restless |= track.isConspicuous()
                        && (Math.abs(step) >= LEAST_STEP_PIXELS * profiles.scale || track.shimmers());
            }
        }
        tracks.removeIf(track -> track.framesMissed() > Math.min(MOST_FRAMES_MISSED, track.sightings() - 1));
        boolean comparable = before != null && lines.stream().anyMatch(LineTracker::mayBeNewScratch);
        if (comparable) {
            earlierProfiles.fill(requireNonNull(before), rows);
        }
        for (UprightLine line : lines) {
            boolean appeared = comparable && mayBeNewScratch(line) && profiles.showsNewLine(line, earlierProfiles);
            tracks.add(new LineTrack(line, profiles, appeared));
        }
        if (before != null && !steps.isEmpty() && (restless || suspected)) {
            compareWithScene(plane, before, steps);
        }
    }

    private static boolean mayBeNewScratch(UprightLine line) {
        return line.contrast() >= LEAST_NEW_CONTRAST_LEVELS;
    }

    private @Nullable UprightLine nearest(LineTrack track, List<UprightLine> lines) {
        UprightLine nearest = null;
        float least = LONGEST_STEP_PIXELS * profiles.scale;
        for (UprightLine line : lines) {
            float distance = Math.abs(line.x() - track.line().x())
                    + Math.abs(line.lean() - track.line().lean()) / 4;
            if (line.sign() == track.line().sign() && distance < least) {
                least = distance;
                nearest = line;
            }
        }
        return nearest;
    }

    private void compareWithScene(Plane plane, Plane before, Map<LineTrack, Float> steps) {
        if (pair == null) {
            pair = new Pair(
                    new SceneMotion(workers, plane), new MotionSearchPicture(plane), new MotionSearchPicture(plane));
        }
        pair.motion.search(pair.now.fill(workers, plane), pair.before.fill(workers, before));
        List<SceneMotion.Block> scene = new ArrayList<>(pair.motion.detailedBlocks(pair.now));
        // A block that a line runs through follows the line.
        for (LineTrack track : tracks) {
            if (track.isConspicuous()) {
                scene.removeIf(block -> Math.abs(block.x() - track.line().xAt((double) block.y() / plane.height()))
                        < MotionKernels.BLOCK / 2 + 2 * profiles.scale);
            }
        }
        if (scene.size() >= 2 * LEAST_BLOCKS) {
            steps.forEach((track, step) -> track.compareWithScene(
                    step,
                    sceneStep(scene, track.line().x(), -1),
                    sceneStep(scene, track.line().x(), 1)));
        }
    }

    /** How far the scene on one side of a column has moved to the right; on the other side, if this one is bare. */
    private static float sceneStep(List<SceneMotion.Block> scene, float x, int side) {
        List<SceneMotion.Block> near = scene.stream()
                .filter(block -> side * (block.x() - x) >= 0)
                .sorted((a, b) -> side * Integer.compare(a.x(), b.x()))
                .limit(BLOCKS_A_SIDE)
                .toList();
        if (near.size() < LEAST_BLOCKS) {
            return sceneStep(scene, x, -side);
        }
        float[] steps = new float[near.size()];
        for (int i = 0; i < steps.length; i++) {
            steps[i] = -near.get(i).right();
        }
        return RobustStats.median(steps);
    }
}

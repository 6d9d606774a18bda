package io.unspeck.filter.compression;

import io.unspeck.kernel.Tile;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;
import io.unspeck.tile.WordCoding;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;

/**
 * Shows planes of any layout to the network as 4:2:0, and carries the network's change back. Only the change is
 * resampled, so colour detail that 4:2:0 cannot hold stays as it was.
 */
final class LayoutAdapter {
    private static final int ROWS_A_PIECE = 16;
    private static final float NEUTRAL = 128;

    /** BT.601. The rows give luma, blue and red from R, G and B, and the other way round. */
    private static final float[][] FROM_RGB = {
        {0.299f, 0.587f, 0.114f}, {-0.168736f, -0.331264f, 0.5f}, {0.5f, -0.418688f, -0.081312f}
    };

    private static final float[][] TO_RGB = {{1, 0, 1.402f}, {1, -0.344136f, -0.714136f}, {1, 1.772f, 0}};

    private final Workers workers;
    private final PixelLayout layout;
    private final List<Plane> like;
    private final boolean rgb;
    private final boolean alreadyYuv420;
    private final Map<Integer, Yuv420> buffers = new HashMap<>();
    private final List<WordPlane> results = new ArrayList<>();

    /** @param like planes of the sizes to come: the luma alone, or three */
    LayoutAdapter(Workers workers, PixelLayout layout, List<Plane> like) {
        this.workers = workers;
        this.layout = layout;
        this.like = like;
        this.rgb = layout.family() == PixelLayout.Family.RGB;
        this.alreadyYuv420 = like.size() == 3
                && !rgb
                && like.get(1).width() == (like.get(0).width() + 1) / 2
                && like.get(1).height() == (like.get(0).height() + 1) / 2;
    }

    /** @param buffer numbers the picture; the result is valid until that number is used again */
    Yuv420 toYuv420(List<WordPlane> planes, int buffer) {
        if (alreadyYuv420) {
            return new Yuv420(planes.get(0), planes.get(1), planes.get(2));
        }
        Yuv420 picture = buffers.computeIfAbsent(buffer, key -> grey());
        if (rgb) {
            forEachRow(picture.luma(), y -> mixLuma(planes, picture.luma(), y));
        }
        for (int p = 1; p < planes.size(); p++) {
            int plane = p;
            forEachRow(picture.plane(p), y -> shrinkColour(planes, plane, picture.plane(plane), y));
        }
        return rgb ? picture : new Yuv420(planes.get(0), picture.blue(), picture.red());
    }

    private Yuv420 grey() {
        Yuv420 picture = Yuv420.blank(like.get(0).width(), like.get(0).height());
        short neutral = Tile.word(((int) NEUTRAL) * WordCoding.STEPS_PER_LEVEL);
        Arrays.fill(picture.blue().words(), neutral);
        Arrays.fill(picture.red().words(), neutral);
        return picture;
    }

    private static void mixLuma(List<WordPlane> colours, WordPlane luma, int y) {
        for (int x = 0; x < luma.width(); x++) {
            set(luma, x, y, mixed(colours, FROM_RGB[0], x, y));
        }
    }

    private static float mixed(List<WordPlane> colours, float[] weights, int x, int y) {
        return weights[0] * WordCoding.level(colours.get(0), x, y)
                + weights[1] * WordCoding.level(colours.get(1), x, y)
                + weights[2] * WordCoding.level(colours.get(2), x, y);
    }

    /** Each sample becomes the mean colour of the 2x2 pixels that it covers. */
    private void shrinkColour(List<WordPlane> planes, int plane, WordPlane target, int y) {
        WordPlane source = planes.get(plane);
        int top = Math.min(source.height() - 1, (2 * y) >> layout.chromaShiftY());
        int bottom = Math.min(source.height() - 1, (2 * y + 1) >> layout.chromaShiftY());
        for (int x = 0; x < target.width(); x++) {
            int left = Math.min(source.width() - 1, (2 * x) >> layout.chromaShiftX());
            int right = Math.min(source.width() - 1, (2 * x + 1) >> layout.chromaShiftX());
            float sum = 0;
            for (int corner = 0; corner < 4; corner++) {
                int column = corner % 2 == 0 ? left : right;
                int row = corner < 2 ? top : bottom;
                sum += rgb
                        ? NEUTRAL + mixed(planes, FROM_RGB[plane], column, row)
                        : WordCoding.level(source, column, row);
            }
            if (layout.chromaShiftX() > 1) {
                // Colour of a quarter of the width is interpolated, since repeated samples would look like a codec's
                // blocks.
                int beside = Math.max(0, Math.min(source.width() - 1, left + (x % 2 == 0 ? -1 : 1)));
                sum = 0.75f * sum
                        + 0.5f * (WordCoding.level(source, beside, top) + WordCoding.level(source, beside, bottom));
            }
            set(target, x, y, sum / 4);
        }
    }

    /**
     * Returns the planes with the change from {@code shown} to {@code restored}. They are valid until the next call.
     *
     * @param shown what {@link #toYuv420} made of the planes
     */
    List<WordPlane> withChange(List<WordPlane> planes, Yuv420 shown, Yuv420 restored) {
        if (alreadyYuv420 || planes.size() == 1) {
            return List.of(restored.luma(), restored.blue(), restored.red()).subList(0, planes.size());
        }
        while (results.size() < planes.size()) {
            Plane plane = like.get(results.size());
            results.add(new WordPlane(plane.width(), plane.height()));
        }
        for (int p = rgb ? 0 : 1; p < planes.size(); p++) {
            int plane = p;
            forEachRow(results.get(p), y -> addChange(planes.get(plane), plane, shown, restored, y));
        }
        return rgb ? results : List.of(restored.luma(), results.get(1), results.get(2));
    }

    private void addChange(WordPlane source, int plane, Yuv420 shown, Yuv420 restored, int y) {
        float row = (y + 0.5f) * (1 << layout.chromaShiftY()) / 2 - 0.5f;
        for (int x = 0; x < source.width(); x++) {
            float column = (x + 0.5f) * (1 << layout.chromaShiftX()) / 2 - 0.5f;
            float change = rgb
                    ? WordCoding.level(restored.luma(), x, y)
                            - WordCoding.level(shown.luma(), x, y)
                            + TO_RGB[plane][1] * changeAt(shown.blue(), restored.blue(), column, row)
                            + TO_RGB[plane][2] * changeAt(shown.red(), restored.red(), column, row)
                    : changeAt(shown.plane(plane), restored.plane(plane), column, row);
            set(results.get(plane), x, y, WordCoding.level(source, x, y) + change);
        }
    }

    /** Bilinear, between samples. Both planes must have their borders. */
    private static float changeAt(WordPlane before, WordPlane after, float x, float y) {
        int left = (int) (x + 1) - 1;
        int top = (int) (y + 1) - 1;
        int at = before.at(left, top);
        int below = at + before.stride();
        short[] old = before.words();
        short[] now = after.words();
        float across = x - left;
        float upper = (1 - across) * (now[at] - old[at]) + across * (now[at + 1] - old[at + 1]);
        float lower = (1 - across) * (now[below] - old[below]) + across * (now[below + 1] - old[below + 1]);
        return (upper + (y - top) * (lower - upper)) / WordCoding.STEPS_PER_LEVEL;
    }

    private static void set(WordPlane plane, int x, int y, float level) {
        int sample = Math.max(0, Math.min(0xFFFF, (int) (level * WordCoding.STEPS_PER_LEVEL + 0.5f)));
        plane.words()[plane.at(x, y)] = Tile.word(sample);
    }

    /** Fills a plane row by row, and then its border. */
    private void forEachRow(WordPlane plane, IntConsumer fill) {
        workers.forEach((plane.height() + ROWS_A_PIECE - 1) / ROWS_A_PIECE, (worker, piece) -> {
            int top = piece * ROWS_A_PIECE;
            int rows = Math.min(ROWS_A_PIECE, plane.height() - top);
            for (int y = top; y < top + rows; y++) {
                fill.accept(y);
            }
            plane.extend(0, top, plane.width(), rows);
        });
    }
}

package io.unspeck.tile;

import io.unspeck.kernel.Kernels;
import io.unspeck.kernel.Tile;
import io.unspeck.picture.Plane;
import io.unspeck.picture.WordPlane;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;

/** One thread's buffers and its current tile. It loads that tile from planes, with a halo, and stores it back. */
public final class Worker {
    private final Kernels kernels;
    private final short[] staging = Tile.words();
    private final Map<Class<?>, Object> buffers = new HashMap<>();
    private final Prefetch prefetch = new Prefetch();

    private int index;
    private int left;
    private int top;
    private int width;
    private int height;

    Worker(Kernels kernels) {
        this.kernels = kernels;
    }

    /** Makes the numbered tile of a plane the current one. */
    public void moveTo(Plane plane, int tile) {
        int columns = TileGrid.columns(plane);
        index = tile;
        left = tile % columns * Tile.WIDTH;
        top = tile / columns * Tile.HEIGHT;
        width = Math.min(Tile.WIDTH, plane.width() - left);
        height = Math.min(Tile.HEIGHT, plane.height() - top);
    }

    /** This thread's instance of a class of buffers, made on first use. */
    public <T> T buffers(Class<T> type, Supplier<T> maker) {
        Object own = buffers.get(type);
        if (own == null) {
            own = maker.get();
            buffers.put(type, own);
        }
        return type.cast(own);
    }

    public Prefetch prefetch() {
        return prefetch;
    }

    public Kernels kernels() {
        return kernels;
    }

    public int index() {
        return index;
    }

    public int left() {
        return left;
    }

    public int top() {
        return top;
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    /** The tile's height, rounded up to whole blocks of eight rows; the extra rows are loaded but never stored. */
    public int rows() {
        return (height + 7) & ~7;
    }

    /** Where a kernel starts that must also cover {@code margin} rows above the tile. */
    public int from(int margin) {
        return Tile.row(-margin);
    }

    /** Where a kernel ends that must also cover {@code margin} rows below the tile. */
    public int to(int margin) {
        return Tile.row(rows() + margin);
    }

    /** Loads the tile, its halo at the sides and {@code margin} rows above and below, mirrored at the plane's edges. */
    public void load(Plane plane, short[] words, int margin) {
        load(plane, words, margin, 0);
    }

    /** As {@link #load(Plane, short[], int)}. An 8-bit plane's samples get so many zero bits below them. */
    public void load(Plane plane, short[] words, int margin, int addedBits) {
        int first = Math.max(0, left - Tile.HALO);
        int end = Math.min(plane.width(), left + Tile.WIDTH + Tile.HALO);
        prefetch.rectangle(plane, first, end, top - margin, top + height + margin);
        for (int y = -margin; y < rows() + margin; y++) {
            int source = plane.rowStart(Plane.mirror(top + y, plane.height())) + first;
            int origin = Tile.at(0, y) - left;
            if (plane.isDeep()) {
                kernels.samples().flip(plane.words(), source, words, origin + first, end - first);
            } else {
                kernels.samples().load(plane.bytes(), source, words, origin + first, end - first, addedBits);
            }
            if (end - first < Tile.STRIDE) {
                mirrorSides(words, origin, first, end, plane.width());
            }
        }
    }

    private void mirrorSides(short[] words, int origin, int first, int end, int planeWidth) {
        for (int x = left - Tile.HALO; x < first; x++) {
            words[origin + x] = words[origin + Plane.mirror(x, planeWidth)];
        }
        int haloEnd = left + width + Tile.HALO;
        for (int x = end; x < haloEnd; x++) {
            words[origin + x] = words[origin + Plane.mirror(x, planeWidth)];
        }
        // Nothing of an earlier tile may remain, or the result could depend on the order of the work.
        Arrays.fill(words, origin + haloEnd, origin + left + Tile.WIDTH + Tile.HALO, words[origin + haloEnd - 1]);
    }

    /** As {@link #load(Plane, short[], int)}, for the plain samples of an 8-bit plane. Beyond the halo, old ones stay. */
    public void load(Plane plane, byte[] bytes, int margin) {
        int first = Math.max(0, left - Tile.HALO);
        int end = Math.min(plane.width(), left + width + Tile.HALO);
        prefetch.rectangle(plane, first, end, top - margin, top + height + margin);
        for (int y = -margin; y < rows() + margin; y++) {
            int source = plane.rowStart(Plane.mirror(top + y, plane.height()));
            int origin = Tile.at(0, y) - left;
            System.arraycopy(plane.bytes(), source + first, bytes, origin + first, end - first);
            for (int x = left - Tile.HALO; x < first; x++) {
                bytes[origin + x] = bytes[origin + Plane.mirror(x, plane.width())];
            }
            for (int x = end; x < left + width + Tile.HALO; x++) {
                bytes[origin + x] = bytes[origin + Plane.mirror(x, plane.width())];
            }
        }
    }

    /** As {@link #load(Plane, short[], int)}, in grey levels. */
    public void load(Plane plane, float[] floats, int margin) {
        load(plane, staging, margin);
        kernels.samples().toFloats(staging, floats, 1f / plane.valuesPerLevel(), from(margin), to(margin));
    }

    /** As {@link #load(Plane, short[], int)}, for a plane of a filter's own. */
    public void load(WordPlane plane, WordCoding coding, float[] floats, int margin) {
        prefetch.tile(plane, left, top - margin, top + height + margin);
        for (int y = -margin; y < rows() + margin; y++) {
            int source = plane.at(left - Tile.HALO, Plane.mirror(top + y, plane.height()));
            if (coding == WordCoding.LEVELS) {
                kernels.samples()
                        .toFloats(
                                plane.words(),
                                source,
                                floats,
                                1f / WordCoding.STEPS_PER_LEVEL,
                                Tile.row(y),
                                Tile.row(y + 1));
            } else {
                kernels.samples().fromCoarse(plane.words(), source, floats, Tile.row(y), Tile.row(y + 1));
            }
            if (left == 0 || left + Tile.WIDTH + Tile.HALO > plane.width()) {
                mirrorSides(floats, Tile.at(0, y) - left, plane.width());
            }
        }
        Tile.fence(floats, from(margin), to(margin));
    }

    private void mirrorSides(float[] floats, int origin, int planeWidth) {
        for (int x = left - Tile.HALO; x < 0; x++) {
            floats[origin + x] = floats[origin + Plane.mirror(x, planeWidth)];
        }
        int haloEnd = left + width + Tile.HALO;
        for (int x = planeWidth; x < haloEnd; x++) {
            floats[origin + x] = floats[origin + Plane.mirror(x, planeWidth)];
        }
        Arrays.fill(floats, origin + haloEnd, origin + left + Tile.WIDTH + Tile.HALO, floats[origin + haloEnd - 1]);
    }

    /** Stores the tile without its halo. A last, narrow tile spills into the border. */
    public void store(float[] floats, WordCoding coding, WordPlane plane) {
        int count = (width + 15) & ~15;
        prefetch.tile(plane, left, top, top + height);
        for (int y = 0; y < height; y++) {
            int from = Tile.at(0, y);
            if (coding == WordCoding.LEVELS) {
                kernels.samples()
                        .toWords(
                                floats,
                                plane.words(),
                                plane.at(left, top + y),
                                WordCoding.STEPS_PER_LEVEL,
                                0xFFFF,
                                from,
                                from + count);
            } else {
                kernels.samples().toCoarse(floats, plane.words(), plane.at(left, top + y), from, from + count);
            }
        }
    }

    /** Stores the tile in a plane from which moved blocks will be read. */
    public void storeWithBorder(float[] floats, WordCoding coding, WordPlane plane) {
        store(floats, coding, plane);
        plane.extend(left, top, width, height);
    }

    /** Stores the tile without its halo. */
    public void store(short[] words, Plane plane) {
        prefetch.rectangle(plane, left, left + width, top, top + height);
        for (int y = 0; y < height; y++) {
            storeRun(words, Tile.at(0, y), plane, plane.rowStart(top + y) + left, width);
        }
    }

    /** Stores the plain samples of an 8-bit plane. */
    public void store(byte[] bytes, Plane plane) {
        prefetch.rectangle(plane, left, left + width, top, top + height);
        for (int y = 0; y < height; y++) {
            System.arraycopy(bytes, Tile.at(0, y), plane.bytes(), plane.rowStart(top + y) + left, width);
        }
    }

    /** Stores grey levels, rounded to the plane's depth. */
    public void store(float[] floats, Plane plane) {
        kernels.samples().toWords(floats, staging, plane.valuesPerLevel(), plane.peak(), from(0), to(0));
        store(staging, plane);
    }

    /** Fills a whole row of {@link WordCoding#LEVELS} from an 8-bit plane. */
    void loadRow(Plane plane, int y, WordPlane levels) {
        kernels.samples()
                .load(plane.bytes(), plane.rowStart(y), levels.words(), levels.at(0, y), plane.width(), Byte.SIZE);
    }

    /** Stores a whole row of {@link WordCoding#LEVELS}, rounded to the plane's depth. */
    void storeRow(WordPlane levels, int y, Plane plane) {
        kernels.samples().narrow(levels.words(), levels.at(0, y), staging, plane.depth(), plane.width());
        storeRun(staging, 0, plane, plane.rowStart(y), plane.width());
    }

    private void storeRun(short[] words, int from, Plane plane, int to, int count) {
        if (plane.isDeep()) {
            kernels.samples().flip(words, from, plane.words(), to, count);
        } else {
            kernels.samples().store(words, from, plane.bytes(), to, count);
        }
    }
}

package io.unspeck.api;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A picture in plain arrays, one for each plane, row after row with no padding. It wraps the arrays and does not copy
 * them. Subsampled planes round their size up.
 */
public final class PlanarImage {
    /** The planes of a picture. */
    public enum Layout {
        /** One plane. */
        GREY,
        /** Y, U and V, with colour at half the width and half the height. */
        YUV420,
        /** Y, U and V, with colour at half the width. */
        YUV422,
        /** Y, U and V, with colour at a quarter of the width. */
        YUV411,
        /** Y, U and V, all at full size. */
        YUV444,
        /** Three full planes of colour, in any order. */
        RGB
    }

    private final Layout layout;
    private final PictureFormat format;
    private final List<byte[]> bytes;
    private final List<short[]> words;
    private final boolean interlaced;

    private PlanarImage(
            Layout layout, PictureFormat format, List<byte[]> bytes, List<short[]> words, boolean interlaced) {
        this.layout = layout;
        this.format = format;
        this.bytes = bytes;
        this.words = words;
        this.interlaced = interlaced;
        if (bytes.size() + words.size() != format.layout().planes()) {
            throw UnspeckException.wrongCall(
                    layout + " has " + format.layout().planes() + " planes, not " + (bytes.size() + words.size()));
        }
        for (int p = 0; p < format.layout().planes(); p++) {
            int length = words.isEmpty() ? bytes.get(p).length : words.get(p).length;
            if (length != format.width(p) * format.height(p)) {
                throw UnspeckException.wrongCall("plane " + p + " of " + format + " must have "
                        + format.width(p) * format.height(p) + " samples, not " + length);
            }
        }
    }

    /**
     * An 8-bit picture.
     *
     * @throws UnspeckException if the planes do not fit the layout and the size
     */
    public static PlanarImage of(Layout layout, int width, int height, byte[]... planes) {
        return new PlanarImage(
                layout, new PictureFormat(width, height, pixelLayout(layout, 8)), List.of(planes), List.of(), false);
    }

    /**
     * A picture of 9 to 16 bits, in the low bits of unsigned words.
     *
     * @throws UnspeckException if the planes do not fit the layout and the size
     */
    public static PlanarImage of(Layout layout, int width, int height, int depth, short[]... planes) {
        if (depth < 9 || depth > 16) {
            throw UnspeckException.wrongCall("words hold 9 to 16 bits, not " + depth);
        }
        return new PlanarImage(
                layout,
                new PictureFormat(width, height, pixelLayout(layout, depth)),
                List.of(),
                List.of(planes),
                false);
    }

    private static PixelLayout pixelLayout(Layout layout, int depth) {
        return switch (layout) {
            case GREY -> new PixelLayout(PixelLayout.Family.GREY, depth, 0, 0, false);
            case YUV420 -> new PixelLayout(PixelLayout.Family.YUV, depth, 1, 1, false);
            case YUV422 -> new PixelLayout(PixelLayout.Family.YUV, depth, 1, 0, false);
            case YUV411 -> new PixelLayout(PixelLayout.Family.YUV, depth, 2, 0, false);
            case YUV444 -> new PixelLayout(PixelLayout.Family.YUV, depth, 0, 0, false);
            case RGB -> new PixelLayout(PixelLayout.Family.RGB, depth, 0, 0, false);
        };
    }

    /** The same picture, marked as two fields that are to be filtered apart. */
    public PlanarImage asInterlaced() {
        return new PlanarImage(layout, format, bytes, words, true);
    }

    /** Whether it is marked as two fields. */
    public boolean isInterlaced() {
        return interlaced;
    }

    /** Its planes. */
    public Layout layout() {
        return layout;
    }

    /** The width of its first plane. */
    public int width() {
        return format.width();
    }

    /** The height of its first plane. */
    public int height() {
        return format.height();
    }

    /** The bits of a sample. */
    public int depth() {
        return format.layout().depth();
    }

    /** The samples of a plane of an 8-bit picture. */
    public byte[] bytes(int plane) {
        if (bytes.isEmpty()) {
            throw new IllegalStateException("a picture of more than 8 bits has words, not bytes");
        }
        return bytes.get(plane);
    }

    /** The samples of a plane of a deeper picture. */
    public short[] words(int plane) {
        if (words.isEmpty()) {
            throw new IllegalStateException("an 8-bit picture has bytes, not words");
        }
        return words.get(plane);
    }

    Picture copyInto(@Nullable Picture spare) {
        Picture picture = Picture.reuse(spare, format);
        for (int p = 0; p < bytes.size(); p++) {
            System.arraycopy(bytes.get(p), 0, picture.plane(p).bytes(), 0, bytes.get(p).length);
        }
        for (int p = 0; p < words.size(); p++) {
            System.arraycopy(words.get(p), 0, picture.plane(p).words(), 0, words.get(p).length);
        }
        picture.setInterlaced(interlaced);
        return picture;
    }

    static PlanarImage wrap(Layout layout, Picture picture) {
        List<Plane> planes = IntStream.range(0, picture.layout().planes())
                .mapToObj(picture::plane)
                .toList();
        boolean deep = picture.plane(0).isDeep();
        return new PlanarImage(
                layout,
                picture.format(),
                deep ? List.of() : planes.stream().map(Plane::bytes).toList(),
                deep ? planes.stream().map(Plane::words).toList() : List.of(),
                picture.isInterlaced());
    }
}

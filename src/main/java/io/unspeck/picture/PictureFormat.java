package io.unspeck.picture;

import io.unspeck.api.model.UnspeckException;

/** The size and layout of a picture. */
public record PictureFormat(int width, int height, PixelLayout layout) {
    public static final int LARGEST_SIDE = 16384;

    /** Rings, filter state and motion planes together, for the hungriest preset. */
    private static final long WORKING_BYTES_PER_PIXEL = 96;

    public PictureFormat {
        checkSize(width, height);
    }

    /** Refuses a size that cannot be worked on, before anything is allocated for it. */
    public static void checkSize(int width, int height) {
        String picture = "a picture of " + width + "x" + height;
        if (width < 1 || height < 1 || width > LARGEST_SIDE || height > LARGEST_SIDE) {
            throw UnspeckException.failure(
                    picture + " is outside the limit of 1 to " + LARGEST_SIDE + " pixels a side");
        }
        long needed = WORKING_BYTES_PER_PIXEL * width * height;
        long heap = Runtime.getRuntime().maxMemory();
        if (needed > heap) {
            throw UnspeckException.failure(picture + " needs about " + (needed >> 20) + " MB, and the Java heap is "
                    + (heap >> 20) + " MB; raise it with -Xmx in UNSPECK_JAVA_OPTS");
        }
    }

    public int width(int plane) {
        return layout.isChroma(plane) ? -(-width >> layout.chromaShiftX()) : width;
    }

    public int height(int plane) {
        return layout.isChroma(plane) ? -(-height >> layout.chromaShiftY()) : height;
    }

    /** Whether every colour sample covers the same number of pixels. */
    public boolean hasWholeChroma() {
        return width % (1 << layout.chromaShiftX()) == 0 && height % (1 << layout.chromaShiftY()) == 0;
    }

    @Override
    public String toString() {
        return width + "x" + height + " " + layout;
    }
}

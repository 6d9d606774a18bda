package io.unspeck.filter.compression;

import io.unspeck.picture.WordPlane;

/** A picture in the one layout that the network knows: grey levels, with both colour planes at half the size each way. */
public record Yuv420(WordPlane luma, WordPlane blue, WordPlane red) {
    public static Yuv420 blank(int width, int height) {
        return new Yuv420(
                new WordPlane(width, height),
                new WordPlane((width + 1) / 2, (height + 1) / 2),
                new WordPlane((width + 1) / 2, (height + 1) / 2));
    }

    public WordPlane plane(int index) {
        return index == 0 ? luma : index == 1 ? blue : red;
    }
}

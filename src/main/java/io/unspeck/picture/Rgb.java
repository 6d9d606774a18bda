package io.unspeck.picture;

/** Converts pictures for the screen. Filtering never goes through RGB. */
public final class Rgb {
    private Rgb() {}

    /** One pixel as 0xRRGGBB. Standard definition is taken to use the BT.601 matrix, and anything larger BT.709. */
    public static int at(Picture picture, int x, int y, boolean fullRange) {
        PixelLayout layout = picture.layout();
        double grey = picture.plane(0).valuesPerLevel();
        double first = picture.plane(0).get(x, y) / grey;
        if (layout.family() == PixelLayout.Family.GREY) {
            return pack(first, first, first);
        }
        int cx = x >> layout.chromaShiftX();
        int cy = y >> layout.chromaShiftY();
        double second = picture.plane(1).get(cx, cy) / grey;
        double third = picture.plane(2).get(cx, cy) / grey;
        if (layout.family() == PixelLayout.Family.RGB) {
            return pack(first, second, third);
        }
        boolean hd = picture.format().height() > 576;
        double kr = hd ? 0.2126 : 0.299;
        double kb = hd ? 0.0722 : 0.114;
        double luma = fullRange ? first : (first - 16) * 255 / 219;
        double gain = fullRange ? 2 : 2 * 255.0 / 224;
        double red = luma + gain * (1 - kr) * (third - 128);
        double blue = luma + gain * (1 - kb) * (second - 128);
        return pack(red, (luma - kr * red - kb * blue) / (1 - kr - kb), blue);
    }

    private static int pack(double red, double green, double blue) {
        return clamp(red) << 16 | clamp(green) << 8 | clamp(blue);
    }

    private static int clamp(double value) {
        return Math.max(0, Math.min(255, (int) (value + 0.5)));
    }
}

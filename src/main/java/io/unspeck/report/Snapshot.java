package io.unspeck.report;

import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.Rgb;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Base64;
import javax.imageio.ImageIO;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** A frame before and after, pixel for pixel. A large frame is cropped to its middle: scaling would hide the specks. */
public record Snapshot(String caption, int width, int height, int[] before, int[] after) {
    /** Chosen: a whole PAL frame fits, and a report stays at a few megabytes. */
    private static final int MOST_WIDTH_PIXELS = 960;

    private static final int MOST_HEIGHT_PIXELS = 576;

    public static Snapshot of(String caption, Picture before, Picture after, boolean fullRange) {
        PictureFormat format = before.format();
        int width = Math.min(MOST_WIDTH_PIXELS, format.width());
        int height = Math.min(MOST_HEIGHT_PIXELS, format.height());
        boolean cropped = width < format.width() || height < format.height();
        return new Snapshot(
                caption + (cropped ? " (the middle of the picture)" : ""),
                width,
                height,
                crop(before, width, height, fullRange),
                crop(after, width, height, fullRange));
    }

    private static int[] crop(Picture picture, int width, int height, boolean fullRange) {
        int left = (picture.format().width() - width) / 2;
        int top = (picture.format().height() - height) / 2;
        int[] pixels = new int[width * height];
        Arrays.setAll(pixels, i -> Rgb.at(picture, left + i % width, top + i / width, fullRange));
        return pixels;
    }

    String dataUrl(int[] pixels) {
        BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
        image.setRGB(0, 0, width, height, pixels, 0, width);
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        try (ImageOutputStream out = new MemoryCacheImageOutputStream(png)) {
            ImageIO.write(image, "png", out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return "data:image/png;base64," + Base64.getEncoder().encodeToString(png.toByteArray());
    }
}

package io.unspeck.simulate;

import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A picture, or a change to one, as a video chain carries it: luma, and two colour differences around 0 at half the
 * size each way. This lets a chain treat every layout alike.
 */
public record Signal(FloatPlane luma, FloatPlane blue, FloatPlane red) {
    private static final int NEUTRAL_CHROMA_LEVEL = 128;

    /** BT.601: the rows give luma, blue and red from R, G and B. */
    private static final double[][] FROM_RGB = {
        {0.299, 0.587, 0.114}, {-0.168736, -0.331264, 0.5}, {0.5, -0.418688, -0.081312}
    };

    private static final double[][] TO_RGB = {{1, 0, 1.402}, {1, -0.344136, -0.714136}, {1, 1.772, 0}};

    public static Signal of(Picture picture) {
        FloatPlane first = FloatPlane.of(picture.plane(0));
        if (picture.layout().family() == PixelLayout.Family.GREY) {
            return ofLuma(first);
        }
        FloatPlane second = FloatPlane.of(picture.plane(1));
        FloatPlane third = FloatPlane.of(picture.plane(2));
        if (picture.layout().family() == PixelLayout.Family.RGB) {
            return ofRgb(List.of(first, second, third));
        }
        UnaryOperator<FloatPlane> centred = plane -> halfOf(first, plane).map(v -> v - NEUTRAL_CHROMA_LEVEL);
        return new Signal(first, centred.apply(second), centred.apply(third));
    }

    public static Signal ofLuma(FloatPlane luma) {
        FloatPlane none = new FloatPlane((luma.width() + 1) / 2, (luma.height() + 1) / 2);
        return new Signal(luma, none, none.blank());
    }

    public static Signal ofRgb(List<FloatPlane> rgb) {
        FloatPlane luma = mixed(rgb, FROM_RGB[0]);
        return new Signal(luma, halfOf(luma, mixed(rgb, FROM_RGB[1])), halfOf(luma, mixed(rgb, FROM_RGB[2])));
    }

    static FloatPlane halfOf(FloatPlane luma, FloatPlane plane) {
        return plane.resized((luma.width() + 1) / 2, (luma.height() + 1) / 2);
    }

    private static FloatPlane mixed(List<FloatPlane> planes, double[] weights) {
        return planes.get(0).times(weights[0]).plus(weights[1], planes.get(1)).plus(weights[2], planes.get(2));
    }

    List<FloatPlane> toRgb() {
        List<FloatPlane> full = planes().stream()
                .map(plane -> plane.resized(luma.width(), luma.height()))
                .toList();
        return List.of(mixed(full, TO_RGB[0]), mixed(full, TO_RGB[1]), mixed(full, TO_RGB[2]));
    }

    public List<FloatPlane> planes() {
        return List.of(luma, blue, red);
    }

    /** An odd side is made even with a mirrored row or column. */
    public Picture toYuv420() {
        Picture picture = new Picture(new PictureFormat(2 * blue.width(), 2 * blue.height(), PixelLayout.YUV420));
        picture.plane(1).fill(NEUTRAL_CHROMA_LEVEL);
        picture.plane(2).fill(NEUTRAL_CHROMA_LEVEL);
        new Signal(luma.cropped(2 * blue.width(), 2 * blue.height()), blue, red).addTo(picture);
        return picture;
    }

    Signal minus(Signal other) {
        return new Signal(luma.plus(-1, other.luma), blue.plus(-1, other.blue), red.plus(-1, other.red));
    }

    /** Adds this change to a picture, enlarged if it is smaller. */
    public void addTo(Picture picture) {
        List<FloatPlane> changes = picture.layout().family() == PixelLayout.Family.RGB ? toRgb() : planes();
        for (int p = 0; p < picture.layout().colourPlanes(); p++) {
            changes.get(p)
                    .resized(picture.format().width(p), picture.format().height(p))
                    .addTo(picture.plane(p));
        }
    }
}

package io.unspeck.picture;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The planes of one frame. */
public final class Picture {
    private final PictureFormat format;
    private final Plane[] planes;
    private @Nullable Picture unrounded;
    private boolean interlaced;
    private Quantisation quantisation = Quantisation.NONE;

    public Picture(PictureFormat format) {
        this.format = format;
        this.planes = new Plane[format.layout().planes()];
        Arrays.setAll(
                planes,
                p -> new Plane(
                        format.width(p), format.height(p), format.layout().depth()));
    }

    /** The picture itself if it has the format, so that the steady state allocates nothing; otherwise a new one. */
    public static Picture reuse(@Nullable Picture picture, PictureFormat format) {
        return picture != null && picture.format.equals(format) ? picture : new Picture(format);
    }

    public PictureFormat format() {
        return format;
    }

    public PixelLayout layout() {
        return format.layout();
    }

    public Plane plane(int index) {
        return planes[index];
    }

    /** Whether even and odd rows were taken at different moments. */
    public boolean isInterlaced() {
        return interlaced;
    }

    public void setInterlaced(boolean interlaced) {
        this.interlaced = interlaced;
    }

    public Quantisation quantisation() {
        return quantisation;
    }

    public void setQuantisation(Quantisation quantisation) {
        this.quantisation = quantisation;
    }

    /** The same picture in 16 bits, before a filter's result was rounded; null unless an output has a use for it. */
    public @Nullable Picture unrounded() {
        return unrounded;
    }

    public void setUnrounded(@Nullable Picture unrounded) {
        this.unrounded = unrounded;
    }

    public Picture copy() {
        Picture copy = new Picture(format);
        copy.copyFrom(this);
        return copy;
    }

    public void copyFrom(Picture source) {
        for (int p = 0; p < planes.length; p++) {
            planes[p].copyFrom(source.planes[p]);
        }
        interlaced = source.interlaced;
        quantisation = source.quantisation;
    }
}

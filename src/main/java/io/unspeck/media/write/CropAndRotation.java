package io.unspeck.media.write;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_DISPLAYMATRIX;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_FRAME_CROPPING;
import static org.bytedeco.ffmpeg.global.avutil.AV_FRAME_DATA_DISPLAYMATRIX;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_get_side_data;
import static org.bytedeco.ffmpeg.global.avutil.av_inv_q;

import io.unspeck.media.Ffmpeg;
import io.unspeck.media.SideData;
import io.unspeck.picture.BitDepth;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacketSideData;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.avutil.AVFrameSideData;
import org.bytedeco.javacpp.IntPointer;
import org.jspecify.annotations.Nullable;

/** Crops and turns the pixels, for an output that has no tag to tell the player to. */
final class CropAndRotation {
    private final CropEdges crop;
    private final boolean turnIsTagged;
    private final boolean stills;
    private final Consumer<String> warnings;
    private Turn turn = Turn.NONE;
    private @Nullable Picture reframed;

    private record CropEdges(int top, int bottom, int left, int right) {
        static final CropEdges NONE = new CropEdges(0, 0, 0, 0);

        static CropEdges of(@Nullable AVPacketSideData data) {
            if (data == null || data.size() < 16) {
                return NONE;
            }
            ByteBuffer edges = Ffmpeg.view(data.data().address(), 16).order(ByteOrder.LITTLE_ENDIAN);
            return new CropEdges(edges.getInt(), edges.getInt(), edges.getInt(), edges.getInt());
        }

        boolean fits(PictureFormat format) {
            return (top | bottom | left | right) >= 0
                    && (long) left + right < format.width()
                    && (long) top + bottom < format.height();
        }
    }

    /** One of the eight ways to lay a picture down. The mirrors act on the source's own axes. */
    private record Turn(boolean transposed, boolean mirrorX, boolean mirrorY) {
        static final Turn NONE = new Turn(false, false, false);
    }

    /** @param stills whether each picture has its own orientation; in a video one holds until the next */
    CropAndRotation(AVCodecParameters source, Container container, boolean stills, Consumer<String> warnings) {
        this.crop = container.keepsGeometry()
                ? CropEdges.NONE
                : CropEdges.of(SideData.find(source, AV_PKT_DATA_FRAME_CROPPING));
        this.turnIsTagged = container.keepsGeometry() && SideData.find(source, AV_PKT_DATA_DISPLAYMATRIX) != null;
        this.stills = stills;
        this.warnings = warnings;
    }

    /** Reads a picture's orientation, makes its properties those of the reframed picture, and returns its format. */
    PictureFormat prepare(PictureFormat format, AVFrame properties) {
        AVFrameSideData matrix = av_frame_get_side_data(properties, AV_FRAME_DATA_DISPLAYMATRIX);
        if (matrix != null && !turnIsTagged) {
            turn = turnOf(new IntPointer(matrix.data()));
        } else if (stills) {
            turn = Turn.NONE;
        }
        SideData.remove(properties, AV_FRAME_DATA_DISPLAYMATRIX);
        CropEdges kept = cropOf(format);
        int width = format.width() - kept.left - kept.right;
        int height = format.height() - kept.top - kept.bottom;
        if (!turn.transposed) {
            int firstRow = turn.mirrorY ? kept.top + height - 1 : kept.top;
            properties.flags(properties.flags() ^ (firstRow % 2 * AVFrame.AV_FRAME_FLAG_TOP_FIELD_FIRST));
            return new PictureFormat(width, height, format.layout());
        }
        properties.flags(properties.flags() & ~AVFrame.AV_FRAME_FLAG_INTERLACED);
        if (properties.sample_aspect_ratio().num() > 0) {
            properties.sample_aspect_ratio(av_inv_q(properties.sample_aspect_ratio()));
        }
        PixelLayout layout = format.layout();
        // No codec takes chroma that is subsampled more down than across.
        int shift = Math.min(layout.chromaShiftX(), layout.chromaShiftY());
        return new PictureFormat(
                height, width, new PixelLayout(layout.family(), layout.depth(), shift, shift, layout.alpha()));
    }

    private CropEdges cropOf(PictureFormat format) {
        return crop.fits(format) ? crop : CropEdges.NONE;
    }

    /** The matrix takes (x, y) to (ax + cy, bx + dy). */
    private Turn turnOf(IntPointer matrix) {
        int a = matrix.get(0);
        int b = matrix.get(1);
        int c = matrix.get(3);
        int d = matrix.get(4);
        if (a != 0 && b != 0) {
            warnings.accept("the rotation is rounded to a right angle: this output has no tag for it");
        }
        return Math.abs(b) > Math.abs(a) ? new Turn(true, b < 0, c < 0) : new Turn(false, a < 0, d < 0);
    }

    /** @param format what {@link #prepare} returned for this picture */
    Picture apply(Picture picture, PictureFormat format) {
        if (turn.equals(Turn.NONE) && format.equals(picture.format())) {
            return picture;
        }
        Picture result = Picture.reuse(reframed, format);
        reframed = result;
        Picture unrounded = picture.unrounded();
        Picture reframedUnrounded = unrounded == null
                ? null
                : Picture.reuse(result.unrounded(), BitDepth.formatOf(format, BitDepth.UNROUNDED));
        result.setUnrounded(reframedUnrounded);
        for (int p = 0; p < format.layout().planes(); p++) {
            copy(picture, result, p);
            if (unrounded != null && reframedUnrounded != null) {
                copy(unrounded, reframedUnrounded, p);
            }
        }
        return result;
    }

    private void copy(Picture from, Picture to, int plane) {
        CropEdges kept = cropOf(from.format());
        Plane source = from.plane(plane);
        Plane target = to.plane(plane);
        int chroma = from.layout().isChroma(plane) ? 1 : 0;
        int lastX = from.format().width() - kept.right - 1;
        int lastY = from.format().height() - kept.bottom - 1;
        for (int y = 0; y < target.height(); y++) {
            int row = y << (chroma * to.layout().chromaShiftY());
            for (int x = 0; x < target.width(); x++) {
                int column = x << (chroma * to.layout().chromaShiftX());
                int across = turn.transposed ? row : column;
                int down = turn.transposed ? column : row;
                int sourceX = turn.mirrorX ? lastX - across : kept.left + across;
                int sourceY = turn.mirrorY ? lastY - down : kept.top + down;
                target.set(
                        x,
                        y,
                        source.get(
                                sourceX >> (chroma * from.layout().chromaShiftX()),
                                sourceY >> (chroma * from.layout().chromaShiftY())));
            }
        }
    }
}

package io.unspeck.filter;

import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.Plane;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Which samples of a picture are filtered, and as how many fields.
 *
 * @param planes how many of the first planes
 * @param top the first row of luma
 * @param bottom the row of luma after the last
 */
record FilteredRegion(PictureFormat format, int planes, int fields, int top, int bottom) {
    /** Leaves out at least so many rows at each edge. The rest keeps its parity, in colour too. */
    static FilteredRegion without(int topRows, int bottomRows, PictureFormat format, int planes, boolean interlaced) {
        int unit = 2 << format.layout().chromaShiftY();
        int top = (topRows + unit - 1) / unit * unit;
        int bottom = bottomRows == 0 ? format.height() : (format.height() - bottomRows) / unit * unit;
        boolean hasRoom = bottom - top >= unit;
        boolean twoFields = interlaced && format.height(planes - 1) >= 2;
        return new FilteredRegion(
                format, planes, twoFields ? 2 : 1, hasRoom ? top : 0, hasRoom ? bottom : format.height());
    }

    /** Views of the planes of one field. */
    List<Plane> field(Picture picture, int parity) {
        return IntStream.range(0, planes)
                .mapToObj(p -> picture.plane(p).rows(rowOf(top, p), rowOf(bottom, p) - rowOf(top, p)))
                .map(plane -> fields == 1 ? plane : plane.field(parity))
                .toList();
    }

    /** Copies the samples that are not filtered. */
    void copyTheRest(Picture in, Picture out) {
        for (int p = 0; p < format.layout().planes(); p++) {
            for (int y = 0; y < format.height(p); y++) {
                if (p >= planes || y < rowOf(top, p) || y >= rowOf(bottom, p)) {
                    out.plane(p).copyRun(in.plane(p), 0, y, format.width(p));
                }
            }
        }
    }

    private int rowOf(int lumaRow, int plane) {
        return format.layout().isChroma(plane) ? -(-lumaRow >> format.layout().chromaShiftY()) : lumaRow;
    }
}

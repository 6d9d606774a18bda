package io.unspeck.filter.raster;

import io.unspeck.api.model.FieldOrder;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.Pool;
import io.unspeck.picture.VisibleArea;
import java.util.ArrayList;
import java.util.List;

/** Looks at each picture of one format as it comes in, for interlace, lines of data, and what alpha hides. */
public final class RasterSurvey {
    private final CombDetector combs = new CombDetector();
    private final DataLines topLines = new DataLines(true);
    private final DataLines bottomLines = new DataLines(false);
    private final Pool<Picture> copies;
    private final List<Surveyed> waiting = new ArrayList<>();
    private ScanType scan = ScanType.UNKNOWN;

    /**
     * @param picture the one that came in, or a copy of it with its hidden pixels blanked
     * @param scan the decision when it came in
     */
    public record Surveyed(Picture picture, VisibleArea visible, ScanType scan) {}

    public RasterSurvey(PictureFormat format) {
        copies = new Pool<>(() -> new Picture(format));
    }

    /**
     * Surveys the pictures that are new, updates {@link #scan}, and returns the whole window.
     *
     * @param window the current picture and the later ones
     */
    public List<Surveyed> surveyWindow(List<Picture> window) {
        boolean starting = scan.order() == FieldOrder.AUTO;
        window.stream().skip(waiting.size()).forEach(this::add);
        // Fields are taken apart as soon as combing lies ahead, but put together only once it has passed.
        if (starting || combs.scan().hasFields() || !waiting.get(0).scan.hasFields()) {
            scan = combs.scan();
        }
        return List.copyOf(waiting);
    }

    private void add(Picture input) {
        VisibleArea visible = input.layout().alpha()
                ? VisibleArea.of(input.plane(input.layout().colourPlanes()))
                : VisibleArea.WHOLE;
        Picture picture = input;
        if (visible.isWhole()) {
            topLines.add(picture.plane(0));
            bottomLines.add(picture.plane(0));
        } else {
            picture = copies.take();
            picture.copyFrom(input);
            AlphaMatte.blankHidden(picture);
        }
        combs.add(picture.plane(0));
        waiting.add(new Surveyed(picture, visible, combs.scan()));
    }

    /** The current picture is done with. */
    public void leave() {
        Surveyed done = waiting.remove(0);
        copies.give(done.visible.isWhole() ? null : done.picture);
    }

    /** The decision for the current picture. */
    public ScanType scan() {
        return scan;
    }

    public int dataRowsAtTop() {
        return topLines.rows();
    }

    public int dataRowsAtBottom() {
        return bottomLines.rows();
    }
}

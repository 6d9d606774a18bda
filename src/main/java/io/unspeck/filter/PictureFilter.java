package io.unspeck.filter;

import io.unspeck.api.model.Filter;
import io.unspeck.api.model.Planes;
import io.unspeck.api.model.Settings;
import io.unspeck.diagnosis.Finding;
import io.unspeck.filter.auto.AutoFilter;
import io.unspeck.filter.papers.BilateralFilter;
import io.unspeck.filter.papers.FuzzyFilter;
import io.unspeck.filter.papers.MedianFilter;
import io.unspeck.filter.papers.NoFilter;
import io.unspeck.filter.papers.SwitchingFilter;
import io.unspeck.filter.papers.TrilateralFilter;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a filter over the chosen planes of a stream of pictures, and over each field of interlaced ones apart. */
public final class PictureFilter {
    /** Broadcast encoders switch between field and frame coding from picture to picture. */
    private static final int PROGRESSIVE_FRAMES_TO_BELIEVE = 25;

    private final Settings settings;
    private final Workers workers;
    private final List<FieldFilter> filters = new ArrayList<>();
    private @Nullable PictureFormat format;
    private int fields;
    private int sinceInterlaced = PROGRESSIVE_FRAMES_TO_BELIEVE;

    public PictureFilter(Settings settings, Workers workers) {
        this.settings = settings;
        this.workers = workers;
    }

    public Settings settings() {
        return settings;
    }

    /** How many later pictures a filter with these settings wants to see. */
    public static int lookahead(Settings settings) {
        return settings.filter() == Filter.AUTO ? AutoFilter.lookahead(settings) : 0;
    }

    private FieldFilter newFilter(PixelLayout layout, List<Plane> like) {
        return switch (settings.filter()) {
            case AUTO -> new AutoFilter(settings, workers, layout, like, lookahead(settings));
            case FUZZY -> forEach(like, () -> new FuzzyFilter(settings, workers));
            case TRILATERAL -> forEach(like, () -> new TrilateralFilter(settings, workers));
            case MSBF -> forEach(like, () -> new SwitchingFilter(settings, workers));
            case BILATERAL -> forEach(like, () -> new BilateralFilter(settings, workers));
            case MEDIAN -> forEach(like, () -> new MedianFilter(settings, workers));
            case NONE -> forEach(like, NoFilter::new);
        };
    }

    private static FieldFilter forEach(List<Plane> planes, Supplier<PlaneFilter> maker) {
        return FieldFilter.of(Stream.generate(maker).limit(planes.size()).toList());
    }

    public FieldFilter.Outcome filter(List<Picture> window, Picture out) {
        return filter(window, out, null);
    }

    /**
     * @param window the current picture, then up to {@link #lookahead} later ones
     * @param withGrain if given, gets the picture with only its impulses and defects removed
     */
    public FieldFilter.Outcome filter(List<Picture> window, Picture out, @Nullable Picture withGrain) {
        Picture in = window.get(0);
        PixelLayout layout = in.layout();
        int planes = settings.planes() == Planes.ALL ? layout.colourPlanes() : layout.detailPlanes();
        prepare(in, planes);
        List<Picture> alike = window.stream()
                .takeWhile(picture -> picture.format().equals(in.format()))
                .toList();
        List<FieldFilter.Outcome> outcomes = IntStream.range(0, fields)
                .mapToObj(parity -> filters.get(parity)
                        .filter(
                                alike.stream()
                                        .map(picture -> field(picture, planes, parity))
                                        .toList(),
                                field(out, planes, parity),
                                withGrain == null ? null : field(withGrain, planes, parity)))
                .toList();
        for (Picture made : withGrain == null ? List.of(out) : List.of(out, withGrain)) {
            for (int p = planes; p < layout.planes(); p++) {
                made.plane(p).copyFrom(in.plane(p));
            }
            made.setInterlaced(in.isInterlaced());
        }
        FieldFilter.Outcome first = outcomes.get(0);
        return fields == 1
                ? first
                : new FieldFilter.Outcome(
                        IntStream.range(0, planes)
                                .mapToObj(p -> first.noise()
                                        .get(p)
                                        .meanWith(outcomes.get(1).noise().get(p)))
                                .toList(),
                        first.chosen(),
                        Finding.ofBothFields(first.findings(), outcomes.get(1).findings()));
    }

    private void prepare(Picture in, int planes) {
        sinceInterlaced = in.isInterlaced() ? 0 : Math.min(PROGRESSIVE_FRAMES_TO_BELIEVE, sinceInterlaced + 1);
        boolean twoRows = in.plane(planes - 1).height() >= 2;
        int wanted = sinceInterlaced < PROGRESSIVE_FRAMES_TO_BELIEVE && twoRows ? 2 : 1;
        if (wanted != fields || !in.format().equals(format)) {
            fields = wanted;
            format = in.format();
            filters.clear();
            for (int parity = 0; parity < fields; parity++) {
                filters.add(newFilter(in.layout(), field(in, planes, parity)));
            }
        }
    }

    private List<Plane> field(Picture picture, int planes, int parity) {
        return IntStream.range(0, planes)
                .mapToObj(p -> fields == 1 ? picture.plane(p) : picture.plane(p).field(parity))
                .toList();
    }
}

package io.unspeck.filter;

import io.unspeck.api.model.Filter;
import io.unspeck.api.model.Planes;
import io.unspeck.api.model.Settings;
import io.unspeck.filter.auto.AutoFilter;
import io.unspeck.filter.papers.BilateralFilter;
import io.unspeck.filter.papers.FuzzyFilter;
import io.unspeck.filter.papers.MedianFilter;
import io.unspeck.filter.papers.NoFilter;
import io.unspeck.filter.papers.SwitchingFilter;
import io.unspeck.filter.papers.TrilateralFilter;
import io.unspeck.noise.NoiseProfile;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs a filter over the chosen planes of a stream of pictures, and over each field of interlaced ones apart. */
public final class PictureFilter {
    /** Broadcast encoders switch between field and frame coding from picture to picture. */
    private static final int PROGRESSIVE_FRAMES_TO_BELIEVE = 25;

    private final Settings settings;
    private final Workers workers;
    private final List<PlaneFilter> filters = new ArrayList<>();
    private @Nullable PictureFormat format;
    private int fields;
    private int sinceInterlaced = PROGRESSIVE_FRAMES_TO_BELIEVE;

    /**
     * @param noise of each plane that was filtered
     * @param chosen the settings that the filter picked for the first plane
     */
    public record Outcome(List<NoiseProfile> noise, String chosen) {}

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

    private PlaneFilter newPlaneFilter(Plane like) {
        return switch (settings.filter()) {
            case AUTO -> new AutoFilter(settings, workers, like);
            case FUZZY -> new FuzzyFilter(settings, workers);
            case TRILATERAL -> new TrilateralFilter(settings, workers);
            case MSBF -> new SwitchingFilter(settings, workers);
            case BILATERAL -> new BilateralFilter(settings, workers);
            case MEDIAN -> new MedianFilter(settings, workers);
            case NONE -> new NoFilter();
        };
    }

    /** @param window the current picture, then up to {@link #lookahead} later ones */
    public Outcome filter(List<Picture> window, Picture out) {
        Picture in = window.get(0);
        PixelLayout layout = in.layout();
        int planes = settings.planes() == Planes.ALL ? layout.colourPlanes() : layout.detailPlanes();
        prepare(in, planes);
        List<Picture> alike = window.stream()
                .takeWhile(picture -> picture.format().equals(in.format()))
                .toList();
        List<PlaneFilter.Outcome> outcomes = new ArrayList<>();
        for (int p = 0; p < planes; p++) {
            PlaneFilter.Outcome first = filterField(alike, out, p, 0);
            outcomes.add(
                    fields == 1
                            ? first
                            : new PlaneFilter.Outcome(
                                    first.noise()
                                            .meanWith(filterField(alike, out, p, 1)
                                                    .noise()),
                                    first.chosen()));
        }
        for (int p = planes; p < layout.planes(); p++) {
            out.plane(p).copyFrom(in.plane(p));
        }
        out.setInterlaced(in.isInterlaced());
        return new Outcome(
                outcomes.stream().map(PlaneFilter.Outcome::noise).toList(),
                outcomes.get(0).chosen());
    }

    private void prepare(Picture in, int planes) {
        sinceInterlaced = in.isInterlaced() ? 0 : Math.min(PROGRESSIVE_FRAMES_TO_BELIEVE, sinceInterlaced + 1);
        boolean twoRows = in.plane(planes - 1).height() >= 2;
        int wanted = sinceInterlaced < PROGRESSIVE_FRAMES_TO_BELIEVE && twoRows ? 2 : 1;
        if (wanted != fields || !in.format().equals(format)) {
            fields = wanted;
            format = in.format();
            filters.clear();
            for (int i = 0; i < planes * fields; i++) {
                filters.add(newPlaneFilter(
                        fields == 1 ? in.plane(i) : in.plane(i / 2).field(i % 2)));
            }
        }
    }

    private PlaneFilter.Outcome filterField(List<Picture> window, Picture out, int plane, int parity) {
        Function<Picture, Plane> part = picture ->
                fields == 1 ? picture.plane(plane) : picture.plane(plane).field(parity);
        return filters.get(plane * fields + parity)
                .filter(window.stream().map(part).toList(), part.apply(out));
    }
}

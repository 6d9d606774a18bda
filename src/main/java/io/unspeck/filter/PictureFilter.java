package io.unspeck.filter;

import io.unspeck.api.model.FieldOrder;
import io.unspeck.api.model.Filter;
import io.unspeck.api.model.Planes;
import io.unspeck.api.model.Settings;
import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.Finding;
import io.unspeck.diagnosis.NoiseProfile;
import io.unspeck.filter.auto.AutoFilter;
import io.unspeck.filter.papers.BilateralFilter;
import io.unspeck.filter.papers.FuzzyFilter;
import io.unspeck.filter.papers.MedianFilter;
import io.unspeck.filter.papers.NoFilter;
import io.unspeck.filter.papers.SwitchingFilter;
import io.unspeck.filter.papers.TrilateralFilter;
import io.unspeck.filter.raster.AlphaMatte;
import io.unspeck.filter.raster.RasterSurvey;
import io.unspeck.filter.raster.RasterSurvey.Surveyed;
import io.unspeck.filter.raster.ScanType;
import io.unspeck.filter.step.LiveEffort;
import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.picture.VisibleArea;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a filter over the chosen planes of a stream of pictures, and over each field of interlaced ones apart. */
public final class PictureFilter {
    /**
     * Chosen. Only this many progressive frames in a row end interlace, since broadcast encoders switch between field
     * and frame coding.
     */
    private static final int PROGRESSIVE_FRAMES_TO_BELIEVE = 25;

    /** Chosen: a file is surveyed a second ahead, or less if its frames would then hold more than so many pixels. */
    private static final int MOST_SURVEYED_FRAMES = 25;

    private static final long MOST_SURVEYED_PIXELS = 8L * 1920 * 1088;

    private final Settings settings;
    private final Workers workers;
    private final int framesAhead;
    private final List<FieldFilter> filters = new ArrayList<>();
    private LiveEffort effort = LiveEffort.FULL;
    private @Nullable FilteredRegion region;
    private @Nullable RasterSurvey raster;
    private int sinceInterlaced = PROGRESSIVE_FRAMES_TO_BELIEVE;

    /** For a caller that gives it {@link #lookahead} later pictures. */
    public PictureFilter(Settings settings, Workers workers) {
        this(settings, workers, lookahead(settings));
    }

    /** @param framesAhead how many later pictures it is given: from {@link #lookahead} to {@link #surveyAhead} */
    public PictureFilter(Settings settings, Workers workers, int framesAhead) {
        this.settings = settings;
        this.workers = workers;
        this.framesAhead = framesAhead;
    }

    /** Takes effect with the next picture, and keeps what the filter has learnt of the stream. */
    public void setEffort(LiveEffort effort) {
        this.effort = effort;
    }

    public Settings settings() {
        return settings;
    }

    /** How many later pictures a filter with these settings wants to see. */
    public static int lookahead(Settings settings) {
        return settings.filter() == Filter.AUTO ? AutoFilter.lookahead(settings) : 0;
    }

    /** How many later pictures it wants where delay does not matter. A preset that uses only the past wants none. */
    public static int surveyAhead(Settings settings, PictureFormat format) {
        long fitting = MOST_SURVEYED_PIXELS / ((long) format.width() * format.height());
        int lookahead = lookahead(settings);
        return lookahead == 0 ? 0 : (int) Math.max(lookahead, Math.min(MOST_SURVEYED_FRAMES, fitting));
    }

    private FieldFilter newFilter(PixelLayout layout, List<Plane> like) {
        return switch (settings.filter()) {
            case AUTO -> new AutoFilter(settings, workers, layout, like, framesAhead, () -> effort);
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
     * @param window the current picture, then as many later ones as were promised, as far as there are any
     * @param withGrain if given, gets the picture with only its impulses and defects removed
     */
    public FieldFilter.Outcome filter(List<Picture> window, Picture out, @Nullable Picture withGrain) {
        Picture in = window.get(0);
        if (region == null || !region.format().equals(in.format())) {
            raster = settings.filter() == Filter.AUTO ? new RasterSurvey(in.format()) : null;
        }
        List<Surveyed> pictures = survey(window.stream()
                .takeWhile(picture -> picture.format().equals(in.format()))
                .toList());
        ScanType scan = raster != null && settings.fieldOrder() == FieldOrder.AUTO ? raster.scan() : ScanType.UNKNOWN;
        FilteredRegion used = prepare(in, scan);
        List<FieldFilter.Outcome> outcomes = IntStream.range(0, used.fields())
                .mapToObj(parity -> filters.get(parity)
                        .filter(
                                pictures.stream()
                                        .map(picture -> field(picture, used, parity))
                                        .toList(),
                                used.field(out, parity),
                                withGrain == null ? null : used.field(withGrain, parity)))
                .toList();
        for (Picture made : withGrain == null ? List.of(out) : List.of(out, withGrain)) {
            used.copyTheRest(in, made);
            if (!pictures.get(0).visible().isWhole()) {
                AlphaMatte.restoreHidden(in, made);
            }
            made.setInterlaced(isFlagged(in));
        }
        if (raster != null) {
            raster.leave();
        }
        return merged(outcomes, scan);
    }

    private List<Surveyed> survey(List<Picture> pictures) {
        return raster != null
                ? raster.surveyWindow(pictures)
                : List.of(new Surveyed(pictures.get(0), VisibleArea.WHOLE, ScanType.UNKNOWN));
    }

    private static Field field(Surveyed surveyed, FilteredRegion region, int parity) {
        Picture picture = surveyed.picture();
        return new Field(
                region.field(picture, parity), region.fields() == 2, picture.quantisation(), surveyed.visible());
    }

    private boolean isFlagged(Picture in) {
        FieldOrder order = settings.fieldOrder();
        return order == FieldOrder.AUTO ? in.isInterlaced() : order != FieldOrder.PROGRESSIVE;
    }

    /** Starts new filters if the samples that they are to get have changed. */
    private FilteredRegion prepare(Picture in, ScanType scan) {
        sinceInterlaced = isFlagged(in) ? 0 : Math.min(PROGRESSIVE_FRAMES_TO_BELIEVE, sinceInterlaced + 1);
        PixelLayout layout = in.layout();
        FilteredRegion wanted = FilteredRegion.without(
                raster == null ? 0 : raster.dataRowsAtTop(),
                raster == null ? 0 : raster.dataRowsAtBottom(),
                in.format(),
                settings.planes() == Planes.ALL ? layout.colourPlanes() : layout.detailPlanes(),
                scan.order() == FieldOrder.AUTO ? sinceInterlaced < PROGRESSIVE_FRAMES_TO_BELIEVE : scan.hasFields());
        if (!wanted.equals(region)) {
            region = wanted;
            filters.clear();
            for (int parity = 0; parity < wanted.fields(); parity++) {
                filters.add(newFilter(layout, wanted.field(in, parity)));
            }
        }
        return wanted;
    }

    /** One outcome for the frame, from those of its fields and from what the raster showed. */
    private FieldFilter.Outcome merged(List<FieldFilter.Outcome> fields, ScanType scan) {
        List<Finding> findings = new ArrayList<>();
        fields.forEach(field -> findings.addAll(field.findings()));
        if (scan.hasFields() && sinceInterlaced == PROGRESSIVE_FRAMES_TO_BELIEVE) {
            findings.add(new Finding(scan.telecine() ? DamageKind.TELECINE : DamageKind.INTERLACE, 0, 1, true));
        }
        int dataRows = raster == null ? 0 : raster.dataRowsAtTop() + raster.dataRowsAtBottom();
        if (dataRows > 0) {
            findings.add(new Finding(DamageKind.DATA_LINES, dataRows, 1, false));
        }
        List<NoiseProfile> noise = new ArrayList<>(fields.get(0).noise());
        for (int p = 0; p < noise.size() && fields.size() == 2; p++) {
            noise.set(p, noise.get(p).meanWith(fields.get(1).noise().get(p)));
        }
        return new FieldFilter.Outcome(
                List.copyOf(noise), fields.get(0).chosen(), Finding.strongestOfEachKind(findings), scan);
    }
}

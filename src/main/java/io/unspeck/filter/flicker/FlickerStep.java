package io.unspeck.filter.flicker;

import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.Diagnosis;
import io.unspeck.filter.lasting.FrameNotes;
import io.unspeck.filter.lasting.GuidePlane;
import io.unspeck.filter.lasting.RowBuffers;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.InputStep;
import io.unspeck.picture.FloatPlane;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Steadies flicker and removes rolling bands. Both are measured as changes of light between motion-compensated
 * thumbnails, and undone by a smooth gain and an offset, so the picture's detail is never touched.
 */
public final class FlickerStep implements InputStep {
    /** Video's black. In full-range video, what is darker than this keeps its flicker, which is slight there. */
    private static final float LUMA_BLACK_LEVEL = 16;

    /** Chosen: the light is measured for so many frames after it last changed, whatever the probe says. */
    private static final int WATCHED_FRAMES = 3;

    /** Chosen: a colour plane whose usual change is smaller, in grey levels, does not flicker. */
    private static final float LEAST_COLOUR_CHANGE_LEVELS = 0.4f;

    /** Chosen: colour is measured in so many first frames of a shot, and from odds that one turn of the light does not reach. */
    private static final int OPENING_FRAMES = 8;

    private static final double COLOUR_LOG_ODDS = -1;

    private final Workers workers;
    private final PixelLayout layout;
    private final double strength;
    private final int guide;
    private final RowBuffers rows;
    private final BrightnessProbe probe = new BrightnessProbe();
    private final FlickerEvidence flickerEvidence;
    private final BandEvidence bandEvidence;
    private final FrameNotes<LightChange> changes = new FrameNotes<>(ExposureSmoother.REACH_FRAMES);
    private final List<ExposureField> fields = new ArrayList<>();

    /** Of the frame that was last surveyed, or empty if it was not measured. */
    private List<FloatPlane> lastThumbnails = List.of();

    private int framesIntoShot;
    private int framesToWatch;
    private double recentChangeLevels;

    public FlickerStep(Workers workers, PixelLayout layout, double strength) {
        this.workers = workers;
        this.layout = layout;
        this.strength = strength;
        this.guide = GuidePlane.of(layout);
        this.rows = new RowBuffers(workers.kernels());
        this.flickerEvidence = new FlickerEvidence(strength);
        this.bandEvidence = new BandEvidence(strength);
    }

    @Override
    public void survey(Frame frame) {
        Diagnosis diagnosis = frame.diagnosis();
        Frame before = diagnosis.startsShot() ? null : frame.before();
        if (strength == 0 || !GuidePlane.isLargeEnough(frame.plane(guide))) {
            changes.add(LightChange.unmeasured(false));
            return;
        }
        framesIntoShot = before == null ? 0 : Math.min(OPENING_FRAMES, framesIntoShot) + 1;
        boolean changed = probe.seesChange(frame.plane(guide));
        boolean suspected = strength > 1
                || diagnosis.logOdds(DamageKind.FLICKER) > Diagnosis.PRIOR_LOG_ODDS
                || diagnosis.logOdds(DamageKind.BANDS) > Diagnosis.PRIOR_LOG_ODDS;

        LightChange change = LightChange.unmeasured(before != null);
        double shareWithDetail = 0;
        if (before != null && (changed || suspected || framesToWatch > 0)) {
            int planes = layout.isChroma(1) && !needsColour(diagnosis)
                    ? 1
                    : frame.planes().size();
            List<FloatPlane> earlier = lastThumbnails.size() < planes ? thumbnails(before, planes) : lastThumbnails;
            lastThumbnails = thumbnails(frame, planes);
            ThumbnailMotion motion = new ThumbnailMotion(lastThumbnails.get(guide), earlier.get(guide));
            change = measure(lastThumbnails, earlier, motion);
            shareWithDetail = motion.shareWithDetail();
        } else {
            lastThumbnails = List.of();
        }
        changes.add(change);

        ExposureChange exposure = change.exposure(guide);
        framesToWatch = exposure.size() > exposure.misfit() ? WATCHED_FRAMES : Math.max(0, framesToWatch - 1);
        recentChangeLevels += (exposure.size() - recentChangeLevels) / WATCHED_FRAMES;
        double flicker = flickerEvidence.logLikelihoodRatio(exposure);
        double bands = bandEvidence.logLikelihoodRatio(change, guide, shareWithDetail);
        diagnosis.weigh(DamageKind.BANDS, bands, recentChangeLevels);
        diagnosis.weigh(DamageKind.FLICKER, flicker, recentChangeLevels);
    }

    /** Colour takes half of a measurement's time, so it waits for evidence, except where a shot's flicker would begin. */
    private boolean needsColour(Diagnosis diagnosis) {
        return framesIntoShot <= OPENING_FRAMES
                || Math.max(diagnosis.logOdds(DamageKind.FLICKER), diagnosis.logOdds(DamageKind.BANDS))
                        >= COLOUR_LOG_ODDS;
    }

    private List<FloatPlane> thumbnails(Frame frame, int planes) {
        return frame.planes().stream()
                .limit(planes)
                .map(plane -> Thumbnail.of(plane, frame.plane(guide), rows))
                .toList();
    }

    private LightChange measure(List<FloatPlane> now, List<FloatPlane> earlier, ThumbnailMotion motion) {
        List<ExposureChange> exposures = new ArrayList<>();
        List<RowProfile> profiles = new ArrayList<>();
        for (int p = 0; p < now.size(); p++) {
            FloatPlane aligned = motion.align(earlier.get(p));
            exposures.add(
                    ExposureChange.fit(LightSamples.of(now.get(p), aligned, black(p), ThumbnailMotion.BLOCK_ROWS)));
            profiles.add(RowProfile.of(LightSamples.of(now.get(p), aligned, black(p), 1)));
        }
        return new LightChange(true, exposures, profiles, motion.typicalDrop());
    }

    private float black(int plane) {
        return layout.family() == PixelLayout.Family.YUV && plane == 0 ? LUMA_BLACK_LEVEL : 0;
    }

    @Override
    public void repair(Frame frame, IntFunction<Plane> output) {
        changes.advance();
        Diagnosis diagnosis = frame.diagnosis();
        boolean banded = diagnosis.callsForRepair(DamageKind.BANDS, strength);
        boolean flickers = diagnosis.callsForRepair(DamageKind.FLICKER, strength);
        if (!banded && !flickers) {
            return;
        }
        RollingBands bands = banded ? RollingBands.fit(changes, guide) : null;
        double bandLevels = bands == null ? 0 : bands.amplitude(guide);
        double flickerLevels = ExposureSmoother.usualSize(changes, guide, 0.5);
        diagnosis.setAmount(DamageKind.BANDS, bandLevels);
        diagnosis.setAmount(DamageKind.FLICKER, flickerLevels);
        // Wide bands show as uneven flicker too, and must not be taken out twice.
        ExposureSmoother smoother =
                flickers && flickerLevels > 2 * bandLevels ? new ExposureSmoother(changes, guide) : null;

        double share = Math.min(1, strength);
        for (int p = 0; p < frame.planes().size(); p++) {
            boolean steadied =
                    !layout.isChroma(p) || ExposureSmoother.usualSize(changes, p, 0.5) >= LEAST_COLOUR_CHANGE_LEVELS;
            RollingBands.Shape shape = bands == null ? new RollingBands.Shape(0, List.of()) : bands.shape(p, share);
            if (smoother != null && steadied) {
                relight(frame, p, output.apply(p), smoother.excess(p, share), shape, bands == null || bands.isGain());
            } else if (bands != null && !shape.isFlat()) {
                relight(frame, p, output.apply(p), new float[ExposureField.TERMS], shape, bands.isGain());
            }
        }
    }

    private void relight(Frame frame, int p, Plane target, float[] excess, RollingBands.Shape bands, boolean asGain) {
        if (fields.isEmpty()) {
            frame.planes().forEach(plane -> fields.add(new ExposureField(plane.width(), plane.height())));
        }
        ExposureField field = fields.get(p);
        RowBuffers.rewrite(workers, frame.plane(p), target, (own, y, row) -> {
            float band = bands.at((y + 0.5) / target.height());
            float[] logGains = field.logGains(excess, asGain ? band : 0, y, own);
            float offset = excess[ExposureField.OFFSET] + (asGain ? 0 : band);
            own.kernels().relight(row, logGains, offset, black(p), 0, target.width());
        });
    }
}

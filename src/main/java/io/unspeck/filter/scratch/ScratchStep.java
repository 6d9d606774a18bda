package io.unspeck.filter.scratch;

import io.unspeck.diagnosis.DamageKind;
import io.unspeck.diagnosis.Diagnosis;
import io.unspeck.filter.lasting.FrameNotes;
import io.unspeck.filter.lasting.GuidePlane;
import io.unspeck.filter.lasting.SurveySchedule;
import io.unspeck.filter.step.Frame;
import io.unspeck.filter.step.InputStep;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import io.unspeck.tile.Workers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Removes scratches that run along the film. Thin upright lines are tracked; the shot counts as scratched when some behave
 * as no part of a scene does, and then every line that does not keep to the scene is taken out.
 */
public final class ScratchStep implements InputStep {
    /** Chosen: a line is evidence once it has been seen in so many frames. */
    private static final int LEAST_SIGHTINGS = 4;

    /** Chosen: lines that give no sign in so many frames are part of the scene, and so are steady ones in a third of that. */
    private static final int PATIENCE_FRAMES = 24;

    /** Chosen: following such lines is costly, so the search then pauses, for twice as long each time in a shot. */
    private static final int FIRST_PAUSE_FRAMES = 48;

    private static final int LONGEST_PAUSE_FRAMES = 192;

    /** Chosen: scratches come and go within a shot, so they are looked for more often than other lasting damage. */
    private static final int SURVEY_INTERVAL_FRAMES = 16;

    /** Chosen: what a line's signs are worth. Among many lines of the scene, as in a curtain, one will always look odd. */
    private static final double PROOF = 1;

    private static final double HALF_PROOF = 0.5;
    private static final double HINT = 0.25;
    private static final double KEEPS_TO_SCENE = -0.125;

    /** Chosen log likelihood ratios: two frames with clear signs call for a repair. */
    private static final double CLEAR_SIGNS_LOG_RATIO = 3.6;

    private static final double NO_SIGNS_LOG_RATIO = -0.5;

    /** From this strength on, every long, thin, upright line goes, whatever it does. */
    private static final double ALL_LINES_STRENGTH = 4;

    private final Workers workers;
    private final PixelLayout layout;
    private final double strength;
    private final int guide;
    private final boolean enabled;
    private final LineTracker tracker;
    private final SurveySchedule schedule = new SurveySchedule(SURVEY_INTERVAL_FRAMES);
    private final FrameNotes<List<TrackedLine>> trackedLines = new FrameNotes<>(0);
    private int framesWithoutSign;
    private int pauseFramesLeft;
    private int pauseFrames = FIRST_PAUSE_FRAMES;

    /** Where a track's line was in one frame. The track goes on learning from the frames that are surveyed ahead. */
    private record TrackedLine(LineTrack track, UprightLine line) {}

    /** @param like planes of the sizes to come */
    public ScratchStep(Workers workers, PixelLayout layout, List<Plane> like, double strength) {
        this.workers = workers;
        this.layout = layout;
        this.strength = strength;
        this.guide = GuidePlane.of(layout);
        this.enabled = strength > 0 && GuidePlane.isLargeEnough(like.get(guide));
        this.tracker = new LineTracker(workers, like.get(guide).width());
    }

    @Override
    public void survey(Frame frame) {
        Diagnosis diagnosis = frame.diagnosis();
        List<LineTrack> tracks = tracker.tracks();
        if (diagnosis.startsShot()) {
            pauseFramesLeft = 0;
            pauseFrames = FIRST_PAUSE_FRAMES;
        }
        pauseFramesLeft = Math.max(0, pauseFramesLeft - 1);
        boolean suspected = strength > 1 || diagnosis.logOdds(DamageKind.SCRATCHES) > Diagnosis.PRIOR_LOG_ODDS;
        boolean due = schedule.isDue(diagnosis, DamageKind.SCRATCHES) && pauseFramesLeft == 0;
        if (enabled && (due || suspected || !tracks.isEmpty())) {
            Frame before = diagnosis.startsShot() ? null : frame.before();
            tracker.follow(frame.plane(guide), before == null ? null : before.plane(guide), suspected);
            weigh(diagnosis);
            framesWithoutSign = suspected ? 0 : framesWithoutSign + 1;
            if (!suspected) {
                dropLinesOfTheScene();
            }
        }
        trackedLines.add(tracks.stream()
                .map(track -> new TrackedLine(track, track.line()))
                .toList());
    }

    private void dropLinesOfTheScene() {
        List<LineTrack> conspicuous =
                tracker.tracks().stream().filter(LineTrack::isConspicuous).toList();
        boolean steady = conspicuous.stream().allMatch(LineTrack::isSteady);
        boolean pauses = framesWithoutSign > (steady ? PATIENCE_FRAMES / 3 : PATIENCE_FRAMES);
        if (pauses) {
            pauseFramesLeft = pauseFrames;
            pauseFrames = Math.min(LONGEST_PAUSE_FRAMES, 2 * pauseFrames);
        }
        if (pauses || conspicuous.isEmpty()) {
            framesWithoutSign = 0;
            tracker.tracks().clear();
        }
    }

    private void weigh(Diagnosis diagnosis) {
        // A sensor's columns are lines too, and have a step of their own.
        boolean striped = diagnosis.logOdds(DamageKind.SENSOR_PATTERN) > Diagnosis.PRIOR_LOG_ODDS;
        double[] each = tracker.tracks().stream()
                .filter(this::isStrongestNearby)
                .mapToDouble(this::signsOf)
                .toArray();
        double signs = striped ? 0 : Arrays.stream(each).sum();
        if (Arrays.stream(each).allMatch(own -> own <= HINT)) {
            signs = Math.min(signs, HALF_PROOF);
        }
        // Half the signs hold the odds at even: the summary then names the flag, and a repair that has begun goes on.
        double towardsEven = Math.max(NO_SIGNS_LOG_RATIO, Math.min(1, -diagnosis.logOdds(DamageKind.SCRATCHES)));
        diagnosis.weigh(
                DamageKind.SCRATCHES,
                signs >= PROOF ? CLEAR_SIGNS_LOG_RATIO : signs >= HALF_PROOF ? towardsEven : NO_SIGNS_LOG_RATIO,
                (double) tracker.tracks().stream().filter(this::isScratch).count());
    }

    /** The two edges of a rope, or a line and its ringing, are one witness. */
    private boolean isStrongestNearby(LineTrack track) {
        return tracker.tracks().stream()
                .noneMatch(other -> other.line().contrast() > track.line().contrast() && other.isBeside(track));
    }

    /**
     * One full-height line with two independent signs is enough. A rope can sway, a jet of water shimmer and a graphic
     * appear, so a line with one sign needs company.
     */
    private double signsOf(LineTrack track) {
        if (track.framesMissed() > 0 || track.sightings() < (track.appeared() ? 2 : LEAST_SIGHTINGS)) {
            return 0;
        }
        if (!track.isConspicuous() || track.keepsToAnEdge() || !(track.movesInFrame() || track.isStrong())) {
            return 0;
        }
        double share = track.isFullHeight() ? 1 : 0.5;
        boolean moves = track.slips() || track.trembles();
        if ((moves ? 1 : 0) + (track.shimmers() ? 1 : 0) + (track.appeared() ? 1 : 0) >= 2) {
            return share * PROOF;
        }
        if (track.wanders()
                || track.trembles()
                || (track.appeared() && track.movesInFrame())
                || driftsAgainstAnother(track)
                || (strength > 1 && isScratch(track))) {
            return share * HALF_PROOF;
        }
        if (track.shimmers() || track.appeared() || track.slips()) {
            return share * HINT;
        }
        return track.isSteady() && strength <= 1 ? share * KEEPS_TO_SCENE : 0;
    }

    /** Near things all pass the scene the same way. */
    private boolean driftsAgainstAnother(LineTrack track) {
        return tracker.tracks().stream()
                .filter(other -> other.isFullHeight() && other.sightings() >= LEAST_SIGHTINGS)
                .anyMatch(other -> (track.drifts(1) && other.drifts(-1)) || (track.drifts(-1) && other.drifts(1)));
    }

    private boolean isScratch(LineTrack track) {
        if (!track.isStraight() && !track.isFullHeight()) {
            return false;
        }

        if (track.isShort()) {
            // Scenes are full of short lines, and those are measured too poorly for any other sign.
            return track.isStrong() && (track.wanders() || (track.trembles() && track.slips()) || track.appeared());
        }
        if (strength >= ALL_LINES_STRENGTH || track.appeared() || track.trembles() || track.shimmers()) {
            return true;
        }
        return (track.isFullHeight() || track.isStrong()) && !track.keepsToAnEdge() && track.isSuspect();
    }

    @Override
    public void repair(Frame frame, IntFunction<Plane> output) {
        List<TrackedLine> seen = trackedLines.advance();
        if (!frame.diagnosis().callsForRepair(DamageKind.SCRATCHES, strength)) {
            return;
        }
        List<UprightLine> lines = seen.stream()
                .filter(tracked -> isScratch(tracked.track))
                .map(TrackedLine::line)
                .sorted(Comparator.comparingDouble(line -> -line.contrast()))
                .toList();
        frame.diagnosis().setAmount(DamageKind.SCRATCHES, lines.size());
        int guideWidth = frame.plane(guide).width();
        for (int p = 0; p < frame.planes().size(); p++) {
            Plane source = frame.plane(p);
            boolean chroma = layout.isChroma(p);
            List<UprightLine> shown = lines.stream()
                    .filter(line -> new ScratchRepair(source, chroma, line, guideWidth).shows())
                    .toList();
            if (!shown.isEmpty()) {
                Plane target = output.apply(p);
                workers.copy(source, target);
                List<ScratchRepair> repairs = shown.stream()
                        .map(line -> new ScratchRepair(target, chroma, line, guideWidth))
                        .toList();
                repairs.forEach(repair -> repair.apply(1));
                repairs.forEach(repair -> repair.apply((float) Math.min(1, strength)));
            }
        }
    }
}

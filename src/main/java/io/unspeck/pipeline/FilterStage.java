package io.unspeck.pipeline;

import static java.util.Objects.requireNonNullElse;

import io.unspeck.api.model.Filter;
import io.unspeck.api.model.Settings;
import io.unspeck.filter.PictureFilter;
import io.unspeck.filter.step.LiveEffort;
import io.unspeck.media.VideoInfo;
import io.unspeck.picture.BitDepth;
import io.unspeck.picture.Picture;
import io.unspeck.tile.Workers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;

/** Holds frames back until the filter has the later ones that it asked for, and filters them. */
final class FilterStage implements Stage {
    private final Supplier<Settings> wanted;
    private final VideoInfo video;
    private final boolean deepOutput;
    private final Workers workers;
    private final EffortGovernor governor = new EffortGovernor();
    private final Deque<Slot> window = new ArrayDeque<>();
    private PictureFilter filter;

    /** @param deepOutput whether the output may have more bits than the input, and so a use for unrounded results */
    FilterStage(Supplier<Settings> wanted, VideoInfo video, boolean deepOutput, Workers workers) {
        this.deepOutput = deepOutput;
        this.wanted = wanted;
        this.workers = workers;
        this.video = video;
        this.filter = newFilter(wanted.get());
    }

    /** How many frames are held back. Nobody waits for the frames of a file, so it is surveyed further ahead. */
    static int framesAhead(Settings settings, VideoInfo video) {
        return video.live() ? PictureFilter.lookahead(settings) : PictureFilter.surveyAhead(settings, video.format());
    }

    private PictureFilter newFilter(Settings settings) {
        return new PictureFilter(settings, workers, framesAhead(settings, video));
    }

    @Override
    public String name() {
        return "filter";
    }

    @Override
    public void accept(Slot slot, Next next) throws InterruptedException {
        Settings settings = wanted.get();
        if (!settings.equals(filter.settings())) {
            filter = newFilter(settings);
        }
        window.add(slot);
        while (window.size() > framesAhead(settings, video)) {
            next.accept(filterOldest());
        }
    }

    @Override
    public void finish(Next next) throws InterruptedException {
        while (!window.isEmpty()) {
            next.accept(filterOldest());
        }
    }

    private Slot filterOldest() {
        long start = System.nanoTime();
        List<Picture> pictures = window.stream()
                .limit(framesAhead(filter.settings(), video) + 1L)
                .map(Slot::noisy)
                .toList();
        Slot slot = window.remove();
        slot.settings = filter.settings();
        slot.effort = slot.settings.filter() == Filter.AUTO ? governor.effort() : LiveEffort.FULL;
        filter.setEffort(slot.effort);
        Picture result = slot.result();
        Picture unrounded = deepOutput && slot.settings.filter() == Filter.AUTO
                ? Picture.reuse(result.unrounded(), BitDepth.formatOf(result.format(), BitDepth.UNROUNDED))
                : null;
        result.setUnrounded(unrounded);
        slot.outcome = filter.filter(pictures, requireNonNullElse(unrounded, result), slot.withGrain());
        if (unrounded != null) {
            BitDepth.round(unrounded, result);
        }
        long end = System.nanoTime();
        slot.filterMillis = (end - start) / 1e6;
        slot.delayMillis = (end - slot.source.grabbedNanos()) / 1e6;
        if (video.live() && video.frameRate() > 0 && slot.settings.filter() == Filter.AUTO) {
            governor.frameTook(slot.filterMillis / 1000, 1 / video.frameRate());
        }
        return slot;
    }
}

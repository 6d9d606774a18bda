package io.unspeck.pipeline;

import io.unspeck.api.model.Settings;
import io.unspeck.filter.PictureFilter;
import io.unspeck.media.VideoInfo;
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
    private final Workers workers;
    private final Deque<Slot> window = new ArrayDeque<>();
    private PictureFilter filter;

    FilterStage(Supplier<Settings> wanted, VideoInfo video, Workers workers) {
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
        slot.outcome = filter.filter(pictures, slot.result(), slot.withGrain());
        long end = System.nanoTime();
        slot.filterMillis = (end - start) / 1e6;
        slot.delayMillis = (end - slot.source.grabbedNanos()) / 1e6;
        return slot;
    }
}

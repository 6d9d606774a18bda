package io.unspeck.filter.auto;

import io.unspeck.filter.step.Frame;
import io.unspeck.picture.Plane;
import io.unspeck.picture.Pool;
import io.unspeck.tile.Workers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The distinct frames that have come in and not yet gone out, and the three before them. */
final class Window {
    private static final int KEPT_BEHIND = 3;

    private final Workers workers;
    private final Pool<List<Plane>> copies;
    private final Repeats repeats = new Repeats();

    /** One for each picture that has come in; a repeat has the same as the picture before it. */
    private final Deque<Entry> waiting = new ArrayDeque<>();

    private final Deque<Entry> behind = new ArrayDeque<>();
    private @Nullable Entry newest;

    private static final class Entry implements Frame {
        List<Plane> planes;

        @Nullable
        Entry before;

        @Nullable
        Entry after;

        boolean last;

        Entry(List<Plane> planes) {
            this.planes = planes;
        }

        @Override
        public List<Plane> planes() {
            return planes;
        }

        @Override
        public @Nullable Frame before() {
            return before;
        }

        @Override
        public @Nullable Frame after() {
            return after;
        }

        @Override
        public boolean isLast() {
            return last;
        }
    }

    /** @param copies of the planes of one frame */
    Window(Workers workers, Pool<List<Plane>> copies) {
        this.workers = workers;
        this.copies = copies;
    }

    /**
     * Takes in the pictures that are new, and returns the frame of the first.
     *
     * @param ending whether none will follow these
     */
    Frame advance(List<List<Plane>> pictures, boolean ending) {
        for (int n = waiting.size(); n < pictures.size(); n++) {
            if (newest == null || !repeats.test(newest.planes, pictures.subList(n, pictures.size()))) {
                Entry entry = new Entry(pictures.get(n));
                entry.before = newest;
                if (newest != null) {
                    newest.after = entry;
                }
                newest = entry;
            }
            waiting.add(newest);
        }
        waiting.getLast().last = ending;
        return waiting.element();
    }

    /** The caller takes the current picture back now, so a copy is kept. */
    void leave() {
        Entry entry = waiting.remove();
        if (entry.equals(behind.peekLast())) {
            return;
        }
        if (behind.size() == KEPT_BEHIND) {
            Entry oldest = behind.remove();
            copies.give(oldest.planes);
            // A dead frame in the old generation would otherwise drag all later ones there.
            oldest.after = null;
            behind.element().before = null;
        }
        List<Plane> copy = copies.take();
        for (int p = 0; p < copy.size(); p++) {
            workers.copy(entry.planes.get(p), copy.get(p));
        }
        entry.planes = copy;
        behind.add(entry);
    }
}

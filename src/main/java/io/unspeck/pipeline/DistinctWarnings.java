package io.unspeck.pipeline;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Passes each distinct warning on once, and lists the first of them. A live job can run for months, so both are bounded. */
final class DistinctWarnings implements Consumer<String> {
    /** Chosen: more than anyone reads in a summary. */
    private static final int MOST_REMEMBERED_WARNINGS = 200;

    private final Consumer<String> listener;
    private final List<String> first = new ArrayList<>();
    private final Set<String> recent = new LinkedHashSet<>();

    DistinctWarnings(Consumer<String> listener) {
        this.listener = listener;
    }

    @Override
    public synchronized void accept(String message) {
        if (first.contains(message) || recent.contains(message)) {
            return;
        }
        (first.size() < MOST_REMEMBERED_WARNINGS ? first : recent).add(message);
        if (recent.size() > MOST_REMEMBERED_WARNINGS) {
            recent.remove(recent.iterator().next());
        }
        listener.accept(message);
    }

    synchronized List<String> list() {
        return List.copyOf(first);
    }
}

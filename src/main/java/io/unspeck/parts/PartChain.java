package io.unspeck.parts;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;

/**
 * The parts that are done, and the gaps between them. Each part names the next, so a pause in the video that spans
 * whole parts is no gap, and nobody needs to know beforehand where the video ends.
 */
public final class PartChain {
    private final NavigableMap<Integer, Part> parts = new ConcurrentSkipListMap<>();

    public void add(Part part) {
        parts.put(part.number(), part);
    }

    public void removeAll(Section section) {
        parts.subMap(section.first(), section.end()).clear();
    }

    public List<Part> all() {
        return List.copyOf(parts.values());
    }

    public Optional<Part> get(int number) {
        return Optional.ofNullable(parts.get(number));
    }

    public long frames() {
        return parts.values().stream()
                .mapToLong(part -> part.receipt().frames())
                .sum();
    }

    /** The part after this one, if it is done and fits. */
    public Optional<Part> after(Part part) {
        return get(part.receipt().next().part()).filter(next -> part.receipt().leadsTo(next.receipt()));
    }

    /** False if the part that leads to this one has seen another frame there. */
    public boolean mayBeginWith(PartBoundary first) {
        return Optional.ofNullable(parts.lowerEntry(first.part()))
                .map(before -> before.getValue().receipt().next())
                .map(expected -> expected.part() < first.part() || expected.matches(first))
                .orElse(true);
    }

    /** The parts from the start of the video up to the first that is missing or does not fit. */
    public List<Part> fromTheStart() {
        List<Part> run = new ArrayList<>();
        for (Optional<Part> part = get(0); part.isPresent(); part = after(part.get())) {
            run.add(part.get());
        }
        return run;
    }

    /** The sections that are missing from here on. */
    public List<Section> gaps(Section within) {
        List<Section> gaps = new ArrayList<>();
        for (int number = within.first(); number < within.end(); ) {
            Part part = parts.get(number);
            Integer later = parts.ceilingKey(number);
            int next = part != null ? part.receipt().next().part() : later == null ? Section.NO_END : later;
            if (part == null) {
                gaps.add(new Section(number, Math.min(next, within.end())));
            }
            number = next;
        }
        return gaps;
    }

    /** Where two neighbours disagree about the frame between them, drops the one that a seek may have misled. */
    public void dropMismatchedParts() {
        for (Part part : all()) {
            get(part.receipt().next().part())
                    .filter(next -> !part.receipt().leadsTo(next.receipt()))
                    .ifPresent(next -> parts.remove((next.receipt().readFromStart() ? part : next).number()));
        }
    }
}

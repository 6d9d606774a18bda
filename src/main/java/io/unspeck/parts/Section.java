package io.unspeck.parts;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Parts in a row that one filter cleans without a break, so that only the first needs a warm-up.
 *
 * @param end the number after that of the last part
 */
public record Section(int first, int end) implements Serializable {
    /** The end of a section that runs to the end of the video. */
    public static final int NO_END = Integer.MAX_VALUE;

    /** Chosen: the warm-up adds about 3% to this many parts, and the workers still finish close together. */
    private static final int MOST_SHARED_PARTS = 12;

    /** How many parts to put in a section, so that the workers get the same number of sections each. */
    public static int lengthFor(int parts, int workers) {
        double rounds = Math.max(1, Math.ceil((double) parts / workers / MOST_SHARED_PARTS));
        return (int) Math.max(1, Math.ceil(parts / (rounds * workers)));
    }

    /** Groups rising part numbers into sections of at most this length. */
    public static List<Section> of(List<Integer> parts, int length) {
        List<Section> sections = new ArrayList<>();
        for (int part : parts) {
            int last = sections.size() - 1;
            if (last >= 0 && sections.get(last).end == part && part - sections.get(last).first < length) {
                sections.set(last, new Section(sections.get(last).first, part + 1));
            } else {
                sections.add(new Section(part, part + 1));
            }
        }
        return sections;
    }
}

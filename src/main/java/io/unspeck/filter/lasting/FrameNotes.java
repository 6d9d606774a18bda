package io.unspeck.filter.lasting;

import java.util.ArrayList;
import java.util.List;

/** What a step has noted of each frame, from some frames behind the one under repair to the newest of the look-ahead. Every frame gets a note. */
public final class FrameNotes<T> {
    private final int keptBehind;
    private final List<T> notes = new ArrayList<>();
    private int current = -1;

    public FrameNotes(int keptBehind) {
        this.keptBehind = keptBehind;
    }

    /** Notes the frame that has just been surveyed. */
    public void add(T note) {
        notes.add(note);
    }

    /** Moves on to the next frame to be repaired, and returns its note. */
    public T advance() {
        if (current == keptBehind) {
            notes.remove(0);
        } else {
            current++;
        }
        return notes.get(current);
    }

    /** The note of a frame so many after the one under repair, or before it if negative. */
    public T at(int offset) {
        return notes.get(current + offset);
    }

    public boolean has(int offset) {
        return current + offset >= 0 && current + offset < notes.size();
    }
}

package io.unspeck.media.read;

import io.unspeck.api.model.UnspeckException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Counts what was wrong with an input, or fails at the first fault if the user asked for that. */
public final class InputDamage {
    private final String input;
    private volatile boolean strict;
    private final Consumer<String> warnings;
    private final AtomicLong packets = new AtomicLong();
    private final AtomicLong frames = new AtomicLong();
    private final AtomicLong decoderFaults = new AtomicLong();
    private final AtomicLong outages = new AtomicLong();
    private volatile boolean truncated;
    private volatile long position;

    InputDamage(String input, boolean strict, Consumer<String> warnings) {
        this.warnings = warnings;
        this.input = input;
        this.strict = strict;
    }

    public void packet() {
        packets(1);
    }

    void packets(int count) {
        packets.addAndGet(count);
        failIfStrict("a packet is lost or garbled");
    }

    /** Counts packets that the decoder, and not the demuxer, found lost or garbled. */
    void decoderFaults(int count) {
        decoderFaults.addAndGet(count);
        packets(count);
    }

    public long decoderFaults() {
        return decoderFaults.get();
    }

    /** Adds what another reading of the same input found when it decoded the pictures. */
    public void addDecoded(int faults, int damagedFrames) {
        if (faults > 0) {
            packets(faults);
        }
        for (int i = 0; i < damagedFrames; i++) {
            frame();
        }
    }

    /** From now on no fault fails the reading. A seek looks like damage to a demuxer and a decoder. */
    void tolerate() {
        strict = false;
    }

    void frame() {
        frames.incrementAndGet();
        failIfStrict("a frame did not decode whole");
    }

    void harmlessGap() {
        warn("the continuity counter of " + input
                + " jumps inside pictures that decode without a fault; they are left as they are");
    }

    void truncation() {
        truncated = true;
        failIfStrict("it ends early");
    }

    /** Names pictures or sound that do not reach the output. */
    public void loss(String what) {
        if (strict) {
            throw UnspeckException.failure(what + " (--strict)");
        }
        warn(what);
    }

    void warn(String what) {
        warnings.accept(what);
    }

    /** Warns that a live input has stopped. Each outage has a number, since a job shows equal warnings only once. */
    void outageBegins(String reason) {
        warn(input + " stopped at " + time(position) + " (" + reason + "); outage " + outages.incrementAndGet());
    }

    void outageEnds() {
        warn("reconnected to " + input + " after outage " + outages.get());
    }

    /** Notes the time of the latest frame, in microseconds, for the warnings. */
    void reach(long micros) {
        position = micros;
    }

    /** Words a time for a warning. */
    public static String time(long micros) {
        return String.format(Locale.ROOT, "%.2f s", Math.max(0, micros) / 1e6);
    }

    private void failIfStrict(String fault) {
        if (strict) {
            throw UnspeckException.failure(input + " is damaged: " + fault + " (--strict)");
        }
    }

    public long frames() {
        return frames.get();
    }

    /** One line for the user, if there was any damage. */
    public Optional<String> describe() {
        List<String> faults = new ArrayList<>();
        if (packets.get() > 0) {
            faults.add("lost or garbled packets: " + packets);
        }
        if (frames.get() > 0) {
            faults.add("frames decoded with errors: " + frames);
        }
        if (truncated) {
            faults.add("it is truncated");
        }
        return faults.isEmpty() ? Optional.empty() : Optional.of(input + " is damaged; " + String.join("; ", faults));
    }
}

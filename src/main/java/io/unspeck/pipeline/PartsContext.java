package io.unspeck.pipeline;

import io.unspeck.media.Location;
import io.unspeck.media.read.Grabber;
import io.unspeck.media.read.InputSeeker;
import io.unspeck.media.read.PacketIndex;
import io.unspeck.media.read.PacketRelay;
import io.unspeck.parts.JobIdentity;
import io.unspeck.parts.KeptWork;
import io.unspeck.parts.PartGrid;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The plan, the kept work and the identity of a job in parts: what all who work on it share, in this process or in
 * another.
 */
record PartsContext(
        JobPlan plan, JobControls controls, KeptWork kept, JobIdentity identity, Consumer<String> warnings) {

    static PartsContext of(JobPlan plan, JobControls controls, KeptWork kept, Consumer<String> warnings) {
        Location reference = plan.reference();
        List<String> settings = List.of(
                "filter=" + controls.settings(),
                "simulation=" + (controls.simulation().isEmpty() ? null : controls.simulation()),
                "reference=" + (reference == null ? null : JobIdentity.fingerprint(reference.path())));
        JobIdentity identity = JobIdentity.of(plan.input().path(), settings, plan.inputOptions(), plan.outputOptions());
        return new PartsContext(plan, controls, kept, identity, warnings);
    }

    /** Whether the job is long, and all that it reads can be read again. Its encoder must be asked as well. */
    static boolean isWorthParts(JobPlan plan, InputSeeker input) {
        Location reference = plan.reference();
        return plan.inParts()
                && !plan.adjustable()
                && plan.mask() == null
                && (reference == null
                        || (reference.kind() == Location.Kind.FILE && Files.isRegularFile(reference.path())))
                && input.isPlainFile()
                && input.lastsLongerThan(PartGrid.LONG_JOB_MICROS, plan.input(), plan.inputOptions());
    }

    /** Simulated noise and a reference go by the frame's number, which only a reading from the start knows. */
    boolean maySeek() {
        return plan.reference() == null && controls.simulation().isEmpty();
    }

    /** The stored index of the input, or else a new one, which is stored. It is empty where none is needed. */
    synchronized PacketIndex index(InputSeeker anyOpening) {
        if (!anyOpening.needsIndex()) {
            return PacketIndex.NONE;
        }
        Optional<PacketIndex> stored = kept.index(identity);
        if (stored.isPresent()) {
            return stored.get();
        }
        try (Grabber scanned = new Grabber(plan.input(), plan.inputOptions(), true, controls::isCancelled, any -> {})) {
            PacketRelay relay = discardOtherStreams(scanned);
            try {
                PacketIndex index = new InputSeeker(scanned).index(controls::isCancelled);
                if (!controls.isCancelled()) {
                    kept.store(identity, index);
                }
                return index;
            } finally {
                relay.connect(null);
            }
        }
    }

    /** Disconnect the relay before the grabber is closed. */
    static PacketRelay discardOtherStreams(Grabber grabber) {
        PacketRelay relay = grabber.takeRelay();
        relay.connect((track, codec, packet) -> {});
        return relay;
    }
}

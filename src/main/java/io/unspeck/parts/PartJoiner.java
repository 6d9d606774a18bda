package io.unspeck.parts;

import io.unspeck.media.read.InputSeeker;
import io.unspeck.media.write.EncodedPacket;
import io.unspeck.media.write.Recorder;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.BooleanSupplier;

/**
 * Muxes the packets of parts, one part after another, with the input's other streams. Nothing is decoded or encoded.
 *
 * <p>An encoder with B-frames makes up the decoding times of its first packets, and at a variable rate those collide
 * with the part before. So each packet is given the time that one unbroken encoder would give it: the presentation
 * times in their order, delayed by the depth of reordering.
 */
public final class PartJoiner {
    private final InputSeeker input;
    private final Recorder output;
    private final Queue<Long> unusedPts = new PriorityQueue<>();
    private int depth;
    private long count;
    private long firstPts;

    public PartJoiner(InputSeeker input, Recorder output) {
        this.input = input;
        this.output = output;
    }

    /** Returns false if it was cancelled on the way. */
    public boolean join(List<Part> parts, BooleanSupplier cancelled) {
        depth = parts.stream()
                .mapToInt(part -> part.receipt().reorderDepth())
                .max()
                .orElse(0);
        for (Part part : parts) {
            if (cancelled.getAsBoolean()) {
                return false;
            }
            part.forEachPacket(this::write);
        }
        return true;
    }

    private void write(EncodedPacket packet) {
        firstPts = count == 0 ? packet.pts() : firstPts;
        unusedPts.add(packet.pts());
        long dts = count < depth ? Math.min(packet.dts(), firstPts - depth + count) : unusedPts.remove();
        count++;
        input.relayUntil(packet.timeBase().toMicros(packet.pts()));
        output.writeEncoded(packet.withDts(dts));
    }
}

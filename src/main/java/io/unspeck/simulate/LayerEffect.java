package io.unspeck.simulate;

import io.unspeck.media.CodecLoop;

/** What one layer of a simulation does: it adds one of three kinds of noise, enlarges, or compresses. */
sealed interface LayerEffect {
    /** Textbook noise, in each plane on its own. */
    record OnPlanes(PlaneNoise model) implements LayerEffect {}

    record OnSignal(SignalNoise chain) implements LayerEffect {}

    record Lasting(LastingNoise model) implements LayerEffect {}

    /** The layers before it act on a picture that is smaller by this factor. */
    record Enlarge(double factor) implements LayerEffect {}

    record Compress(CodecLoop.Codec codec, double quantiser) implements LayerEffect {}
}

package io.unspeck.simulate;

import io.unspeck.media.CodecLoop;

/** What a layer does. */
sealed interface Effect {
    /** Textbook noise, in each plane on its own. */
    record OnPlanes(NoiseModel model) implements Effect {}

    record OnSignal(Chain chain) implements Effect {}

    record Lasting(LastingModel model) implements Effect {}

    /** The layers before it act on a picture that is smaller by this factor. */
    record Enlarge(double factor) implements Effect {}

    record Compress(CodecLoop.Codec codec, double quantiser) implements Effect {}
}

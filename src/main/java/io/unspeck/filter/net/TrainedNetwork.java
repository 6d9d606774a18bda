package io.unspeck.filter.net;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** What the network has been trained for. Each has its weights in the jar, which are read on first use. */
public enum TrainedNetwork {
    /** Repairs dropouts and specks in a shot that is known to have them. */
    DEFECTS,
    /** The same task for the diagnosis, whose model is fitted to these weights. They are warier of things that only look like defects. */
    DEFECTS_SEARCH,
    /** The same task for a network that takes less than half the time. */
    DEFECTS_QUICK,
    /** What a codec leaves, in all planes at once. */
    COMPRESSION,
    /** The same task for a network that takes a sixth of the time. */
    COMPRESSION_QUICK,
    /** The blotches and ringing that remain after the removal of heavy grain or dense defects. */
    RESIDUE,
    /** The same task for a network that takes half the time. */
    RESIDUE_QUICK;

    private static final Map<TrainedNetwork, Network> READ = new ConcurrentHashMap<>();

    public Network network() {
        return READ.computeIfAbsent(this, task -> new Network(task.weights()));
    }

    public Shape shape() {
        return switch (this) {
            case DEFECTS, DEFECTS_SEARCH -> Shape.LARGE;
            case DEFECTS_QUICK -> Shape.SMALL;
            case COMPRESSION, RESIDUE -> Shape.LARGE_RESTORER;
            case COMPRESSION_QUICK -> Shape.SMALL_RESTORER;
            case RESIDUE_QUICK -> Shape.MEDIUM_RESTORER;
        };
    }

    public String fileName() {
        return name().toLowerCase(Locale.ROOT) + ".bin";
    }

    /** Those in the jar. */
    public Weights weights() {
        try (InputStream in = requireNonNull(TrainedNetwork.class.getResourceAsStream(fileName()))) {
            return Weights.fromBytes(shape(), in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

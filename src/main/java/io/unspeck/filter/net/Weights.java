package io.unspeck.filter.net;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.List;

/** A matrix for each {@link Layer}. Stored as their rows in order, in big-endian floats. */
public record Weights(List<float[][]> matrices) {
    private static final int BYTES = Float.BYTES
            * Layer.ALL.stream()
                    .mapToInt(layer -> layer.rows() * layer.columns())
                    .sum();

    public static Weights zeros() {
        return new Weights(Layer.ALL.stream()
                .map(layer -> new float[layer.rows()][layer.columns()])
                .toList());
    }

    public static Weights fromBytes(byte[] bytes) {
        if (bytes.length != BYTES) {
            throw new IllegalArgumentException("the network's weights take " + BYTES + " bytes, not " + bytes.length);
        }
        Weights weights = zeros();
        FloatBuffer floats = ByteBuffer.wrap(bytes).asFloatBuffer();
        weights.rows().forEach(floats::get);
        return weights;
    }

    public byte[] toBytes() {
        ByteBuffer bytes = ByteBuffer.allocate(BYTES);
        rows().forEach(bytes.asFloatBuffer()::put);
        return bytes.array();
    }

    public List<float[]> rows() {
        return matrices.stream().flatMap(matrix -> List.of(matrix).stream()).toList();
    }
}

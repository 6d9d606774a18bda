package io.unspeck.filter.net;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.List;

/** A network's weights: a matrix for each {@link Layer}. A file holds their rows in order, as big-endian floats. */
public record Weights(Shape shape, List<float[][]> matrices) {
    public static Weights zeros(Shape shape) {
        return new Weights(
                shape,
                shape.layers().stream()
                        .map(layer -> new float[layer.rows()][layer.columns()])
                        .toList());
    }

    public static Weights fromBytes(Shape shape, byte[] bytes) {
        Weights weights = zeros(shape);
        if (bytes.length != weights.bytes()) {
            throw new IllegalArgumentException(
                    "the network's weights take " + weights.bytes() + " bytes, not " + bytes.length);
        }
        FloatBuffer floats = ByteBuffer.wrap(bytes).asFloatBuffer();
        weights.rows().forEach(floats::get);
        return weights;
    }

    public byte[] toBytes() {
        ByteBuffer bytes = ByteBuffer.allocate(bytes());
        rows().forEach(bytes.asFloatBuffer()::put);
        return bytes.array();
    }

    public Weights copy() {
        return fromBytes(shape, toBytes());
    }

    private int bytes() {
        return Float.BYTES * rows().stream().mapToInt(row -> row.length).sum();
    }

    public List<float[]> rows() {
        return matrices.stream().flatMap(matrix -> List.of(matrix).stream()).toList();
    }
}

package io.unspeck.preview;

import io.unspeck.picture.Picture;
import io.unspeck.picture.PictureFormat;
import io.unspeck.picture.PixelLayout;
import io.unspeck.picture.Plane;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Hands frames to the browsers that are waiting for one. Nothing is copied for a browser that is slow or gone. */
final class FrameExchange {
    private static final int HEADER_INTS = 7;
    private static final long PATIENCE_MILLIS = 1000;

    private final List<Order> orders = new ArrayList<>();
    private volatile boolean fullRange;

    /** One browser's place to receive a frame; it is used again and again. */
    static final class Order {
        private ByteBuffer buffer = ByteBuffer.allocate(0);

        byte[] bytes() {
            return buffer.array();
        }

        int length() {
            return buffer.position();
        }
    }

    void setFullRange(boolean full) {
        fullRange = full;
    }

    /** Waits for the next frame, and returns false if none came in time. */
    synchronized boolean await(Order order) throws InterruptedException {
        orders.add(order);
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(PATIENCE_MILLIS);
        try {
            while (orders.contains(order) && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
            return !orders.contains(order);
        } finally {
            orders.remove(order);
        }
    }

    synchronized void offer(long frame, Picture noisy, Picture result) {
        orders.forEach(order -> fill(order, frame, noisy, result));
        orders.clear();
        notifyAll();
    }

    /** A header, then both pictures' colour planes at 8 bits, not compressed, so that no speck is hidden or made up. */
    private void fill(Order order, long frame, Picture noisy, Picture result) {
        PictureFormat format = noisy.format();
        PixelLayout layout = format.layout();
        int size = Integer.BYTES * HEADER_INTS;
        for (int p = 0; p < layout.colourPlanes(); p++) {
            size += 2 * format.width(p) * format.height(p);
        }
        ByteBuffer buffer = order.buffer.capacity() < size ? ByteBuffer.allocate(size) : order.buffer.clear();
        int family = switch (layout.family()) {
            case GREY -> 0;
            case YUV -> 1;
            case RGB -> 2;
        };
        buffer.putInt((int) frame)
                .putInt(format.width())
                .putInt(format.height())
                .putInt(family);
        buffer.putInt(layout.chromaShiftX()).putInt(layout.chromaShiftY()).putInt(fullRange ? 1 : 0);
        for (Picture picture : List.of(noisy, result)) {
            for (int p = 0; p < layout.colourPlanes(); p++) {
                Plane plane = picture.plane(p);
                buffer.put(plane.bytes());
                for (short word : plane.words()) {
                    buffer.put((byte) (word >> (plane.depth() - 8)));
                }
            }
        }
        order.buffer = buffer;
    }
}

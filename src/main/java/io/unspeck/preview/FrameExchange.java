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

    /** Chosen: a request for a frame comes back empty after this long, so that the page can show a stalled input. */
    private static final long TIMEOUT_MILLIS = 1000;

    private final List<ViewerBuffer> waiting = new ArrayList<>();
    private volatile boolean fullRange;

    /** The reusable buffer in which one browser receives frames. */
    static final class ViewerBuffer {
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
    synchronized boolean await(ViewerBuffer viewer) throws InterruptedException {
        waiting.add(viewer);
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(TIMEOUT_MILLIS);
        try {
            while (waiting.contains(viewer) && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
            return !waiting.contains(viewer);
        } finally {
            waiting.remove(viewer);
        }
    }

    synchronized void offer(long frame, Picture noisy, Picture result) {
        waiting.forEach(viewer -> fill(viewer, frame, noisy, result));
        waiting.clear();
        notifyAll();
    }

    /** Writes a header and both pictures' planes at 8 bits. They are not compressed, which would hide or add specks. */
    private void fill(ViewerBuffer viewer, long frame, Picture noisy, Picture result) {
        PictureFormat format = noisy.format();
        PixelLayout layout = format.layout();
        int size = Integer.BYTES * HEADER_INTS;
        for (int p = 0; p < layout.colourPlanes(); p++) {
            size += 2 * format.width(p) * format.height(p);
        }
        ByteBuffer buffer = viewer.buffer.capacity() < size ? ByteBuffer.allocate(size) : viewer.buffer.clear();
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
        viewer.buffer = buffer;
    }
}

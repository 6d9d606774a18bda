package io.unspeck.picture;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Hands out the same objects again and again, so that the steady state allocates none. For one thread. */
public final class Pool<T> {
    private final Supplier<T> maker;
    private final Deque<T> spare = new ArrayDeque<>();

    public Pool(Supplier<T> maker) {
        this.maker = maker;
    }

    /** An object with whatever it held before. */
    public T take() {
        return spare.isEmpty() ? maker.get() : spare.pop();
    }

    public void give(@Nullable T used) {
        if (used != null) {
            spare.push(used);
        }
    }
}

package io.unspeck.cli;

import static java.util.Objects.requireNonNull;

import io.unspeck.api.model.UnspeckException;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What came of an {@link Errand}.
 *
 * @param value present if it was done
 * @param problem why it was not
 */
record Reply(Kind kind, @Nullable Serializable value, String problem) implements Serializable {
    enum Kind {
        DONE,
        WRONG_CALL,
        FAILED,
        /** The JVM that ran it died. */
        CRASHED,
        /** It was not run, because its earlier attempts were lost with their executors. */
        GIVEN_UP
    }

    static Reply of(Kind kind, String problem) {
        return new Reply(kind, null, problem);
    }

    boolean isDone() {
        return kind == Kind.DONE;
    }

    /** The value, or else the problem as an exception. */
    <T> T get(Class<T> type) {
        if (!isDone()) {
            throw kind == Kind.WRONG_CALL ? UnspeckException.wrongCall(problem) : UnspeckException.failure(problem);
        }
        return type.cast(requireNonNull(value));
    }
}

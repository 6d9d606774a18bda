package io.unspeck.cli;

import static java.util.Objects.requireNonNull;

import io.unspeck.api.model.UnspeckException;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The result of a {@link WorkItem}, or why there is none.
 *
 * @param value present if it was done
 * @param problem why it was not
 */
record WorkReply(Ending kind, @Nullable Serializable value, String problem) implements Serializable {
    enum Ending {
        DONE,
        WRONG_CALL,
        FAILED,
        /** The JVM that ran it died. */
        CRASHED,
        /** It was not run, because its earlier attempts were lost with their executors. */
        GIVEN_UP
    }

    static WorkReply of(Ending kind, String problem) {
        return new WorkReply(kind, null, problem);
    }

    boolean isDone() {
        return kind == Ending.DONE;
    }

    /** The value, or else the problem as an exception. */
    <T> T get(Class<T> type) {
        if (!isDone()) {
            throw kind == Ending.WRONG_CALL ? UnspeckException.wrongCall(problem) : UnspeckException.failure(problem);
        }
        return type.cast(requireNonNull(value));
    }
}

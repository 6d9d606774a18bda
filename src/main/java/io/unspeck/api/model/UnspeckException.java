package io.unspeck.api.model;

import org.jspecify.annotations.Nullable;

/** A failure whose message is one line, fit to show to the user, that names the cause. */
public final class UnspeckException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean wrongCall;

    private UnspeckException(String message, @Nullable Throwable cause, boolean wrongCall) {
        super(message, cause);
        this.wrongCall = wrongCall;
    }

    /** A request that could never work, such as a setting out of its range. */
    public static UnspeckException wrongCall(String message) {
        return new UnspeckException(message, null, true);
    }

    /** A sound request that could not be carried out. */
    public static UnspeckException failure(String message) {
        return new UnspeckException(message, null, false);
    }

    /** A sound request that could not be carried out, with what stopped it. */
    public static UnspeckException failure(String message, Throwable cause) {
        return new UnspeckException(message, cause, false);
    }

    /** Whether the request was at fault, and not the input, the output or the machine. */
    public boolean isWrongCall() {
        return wrongCall;
    }
}

package io.unspeck.media.write;

/** Whoever read the output through a pipe has stopped reading. That is their choice, and no failure. */
public final class OutputClosedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    OutputClosedException() {
        super("the output pipe was closed");
    }
}

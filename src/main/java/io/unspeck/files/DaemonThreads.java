package io.unspeck.files;

import java.util.concurrent.ThreadFactory;

/** Makes the helper threads that wait for a disk or a peer. None of them may keep a program from ending. */
public final class DaemonThreads {
    private DaemonThreads() {}

    public static ThreadFactory named(String name) {
        return work -> {
            Thread thread = new Thread(work, name);
            thread.setDaemon(true);
            return thread;
        };
    }
}

package io.unspeck.files;

import java.util.concurrent.ThreadFactory;

/** Makes named daemon threads. They may be blocked on a pipe, a disk or a peer, and must not keep a program from ending. */
public final class DaemonThreads {
    private DaemonThreads() {}

    public static ThreadFactory named(String name) {
        return work -> {
            Thread thread = new Thread(work, name);
            thread.setDaemon(true);
            return thread;
        };
    }

    public static Thread start(String name, Runnable work) {
        Thread thread = named(name).newThread(work);
        thread.start();
        return thread;
    }
}

package io.unspeck.cli;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.batch.Cancellation;
import io.unspeck.files.DaemonThreads;
import io.unspeck.lab.Installation;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;

/**
 * A child JVM that does an executor's work items, one after another, as Spark's Python workers do. It has the options and
 * the locale that Unspeck needs, however the executor was started, and a file that crashes a codec takes only the child
 * with it. It ends when its standard input does, so it never outlives its executor.
 */
final class ChildJvm {
    /** Chosen: a crash may be chance, such as a lack of memory, but two are the file's doing. */
    private static final int TRIES = 2;

    private static final long MILLIS_BETWEEN_LOOKS_FOR_A_KILL = 200;

    /** Chosen: time for a cancelled job to put its files in order. */
    private static final long STOP_WAIT_SECONDS = 60;

    private static final Queue<ChildJvm> IDLE = new ConcurrentLinkedQueue<>();

    private final Process process;

    private ChildJvm(JvmCommand command) {
        try {
            process = command.of(ChildJvm.class, List.of())
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
        } catch (IOException e) {
            throw UnspeckException.failure("cannot start Java: " + e.getMessage(), e);
        }
    }

    /** @throws InterruptedException if the task is killed, which cancels the work item */
    static WorkReply run(WorkItem<?> item, JvmCommand command, BooleanSupplier killed) throws InterruptedException {
        int status = 0;
        for (int tries = 0; tries < TRIES; tries++) {
            ChildJvm idle = IDLE.poll();
            ChildJvm child = idle != null && idle.process.isAlive() ? idle : new ChildJvm(command);
            try {
                WorkReply reply = child.ask(item, killed);
                IDLE.add(child);
                return reply;
            } catch (ExecutionException died) {
                child.process.waitFor(1, TimeUnit.SECONDS);
                status = child.process.destroyForcibly().waitFor();
            } catch (InterruptedException e) {
                child.dismiss();
                throw e;
            }
        }
        return WorkReply.of(
                WorkReply.Ending.CRASHED, "the process that worked on it died twice, with status " + status);
    }

    /** A read from a pipe cannot be interrupted, so another thread waits for the reply. */
    private WorkReply ask(WorkItem<?> item, BooleanSupplier killed) throws ExecutionException, InterruptedException {
        FutureTask<WorkReply> exchange = new FutureTask<>(() -> {
            send(item, process.getOutputStream());
            return (WorkReply) receive(process.getInputStream());
        });
        DaemonThreads.start("unspeck-exchange", exchange);
        while (!killed.getAsBoolean()) {
            try {
                return exchange.get(MILLIS_BETWEEN_LOOKS_FOR_A_KILL, TimeUnit.MILLISECONDS);
            } catch (TimeoutException stillAtWork) {
                // Spark may kill a task without interrupting its thread.
            }
        }
        throw new InterruptedException("the task was killed");
    }

    /** Asks the child to stop, and kills it if it hangs. */
    private void dismiss() {
        try {
            process.getOutputStream().close();
        } catch (IOException alreadyDead) {
            process.destroyForcibly();
        }
        var unused = process.onExit()
                .orTimeout(STOP_WAIT_SECONDS, TimeUnit.SECONDS)
                .exceptionally(hung -> process.destroyForcibly());
    }

    private static void send(Object message, OutputStream pipe) throws IOException {
        ObjectOutputStream out = new ObjectOutputStream(pipe);
        out.writeObject(message);
        out.flush();
    }

    /** Both ends of the pipe are this class, in a parent and its own child. */
    private static Object receive(InputStream pipe) throws IOException, ClassNotFoundException {
        return new ObjectInputStream(pipe).readObject();
    }

    /** The child. */
    public static void main(String[] args) throws ClassNotFoundException, InterruptedException {
        System.setProperty("java.awt.headless", "true");
        Installation.warmUp();
        OutputStream replies = new BufferedOutputStream(new FileOutputStream(FileDescriptor.out));
        System.setOut(System.err);
        Cancellation cancellation = new Cancellation();
        ExecutorService worker = Executors.newSingleThreadExecutor();
        try {
            while (true) {
                WorkItem<?> item = (WorkItem<?>) receive(System.in);
                worker.execute(() -> answer(item, cancellation, replies));
            }
        } catch (IOException dismissed) {
            cancellation.cancel();
            worker.shutdown();
            worker.awaitTermination(STOP_WAIT_SECONDS, TimeUnit.SECONDS);
        } finally {
            Runtime.getRuntime().halt(0);
        }
    }

    private static void answer(WorkItem<?> item, Cancellation cancellation, OutputStream replies) {
        WorkReply reply;
        try {
            reply = new WorkReply(WorkReply.Ending.DONE, item.run(cancellation), "");
        } catch (UnspeckException e) {
            reply = WorkReply.of(
                    e.isWrongCall() ? WorkReply.Ending.WRONG_CALL : WorkReply.Ending.FAILED,
                    String.valueOf(e.getMessage()));
        } catch (RuntimeException | Error e) {
            reply = WorkReply.of(WorkReply.Ending.FAILED, e.toString());
        }
        try {
            send(reply, replies);
        } catch (IOException nobodyListens) {
            Runtime.getRuntime().halt(1);
        }
    }
}

package io.unspeck.cli;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.batch.Cancellation;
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
 * A child JVM that does an executor's errands, one after another, as Spark's Python workers do. It has the options and
 * the locale that Unspeck needs, however the executor was started, and a file that crashes a codec takes only the child
 * with it. It ends when its standard input does, so it never outlives its executor.
 */
final class HelperJvm {
    /** Chosen: a crash may be chance, such as a lack of memory, but two are the file's doing. */
    private static final int TRIES = 2;

    private static final long MILLIS_BETWEEN_LOOKS_FOR_A_KILL = 200;

    /** Chosen: time for a cancelled job to put its files in order. */
    private static final long PATIENCE_SECONDS = 60;

    private static final Queue<HelperJvm> IDLE = new ConcurrentLinkedQueue<>();

    private final Process process;

    private HelperJvm(JvmCommand command) {
        try {
            process = command.of(HelperJvm.class, List.of())
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
        } catch (IOException e) {
            throw UnspeckException.failure("cannot start Java: " + e.getMessage(), e);
        }
    }

    /** @throws InterruptedException if the task is killed, which cancels the errand */
    static Reply run(Errand<?> errand, JvmCommand command, BooleanSupplier killed) throws InterruptedException {
        int status = 0;
        for (int tries = 0; tries < TRIES; tries++) {
            HelperJvm idle = IDLE.poll();
            HelperJvm helper = idle != null && idle.process.isAlive() ? idle : new HelperJvm(command);
            try {
                Reply reply = helper.ask(errand, killed);
                IDLE.add(helper);
                return reply;
            } catch (ExecutionException died) {
                helper.process.waitFor(1, TimeUnit.SECONDS);
                status = helper.process.destroyForcibly().waitFor();
            } catch (InterruptedException e) {
                helper.dismiss();
                throw e;
            }
        }
        return Reply.of(Reply.Kind.CRASHED, "the process that worked on it died twice, with status " + status);
    }

    /** A read from a pipe cannot be interrupted, so another thread waits for the reply. */
    private Reply ask(Errand<?> errand, BooleanSupplier killed) throws ExecutionException, InterruptedException {
        FutureTask<Reply> exchange = new FutureTask<>(() -> {
            send(errand, process.getOutputStream());
            return (Reply) receive(process.getInputStream());
        });
        Thread thread = new Thread(exchange, "unspeck-errand");
        thread.setDaemon(true);
        thread.start();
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
                .orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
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
                Errand<?> errand = (Errand<?>) receive(System.in);
                worker.execute(() -> answer(errand, cancellation, replies));
            }
        } catch (IOException dismissed) {
            cancellation.cancel();
            worker.shutdown();
            worker.awaitTermination(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } finally {
            Runtime.getRuntime().halt(0);
        }
    }

    private static void answer(Errand<?> errand, Cancellation cancellation, OutputStream replies) {
        Reply reply;
        try {
            reply = new Reply(Reply.Kind.DONE, errand.run(cancellation), "");
        } catch (UnspeckException e) {
            reply = Reply.of(
                    e.isWrongCall() ? Reply.Kind.WRONG_CALL : Reply.Kind.FAILED, String.valueOf(e.getMessage()));
        } catch (RuntimeException | Error e) {
            reply = Reply.of(Reply.Kind.FAILED, e.toString());
        }
        try {
            send(reply, replies);
        } catch (IOException nobodyListens) {
            Runtime.getRuntime().halt(1);
        }
    }
}

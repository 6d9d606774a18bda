package io.unspeck.cli;

import io.unspeck.api.Job;
import io.unspeck.api.model.Summary;
import io.unspeck.batch.FileResult;
import io.unspeck.report.Text;
import java.io.PrintStream;
import java.util.List;
import java.util.function.Function;

/**
 * The user's side of one call.
 *
 * @param interactive whether standard error is a terminal that can redraw a line
 */
record Terminal(PrintStream out, PrintStream err, boolean interactive, SignalHandler interruption) {
    Terminal(PrintStream out, PrintStream err, boolean interactive) {
        this(out, err, interactive, new SignalHandler());
    }

    void error(String message) {
        say("unspeck: " + message);
    }

    void warning(String message) {
        say("warning: " + message);
    }

    /** One line on standard error, in place of any progress bar. */
    void say(String line) {
        err.println((interactive ? "\r\u001b[K" : "") + Text.printable(line));
    }

    /** Runs a job with progress and a summary, and returns the exit status. */
    int run(Job job, boolean quiet) {
        return run(job, quiet, Summary::toString);
    }

    int run(Job job, boolean quiet, Function<Summary, String> wording) {
        Summary summary = runForSummary(job, quiet);
        if (summary.cancelled()) {
            say("interrupted"
                    + summary.output()
                            .map(name -> "; the " + summary.frames() + " frames that were done are in " + name)
                            .orElse(""));
            return Main.INTERRUPTED;
        }
        if (!quiet && summary.output().isPresent()) {
            err.println(wording.apply(summary));
        }
        return 0;
    }

    /** Ends the run over a folder with its table, and returns the exit status. */
    int report(List<FileResult> results, boolean quiet) {
        List<FileResult> failed = results.stream()
                .filter(result -> result.status() == FileResult.Status.FAILED)
                .toList();
        if (quiet) {
            failed.forEach(result -> error(result.name() + ": " + result.note()));
        } else {
            err.println(FileResult.table(results));
        }
        return interruption.happened() ? Main.INTERRUPTED : failed.isEmpty() ? 0 : Main.FAILED;
    }

    Summary runForSummary(Job job, boolean quiet) {
        try (ProgressDisplay progress = new ProgressDisplay(this, quiet)) {
            interruption.onSignal(job::cancel);
            return job.listener(progress).run();
        }
    }
}

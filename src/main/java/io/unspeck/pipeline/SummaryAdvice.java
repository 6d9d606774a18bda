package io.unspeck.pipeline;

import io.unspeck.report.Numbers;
import java.io.File;
import java.util.ArrayList;
import java.util.List;

/** What a user should know about a job of the auto filter that did less than might be expected. */
final class SummaryAdvice {
    /** Chosen: a file that grew by less has only changed its container. */
    private static final double GROWTH_FACTOR = 1.05;

    private SummaryAdvice() {}

    static List<String> on(JobSummary job) {
        List<String> notes = new ArrayList<>();
        if (!job.settings().startsWith("--filter auto") || job.frames() == 0) {
            return notes;
        }
        boolean restrained = job.settings().matches(".*--(?!dust )[a-z]+ 0(?![.\\d]).*");
        if (!restrained
                && job.totals().diagnosis().foundNoDamage()
                && job.changedFraction() == 0
                && job.totals().losses().frames() == 0) {
            notes.add("the input needed no cleaning" + growth(job));
        }
        return notes;
    }

    /** A name that is no file has a length of 0. */
    private static String growth(JobSummary job) {
        long before = new File(job.input()).length();
        long after = job.output().map(name -> new File(name).length()).orElse(0L);
        return before > 0 && after > GROWTH_FACTOR * before
                ? ", and the output is " + Numbers.fixed((double) after / before, 1) + " times as large; keep the input"
                : "";
    }
}

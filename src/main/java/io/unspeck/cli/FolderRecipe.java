package io.unspeck.cli;

import static java.util.stream.Collectors.joining;

import io.unspeck.batch.Cancellation;
import io.unspeck.batch.FileCleaner;
import io.unspeck.batch.Sidecars;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/**
 * What is done to each file of a folder, with any config file already read, in a form that can travel to another machine.
 *
 * @param options those of {@link JobFlags}, as they would be typed
 */
record FolderRecipe(List<String> options, boolean overwrite, boolean inParts, Sidecars sidecars)
        implements Serializable {
    static List<String> optionsOf(JobFlags flags) {
        List<String> words = new ArrayList<>();
        CommandSpec unset = CommandSpec.forAnnotatedObject(new JobFlags());
        for (CommandLine.Model.OptionSpec option :
                CommandSpec.forAnnotatedObject(flags).options()) {
            Object value = option.getValue();
            if (!Objects.equals(value, unset.findOption(option.longestName()).getValue())) {
                Collection<?> values = value instanceof Map<?, ?> map
                        ? map.entrySet()
                        : value instanceof List<?> list ? list : List.of(value);
                values.forEach(each -> words.add(
                        option.longestName() + "=" + (each instanceof Duration time ? millisOf(time) : each)));
            }
        }
        return words;
    }

    private static String millisOf(Duration time) {
        return BigDecimal.valueOf(time.toNanos(), 6).stripTrailingZeros().toPlainString() + "ms";
    }

    JobFlags flags() {
        JobFlags flags = new JobFlags();
        Main.configure(new CommandLine(flags)).parseArgs(options.toArray(String[]::new));
        return flags;
    }

    /** @param threads for each file, unless the options say */
    FileCleaner cleaner(int threads, Cancellation cancellation, FileCleaner.Notices notices) {
        JobFlags flags = flags();
        // The format only names the outputs: an extension says more than a muxer's name does.
        flags.encoder.format = null;
        String shaping = options.stream()
                .filter(option -> !option.startsWith("--threads="))
                .sorted(Comparator.comparing(option -> option.substring(0, option.indexOf('='))))
                .collect(joining(" "));
        return new FileCleaner(
                shaping + sidecars.describe(),
                overwrite,
                sidecars,
                job -> flags.applyTo(job.threads(threads).inParts(inParts)),
                cancellation,
                notices);
    }
}

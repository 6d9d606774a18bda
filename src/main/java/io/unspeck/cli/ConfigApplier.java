package io.unspeck.cli;

import io.unspeck.api.Job;
import io.unspeck.api.model.Filter;
import io.unspeck.api.model.Parameter;
import io.unspeck.api.model.UnspeckException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** Fills the options that the command line left unset from a config file. */
final class ConfigApplier {
    /** Choosing one of these on the command line sets aside the file's choice of the others. */
    private static final Set<String> QUALITY = Set.of("--crf", "--lossless");

    /** Permissions are given by the person who runs the command, not by a file that someone sent them. */
    private static final String NOT_IN_FILES = "--follow-playlists";

    static final String DESCRIPTION = "broadcast, tape, webcam, film, or a TOML file. Flags override it.";

    private final ConfigFile file;
    private final CommandSpec command;
    private final ParseResult given;

    private ConfigApplier(ConfigFile file, CommandSpec command) {
        this.file = file;
        this.command = command;
        this.given = command.commandLine().getParseResult();
    }

    static void apply(@Nullable String nameOrPath, CommandSpec command, JobFlags flags) {
        if (nameOrPath == null) {
            return;
        }
        ConfigApplier config = new ConfigApplier(new ConfigFile(nameOrPath), command);
        List<ConfigFile.Entry> entries = config.file.read();
        // Whether a parameter applies depends on the filter, so that comes first.
        entries.stream()
                .sorted(Comparator.comparing(entry -> !entry.key().equals("filter")))
                .forEach(entry -> config.apply(entry, flags));
    }

    private void apply(ConfigFile.Entry entry, JobFlags flags) {
        String name = "--" + entry.key();
        Optional<Parameter> parameter = Arrays.stream(Parameter.values())
                .filter(p -> p.toString().equals(entry.key()))
                .findFirst();
        Object value = check(entry, parameter);
        boolean overridden = given.hasMatchedOption(name)
                || (QUALITY.contains(name) && QUALITY.stream().anyMatch(given::hasMatchedOption));
        boolean forAnotherFilter = given.hasMatchedOption("--filter")
                && parameter.filter(p -> !p.appliesTo(flags.filter.filter)).isPresent();
        if (overridden || forAnotherFilter) {
            return;
        }
        command.findOption(name).setValue(value);
        if (parameter.isPresent()) {
            try {
                flags.filter.settings();
            } catch (UnspeckException e) {
                throw file.wrong(entry.line(), String.valueOf(e.getMessage()));
            }
        }
    }

    /** Parses the entry on its own, so that a fault can be laid at its line. */
    private Object check(ConfigFile.Entry entry, Optional<Parameter> parameter) {
        String name = "--" + entry.key();
        JobFlags alone = new JobFlags();
        CommandLine parser = Main.configure(new CommandLine(alone));
        List<String> keys = parser.getCommandSpec().optionsMap().keySet().stream()
                .filter(option -> !option.equals(NOT_IN_FILES))
                .map(option -> option.substring(2))
                .toList();
        if (!keys.contains(entry.key())) {
            throw file.wrong(
                    entry.line(),
                    "unknown key " + entry.key() + "; did you mean " + SpellingSuggester.nearest(entry.key(), keys)
                            + "?");
        }
        OptionSpec option = parser.getCommandSpec().findOption(name);
        try {
            if (entry.values().size() != 1 && !option.isMultiValue()) {
                throw UnspeckException.wrongCall("give one value");
            }
            parser.parseArgs(entry.values().stream()
                    .map(value -> name + "="
                            + (option.parameterConsumer() instanceof FilterFlags.OptionalNumber
                                    ? value.replace("true", option.fallbackValue())
                                            .replace("false", "0")
                                    : value))
                    .toArray(String[]::new));
            parameter.ifPresent(p -> alone.filter.filter = Arrays.stream(Filter.values())
                    .filter(p::appliesTo)
                    .findFirst()
                    .orElseThrow());
            alone.applyTo(Job.from("-"));
            return option.getValue();
        } catch (CommandLine.UnmatchedArgumentException e) {
            throw file.wrong(
                    entry.line(),
                    "bad value for " + entry.key() + ": " + entry.values().get(0));
        } catch (ParameterException | UnspeckException e) {
            throw file.wrong(
                    entry.line(),
                    "bad value for " + entry.key() + ": "
                            + String.valueOf(e.getMessage())
                                    .replaceFirst("^Invalid value for option '[^']*'[^:]*: ", ""));
        }
    }
}

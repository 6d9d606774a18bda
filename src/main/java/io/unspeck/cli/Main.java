package io.unspeck.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.lab.Installation;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.ToIntFunction;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The command line. Data goes to standard output, and all else to standard error. */
@Command(
        name = "unspeck",
        versionProvider = VersionProvider.class,
        synopsisSubcommandLabel = "COMMAND",
        header = {
            "Unspeck removes grain, impulses and dropouts from video.",
            "",
            "Examples:",
            "  unspeck demo                               see it work on the sample",
            "  unspeck denoise tape.ts -o clean.mkv       clean a file, with no settings",
            "  unspeck denoise tapes/ -o clean/           clean a whole folder",
            "  unspeck analyze tape.ts                    see what noise a file has",
            "  unspeck preview                            watch a camera, cleaned, in the browser",
            ""
        },
        footer = "%nunspeck help COMMAND shows a command's options.")
public final class Main {
    static final int FAILED = 1;
    static final int WRONG_CALL = 2;
    static final int INTERRUPTED = 130;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = CommandLine.ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the versions and the vector width in use.")
    boolean version;

    private record Verb(String name, Function<Terminal, Object> command) {}

    private static final List<Verb> VERBS = List.of(
            new Verb("demo", DemoCommand::new),
            new Verb("denoise", DenoiseCommand::new),
            new Verb("analyze", AnalyzeCommand::new),
            new Verb("preview", PreviewCommand::new),
            new Verb("cameras", CamerasCommand::new),
            new Verb("corrupt", CorruptCommand::new),
            new Verb("measure", MeasureCommand::new),
            new Verb("evaluate", EvaluateCommand::new),
            new Verb("completion", CompletionCommand::new));

    private Main() {}

    public static void main(String[] args) {
        System.setProperty("java.awt.headless", "true");
        Installation.warmUp();
        Terminal terminal = new Terminal(System.out, System.err, Boolean.getBoolean("unspeck.terminal"));
        terminal.interruption().install();
        int status = FAILED;
        try {
            status = run(terminal, args);
        } finally {
            terminal.interruption().done();
        }
        System.exit(status);
    }

    static int run(Terminal terminal, String... args) {
        return run(terminal, IntSupplier::getAsInt, args);
    }

    /** @param runner does the work of the command that the arguments name, and returns the exit status */
    static int run(Terminal terminal, ToIntFunction<IntSupplier> runner, String... args) {
        if (args.length > 0 && args[0].equals("help")) {
            String topic = args.length == 1 ? "help" : args[1];
            if (VERBS.stream().anyMatch(verb -> verb.name.equals(topic))) {
                return run(terminal, runner, topic, "--help");
            }
            return run(terminal, runner, topic.equals("help") ? "--help" : topic);
        }
        try {
            CommandLine line = parser(terminal, args.length == 0 ? "" : args[0]);
            ParseResult parsed = line.parseArgs(args);
            if (CommandLine.printHelpIfRequested(parsed)) {
                return 0;
            }
            if (!parsed.hasSubcommand()) {
                line.usage(line.getErr());
                return WRONG_CALL;
            }
            return runner.applyAsInt(
                    (IntSupplier) parsed.subcommand().commandSpec().userObject());
        } catch (ParameterException e) {
            terminal.error(explain(e));
            return WRONG_CALL;
        } catch (UnspeckException e) {
            terminal.error(String.valueOf(e.getMessage()));
            return terminal.interruption().happened() ? INTERRUPTED : e.isWrongCall() ? WRONG_CALL : FAILED;
        } catch (LinkageError e) {
            terminal.error("cannot load a native library; is this the archive for this platform? "
                    + requireNonNullElse(e.getCause(), e).getMessage());
            return FAILED;
        } catch (OutOfMemoryError e) {
            terminal.error("out of memory; raise the Java heap with -Xmx in UNSPECK_JAVA_OPTS");
            return FAILED;
        }
    }

    /** Reading a command's annotations takes time, so only the one that was named is set up. */
    static CommandLine parser(Terminal terminal, String firstWord) {
        CommandLine line = new CommandLine(new Main());
        boolean named = VERBS.stream().anyMatch(verb -> verb.name.equals(firstWord));
        VERBS.stream()
                .filter(verb -> !named || verb.name.equals(firstWord))
                .forEach(verb -> line.addSubcommand(verb.name, verb.command.apply(terminal)));
        return configure(line)
                .setOut(new PrintWriter(terminal.out(), true, UTF_8))
                .setErr(new PrintWriter(terminal.err(), true, UTF_8));
    }

    /** File names may start with @ or a dash; picocli must take neither for its own. */
    static CommandLine configure(CommandLine line) {
        // JDK 17 crashes when it archives a class that has the same method reference twice.
        CommandLine.ITypeConverter<Double> decimals = DecimalParser::parse;
        return line.registerConverter(Duration.class, Durations::parse)
                .registerConverter(Double.class, decimals)
                .registerConverter(double.class, decimals)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setPosixClusteredShortOptionsAllowed(false)
                .setUnmatchedOptionsAllowedAsOptionParameters(true)
                .setUsageHelpWidth(100)
                .setUsageHelpLongOptionsMaxWidth(28);
    }

    private static String explain(ParameterException e) {
        CommandSpec command = e.getCommandLine().getCommandSpec();
        if (e instanceof CommandLine.UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()) {
            String word = unmatched.getUnmatched().get(0).replaceFirst("(?s)=.*", "");
            if (unmatched.isUnknownOption()) {
                return "unknown option " + word + "; did you mean "
                        + SpellingSuggester.nearest(word, command.optionsMap().keySet()) + "?";
            }
            if (command.parent() == null) {
                return "unknown command " + word + "; did you mean "
                        + SpellingSuggester.nearest(
                                word, VERBS.stream().map(Verb::name).toList()) + "?";
            }
            return "too many arguments; see " + command.qualifiedName() + " --help";
        }
        return e.getMessage() + "; see " + command.qualifiedName() + " --help";
    }
}

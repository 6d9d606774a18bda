package io.unspeck.cli;

import picocli.CommandLine.Option;

/** The options of every command that writes a video. */
final class OutputFlags {
    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "OUTPUT",
            description = "A file, frame%%04d.png, a URL, or - for standard output; for a folder, a folder.")
    String name = "";

    @Option(names = "--overwrite", description = "Replace an existing output, log or report.")
    boolean overwrite;

    @Option(
            names = {"-q", "--quiet"},
            description = "Print only warnings and errors.")
    boolean quiet;
}

package io.unspeck.cli;

import java.util.function.IntSupplier;
import picocli.CommandLine.Command;

/** {@code unspeck completion}: prints the shell's completion script. */
@Command(
        name = "completion",
        header = {"Print the completion script for bash and zsh.", "", "Example:", "  source <(unspeck completion)", ""
        })
final class CompletionCommand implements IntSupplier {
    private final Terminal terminal;

    CompletionCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public int getAsInt() {
        terminal.out().print(picocli.AutoComplete.bash("unspeck", Main.parser(terminal, "")));
        return 0;
    }
}

package io.unspeck.cli;

import io.unspeck.lab.Installation;
import io.unspeck.report.Text;
import java.util.List;
import java.util.function.IntSupplier;
import picocli.CommandLine.Command;

/** {@code unspeck cameras}: lists the cameras. */
@Command(
        name = "cameras",
        header = {"List the cameras.", "", "Example:", "  unspeck cameras", ""})
final class CamerasCommand implements IntSupplier {
    private final Terminal terminal;

    CamerasCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public int getAsInt() {
        List<String> cameras = Installation.cameras();
        cameras.forEach(line -> terminal.out().println(Text.printable(line)));
        if (cameras.isEmpty()) {
            terminal.say("no camera is connected");
        }
        return 0;
    }
}

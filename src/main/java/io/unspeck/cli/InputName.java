package io.unspeck.cli;

import io.unspeck.api.model.UnspeckException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Lets a command's input be named with -i, as in FFmpeg, in place of its parameter. */
final class InputName {
    @Option(names = "-i", paramLabel = "INPUT", description = "Another way to name the input, as in FFmpeg.")
    @Nullable
    String named;

    /** @param parameter what stood on its own in the command */
    Optional<String> or(@Nullable String parameter) {
        if (named != null && parameter != null) {
            throw UnspeckException.wrongCall(
                    "there are two inputs, " + named + " and " + parameter + "; name the output with -o");
        }
        return Optional.ofNullable(named != null ? named : parameter);
    }

    String require(@Nullable String parameter) {
        return or(parameter).orElseThrow(() -> UnspeckException.wrongCall("the INPUT is missing; see --help"));
    }
}

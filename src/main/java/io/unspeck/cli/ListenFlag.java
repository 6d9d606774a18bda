package io.unspeck.cli;

import static java.util.Objects.requireNonNullElse;

import io.unspeck.api.model.UnspeckException;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the live page is served. */
final class ListenFlag {
    @Option(
            names = "--listen",
            paramLabel = "[HOST:]PORT",
            description = "Where the page is served. Default: a free port on 127.0.0.1.")
    @Nullable
    String given;

    InetSocketAddress address() {
        Matcher parts = Pattern.compile("(?:(.+):)?(\\d{1,5})").matcher(requireNonNullElse(given, "0"));
        if (!parts.matches() || Integer.parseInt(parts.group(2)) > 0xFFFF) {
            throw UnspeckException.wrongCall("--listen takes a port, or a host and a port, such as 0.0.0.0:8080");
        }
        return new InetSocketAddress(requireNonNullElse(parts.group(1), "127.0.0.1"), Integer.parseInt(parts.group(2)));
    }
}

package io.unspeck.cli;

import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.TypeConversionException;

/** Reads and writes lengths of time. */
final class Durations {
    private static final Pattern CLOCK =
            Pattern.compile("(?:(?:(\\d{1,5}):)?(\\d{1,5}):)?(\\d{1,8}(?:\\.\\d*)?|\\.\\d+)(ms|s|m|h)?");

    private Durations() {}

    static Duration parse(String text) {
        Matcher match = CLOCK.matcher(text.toLowerCase(Locale.ROOT).replace(',', '.'));
        if (!match.matches() || (match.group(2) != null && match.group(4) != null)) {
            throw new TypeConversionException("'" + text + "' is not a time such as 90, 2.5s, 500ms, 10m or 1:02:03.5");
        }
        double unit = switch (Objects.requireNonNullElse(match.group(4), "s")) {
            case "ms" -> 1e6;
            case "m" -> 60e9;
            case "h" -> 3600e9;
            default -> 1e9;
        };
        return Duration.ofNanos(Math.round(Double.parseDouble(match.group(3)) * unit))
                .plusMinutes(Long.parseLong(Objects.requireNonNullElse(match.group(2), "0")))
                .plusHours(Long.parseLong(Objects.requireNonNullElse(match.group(1), "0")));
    }

    static String clock(Duration time) {
        return String.format(Locale.ROOT, "%d:%02d:%02d", time.toHours(), time.toMinutesPart(), time.toSecondsPart());
    }
}

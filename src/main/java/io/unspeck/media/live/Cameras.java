package io.unspeck.media.live;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.unspeck.api.model.UnspeckException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the cameras of this machine. */
public final class Cameras {
    static final String V4L2 = "v4l2";
    static final String AVFOUNDATION = "avfoundation";
    static final String DSHOW = "dshow";

    private Cameras() {}

    public static List<Camera> list() {
        String system = System.getProperty("os.name");
        if (system.startsWith("Mac") || system.startsWith("Windows")) {
            String driver = system.startsWith("Mac") ? AVFOUNDATION : DSHOW;
            return Devices.areAvailable() ? parse(driver, Devices.listing(driver)) : List.of();
        }
        return onLinux(Path.of("/sys/class/video4linux"), Path.of("/dev"));
    }

    /** Needs no device library. A camera has further nodes, for metadata; its first has the index 0. */
    static List<Camera> onLinux(Path descriptions, Path devices) {
        String[] nodes = requireNonNullElse(
                descriptions.toFile().list((folder, name) -> name.matches("video\\d+")), new String[0]);
        Arrays.sort(nodes, Comparator.comparing(String::length).thenComparing(Comparator.naturalOrder()));
        List<Camera> cameras = new ArrayList<>();
        for (String node : nodes) {
            if (read(descriptions.resolve(node).resolve("index"), "0").equals("0")) {
                cameras.add(new Camera(
                        cameras.size(),
                        read(descriptions.resolve(node).resolve("name"), node),
                        V4L2,
                        devices.resolve(node).toString()));
            }
        }
        return cameras;
    }

    private static String read(Path file, String otherwise) {
        try {
            return Files.readString(file).strip();
        } catch (IOException e) {
            return otherwise;
        }
    }

    /** These two drivers list their devices in FFmpeg's log. */
    static List<Camera> parse(String driver, String listing) {
        boolean mac = driver.equals(AVFOUNDATION);
        Matcher entry = Pattern.compile(
                        mac
                                ? "\\[(\\d+)] (?!Capture screen)(.+)"
                                : "()\"(.+)\"\\s*\\(\\s*(?:video|none).*(?:\\s*Alternative name \"(.+)\")?")
                .matcher(listing.replaceFirst("(?s)audio devices:.*", ""));
        List<Camera> cameras = new ArrayList<>();
        List<MatchResult> entries = entry.results().toList();
        for (MatchResult each : entries) {
            String name = each.group(2).strip();
            // DirectShow opens the first camera of a name, and reads a colon as the start of a microphone's.
            boolean ambiguous = name.contains(":")
                    || entries.stream()
                                    .filter(other -> other.group(2).strip().equals(name))
                                    .count()
                            > 1;
            String address = mac
                    ? each.group(1) + ":none"
                    : "video=" + (ambiguous && each.group(3) != null ? each.group(3) : each.group(2));
            cameras.add(new Camera(cameras.size(), name, driver, address));
        }
        return cameras;
    }

    /** @param wanted a number, an address, or a part of a name in any case */
    public static Camera find(String wanted, List<Camera> cameras) {
        if (cameras.isEmpty()) {
            throw UnspeckException.failure("no camera is connected");
        }
        return cameras.stream()
                .filter(camera -> wanted.matches("\\d+")
                        ? wanted.equals(String.valueOf(camera.number()))
                        : camera.address().equals(wanted)
                                || camera.name().toLowerCase(Locale.ROOT).contains(wanted.toLowerCase(Locale.ROOT)))
                .findFirst()
                .orElseThrow(() -> UnspeckException.failure("there is no camera " + wanted + "; there is "
                        + cameras.stream()
                                .map(camera -> camera.number() + " (" + camera.name() + ")")
                                .collect(joining(", "))));
    }
}

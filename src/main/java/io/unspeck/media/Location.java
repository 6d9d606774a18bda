package io.unspeck.media;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.FileSet;
import java.io.File;
import java.net.URL;
import java.nio.charset.Charset;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bytedeco.javacpp.BytePointer;
import org.jspecify.annotations.Nullable;

/**
 * Where video comes from or goes to. Its {@code toString} is safe to show: it holds no password.
 *
 * @param caFile PEM certificates that the user trusts for this address, besides those of the system
 */
public record Location(Kind kind, String name, @Nullable Path caFile) {
    private static final Pattern URL = Pattern.compile("([A-Za-z][A-Za-z0-9+]+)://.*", Pattern.DOTALL);
    private static final Pattern FRAME_NUMBER = Pattern.compile("%(\\d{0,2})d");
    private static final Pattern STILL =
            Pattern.compile("(?is).*\\.(p[bgpna]m|png|jpe?g|tiff?|bmp|dpx|tga|jp2|j2k|exr|sgi|pcx|qoi)");
    private static final String CAMERA_PREFIX = "camera:";

    public enum Kind {
        FILE,
        /** Numbered stills, such as {@code frame%04d.png}. */
        SEQUENCE,
        /** Standard input or output. */
        PIPE,
        URL,
        CAMERA
    }

    public Location(Kind kind, String name) {
        this(kind, name, null);
    }

    public Location trusting(@Nullable Path certificates) {
        return new Location(kind, name, certificates);
    }

    /** Reads a name as a user types it. A file that exists wins over any other reading of its name. */
    public static Location parse(String name) {
        if (name.equals("-")) {
            return new Location(Kind.PIPE, name);
        }
        if (name.isEmpty()) {
            throw UnspeckException.wrongCall("a file name cannot be empty");
        }
        if (URL.matcher(name).matches()) {
            return name.startsWith("file://")
                    ? new Location(Kind.FILE, name.substring(7))
                    : new Location(Kind.URL, name);
        }
        if (!new File(name).exists()) {
            if (name.startsWith(CAMERA_PREFIX) && !name.matches(".*\\.\\w{2,4}")) {
                return new Location(Kind.CAMERA, name.substring(CAMERA_PREFIX.length()));
            }
            String file = new File(name).getName();
            if (STILL.matcher(file).matches() && FRAME_NUMBER.matcher(file).find()) {
                return new Location(Kind.SEQUENCE, name);
            }
        }
        return new Location(Kind.FILE, name);
    }

    public static Location of(Path file) {
        return new Location(Kind.FILE, file.toString());
    }

    public Path path() {
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            throw UnspeckException.wrongCall("cannot use the file name " + name + ": " + e.getReason());
        }
    }

    public boolean isOnDisk() {
        return kind == Kind.FILE || kind == Kind.SEQUENCE;
    }

    /** The file of one picture in a sequence; a single file is its own picture. */
    public Path numbered(long number) {
        if (kind != Kind.SEQUENCE) {
            return path();
        }
        String file = FRAME_NUMBER.matcher(path().getFileName().toString()).replaceFirst(match -> {
            int width = match.group(1).isEmpty() ? 0 : Integer.parseInt(match.group(1));
            String digits = Long.toString(number);
            return "0".repeat(Math.max(0, width - digits.length())) + digits;
        });
        return path().resolveSibling(file);
    }

    /** Every file that a sequence could have. */
    public FileSet members() {
        Pattern member = memberPattern();
        return new FileSet(requireNonNullElse(path().getParent(), Path.of("")), file -> {
            Matcher match = member.matcher(file);
            return match.matches() && numbered(Long.parseLong(match.group(1))).endsWith(file);
        });
    }

    private Pattern memberPattern() {
        String[] around = FRAME_NUMBER.split(path().getFileName().toString(), 2);
        return Pattern.compile(Pattern.quote(around[0]) + "(\\d{1,18})" + Pattern.quote(around[1]));
    }

    /** The name for an input of one still: as it is written, unless it asks for a padded number such as %04d. */
    public Location forOneStill() {
        boolean padded =
                kind == Kind.SEQUENCE && path().getFileName().toString().matches("(?s).*%0\\dd.*");
        return kind == Kind.SEQUENCE && !padded ? new Location(Kind.FILE, name) : this;
    }

    /** The numbers of the pictures of a sequence that exist, in order. */
    public long[] existingNumbers() {
        Pattern member = memberPattern();
        return members().existing().stream()
                .map(file -> member.matcher(file.getFileName().toString()))
                .filter(Matcher::matches)
                .mapToLong(match -> Long.parseLong(match.group(1)))
                .sorted()
                .toArray();
    }

    public String scheme() {
        Matcher url = URL.matcher(name);
        return url.matches() ? url.group(1).toLowerCase(Locale.ROOT) : "";
    }

    /** A name in the bytes that FFmpeg passes to the system: UTF-8 on Windows, the locale's encoding elsewhere. */
    public static BytePointer encode(String url) {
        return new BytePointer(url, nameEncoding());
    }

    /** The reverse of {@link #encode}. */
    public static String decode(BytePointer url) {
        return url.getString(nameEncoding());
    }

    private static Charset nameEncoding() {
        boolean windows = File.separatorChar == '\\';
        return windows ? UTF_8 : Charset.forName(System.getProperty("native.encoding", "UTF-8"));
    }

    @Override
    public String toString() {
        return switch (kind) {
            case CAMERA -> CAMERA_PREFIX + name;
            case URL -> withoutSecrets();
            default -> name;
        };
    }

    /** Hides the user and password, every query value, values that cameras take in the path, and an RTMP stream key. */
    private String withoutSecrets() {
        String shown = name.replaceFirst("(?s)://.*@", "://***@")
                // Nothing marks the end of a value in a path, so all that follows the first one is hidden.
                .replaceFirst("(?is)^([^?]*?(=|%3d|(pass(word|wd)?|pwd)[:/_-])).*", "$1***")
                .replaceAll("([?&;\\s][^=&;\\s]*=)[^&]*", "$1***");
        return scheme().startsWith("rtmp") ? shown.replaceFirst("(://[^/]*/[^/]*/).+", "$1***") : shown;
    }
}

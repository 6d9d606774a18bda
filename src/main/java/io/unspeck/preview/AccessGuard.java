package io.unspeck.preview;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.Headers;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;

/** Admits only requests with the secret token in their path and a safe host and origin, since the page may show a camera. */
final class AccessGuard {
    /** Chosen: 128 random bits cannot be guessed. */
    private static final int TOKEN_BYTES = 16;

    private static final Pattern NUMERIC_HOST = Pattern.compile("localhost|[\\d.]+|\\[[\\da-f:.]+]");

    private final String prefix;
    private final String ownName;

    /** @param ownName the name or address that the server was told to bind to */
    AccessGuard(String ownName) {
        byte[] token = new byte[TOKEN_BYTES];
        new SecureRandom().nextBytes(token);
        this.prefix = "/" + HexFormat.of().formatHex(token) + "/";
        this.ownName = ownName.toLowerCase(Locale.ROOT);
    }

    /** What every path must start with. */
    String prefix() {
        return prefix;
    }

    /** Against DNS rebinding, the host must be a numeric address, localhost or the server's own name. */
    boolean admits(String path, Headers headers) {
        String host = requireNonNullElse(headers.getFirst("Host"), "").toLowerCase(Locale.ROOT);
        String name = host.replaceFirst(":\\d+$", "");
        String origin = headers.getFirst("Origin");
        byte[] offered =
                path.substring(0, Math.min(path.length(), prefix.length())).getBytes(UTF_8);
        return MessageDigest.isEqual(offered, prefix.getBytes(UTF_8))
                && (NUMERIC_HOST.matcher(name).matches() || name.equals(ownName))
                && (origin == null || origin.equalsIgnoreCase("http://" + host));
    }
}

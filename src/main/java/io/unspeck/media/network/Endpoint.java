package io.unspeck.media.network;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.bytedeco.ffmpeg.global.avformat.av_url_split;

import java.net.InetSocketAddress;
import java.net.Proxy;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The parts of an address that say whom to connect to. They are split by FFmpeg's own function, which takes
 * characters that Java's parsers refuse, and which decides where FFmpeg will connect.
 *
 * @param credentials "user:password" as it is written, or empty
 * @param port negative if the address names none
 * @param path with the query
 */
record Endpoint(String scheme, String credentials, String host, int port, String path) {
    static Endpoint of(String url) {
        int size = url.getBytes(UTF_8).length + 1;
        byte[][] parts = new byte[4][size];
        int[] port = {-1};
        av_url_split(parts[0], size, parts[1], size, parts[2], size, port, parts[3], size, url);
        List<String> texts = Stream.of(parts)
                .map(bytes -> new String(bytes, UTF_8).replace("\0", ""))
                .toList();
        return new Endpoint(texts.get(0).toLowerCase(Locale.ROOT), texts.get(1), texts.get(2), port[0], texts.get(3));
    }

    boolean usesTls() {
        return Set.of("https", "rtmps", "rtsps", "tls").contains(scheme);
    }

    int tlsPort() {
        return port >= 0 ? port : scheme.equals("rtsps") ? 322 : 443;
    }

    /** IPv6, or IPv4 in any of the forms that the C library takes. */
    boolean isNumeric() {
        return host.contains(":") || host.matches("(?i)((0x\\p{XDigit}+|\\d+)\\.?)+");
    }

    /** The proxy that FFmpeg would use: that of {@code http_proxy}, unless {@code no_proxy} lists the host. */
    Proxy proxy() {
        String named = requireNonNullElse(System.getenv("http_proxy"), "");
        boolean exempt = Stream.of(
                        requireNonNullElse(System.getenv("no_proxy"), "").split("[ ,]+"))
                .map(pattern -> pattern.replaceFirst("^\\*?\\.", ""))
                .anyMatch(pattern -> pattern.equals("*") || host.equals(pattern) || host.endsWith("." + pattern));
        if (exempt || !named.startsWith("http://")) {
            return Proxy.NO_PROXY;
        }
        Endpoint proxy = of(named);
        return new Proxy(Proxy.Type.HTTP, new InetSocketAddress(proxy.host, proxy.port < 0 ? 80 : proxy.port));
    }

    @Override
    public String toString() {
        return scheme + "://" + host + (port < 0 ? "" : ":" + port);
    }
}

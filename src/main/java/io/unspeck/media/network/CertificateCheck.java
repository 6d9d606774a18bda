package io.unspeck.media.network;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;

/**
 * Sees to it that a TLS server proves who it is before it gets a request or a password.
 *
 * <p>FFmpeg checks a certificate only on request, and never compares it with a numeric address. For such an address, and
 * for certificates of the user's own, Java shakes hands with the server first and sends nothing. FFmpeg is then told to
 * trust only the authority that vouched for the server there.
 */
public final class CertificateCheck {
    /** The reason given for a refusal. */
    public static final String REFUSAL = "its certificate is not trusted, has expired, or is for another name;"
            + " to trust a camera's own certificate or a private authority, give its PEM file with --ca-file";

    /** The type of a subject alternative name that is a host name (RFC 5280, 4.2.1.6). */
    private static final int DNS_NAME = 2;

    private final @Nullable TrustedCertificates own;
    private final Duration timeout;
    private final Map<String, Map<String, String>> optionsOfServer = new HashMap<>();
    private @Nullable SSLSocketFactory sockets;

    /** @param caFile PEM certificates to trust besides those of the system */
    public CertificateCheck(@Nullable Path caFile, Duration timeout) {
        this.own = caFile == null ? null : new TrustedCertificates(caFile);
        this.timeout = timeout;
    }

    /**
     * The options with which FFmpeg is to open an address. One without TLS gets them too, since it may redirect.
     *
     * @throws IOException if the server cannot be reached or is refused; {@link #describe} words it
     */
    public Map<String, String> optionsFor(String url) throws IOException {
        Endpoint server = Endpoint.of(url.replaceFirst("^crypto[+:]", ""));
        if (server.scheme().equals("tls") && server.path().matches(".*[?&]listen\\b.*")) {
            return Map.of();
        }
        if (!server.usesTls() || (own == null && !server.isNumeric())) {
            return verifying(own == null ? TrustedCertificates.standard() : TrustedCertificates.of(trusted()));
        }
        Map<String, String> options = optionsOfServer.get(server.toString());
        if (options == null) {
            options = optionsAfter(handshake(server), server);
            optionsOfServer.put(server.toString(), options);
        }
        return options;
    }

    private static Map<String, String> verifying(TrustedCertificates authorities) {
        return Map.of("tls_verify", "1", "ca_file", authorities.file().toString());
    }

    private List<X509Certificate> handshake(Endpoint server) throws IOException {
        int millis = (int) Math.min(Integer.MAX_VALUE, timeout.toMillis());
        try (Socket plain = new Socket(server.proxy())) {
            plain.connect(new InetSocketAddress(server.host(), server.tlsPort()), millis);
            plain.setSoTimeout(millis);
            try (SSLSocket secure = (SSLSocket) sockets().createSocket(plain, server.host(), server.tlsPort(), true)) {
                SSLParameters parameters = secure.getSSLParameters();
                parameters.setEndpointIdentificationAlgorithm("HTTPS");
                secure.setSSLParameters(parameters);
                secure.startHandshake();
                return Stream.of(secure.getSession().getPeerCertificates())
                        .map(X509Certificate.class::cast)
                        .toList();
            }
        }
    }

    private Map<String, String> optionsAfter(List<X509Certificate> chain, Endpoint server) throws IOException {
        boolean pinned = pinned().contains(chain.get(0));
        List<X509Certificate> vouching = trusted().stream()
                .filter(authority -> !(pinned || server.isNumeric())
                        || chain.stream()
                                .anyMatch(link ->
                                        link.getIssuerX500Principal().equals(authority.getSubjectX500Principal())))
                .toList();
        if (vouching.isEmpty()) {
            // OpenSSL follows every chain to its root, so a certificate that another has signed is not enough.
            throw new IOException("the certificate of " + server + " is signed by "
                    + chain.get(chain.size() - 1).getIssuerX500Principal().getName()
                    + "; add that authority's certificate to --ca-file");
        }
        Map<String, String> options = new HashMap<>(verifying(TrustedCertificates.of(vouching)));
        if (pinned) {
            nameIn(chain.get(0)).ifPresent(name -> options.put("verifyhost", name));
        }
        return options;
    }

    /** The host name that OpenSSL will find in a certificate. */
    private static Optional<String> nameIn(X509Certificate certificate) throws IOException {
        try {
            Collection<List<?>> alternatives = requireNonNullElse(certificate.getSubjectAlternativeNames(), List.of());
            return alternatives.stream()
                    .filter(name -> name.get(0).equals(DNS_NAME))
                    .map(name -> String.valueOf(name.get(1)))
                    .findFirst()
                    .or(() -> Pattern.compile("(?:^|,)CN=([^,]+)")
                            .matcher(certificate.getSubjectX500Principal().getName())
                            .results()
                            .map(match -> match.group(1))
                            .findFirst());
        } catch (CertificateException e) {
            throw new IOException(e);
        }
    }

    private List<X509Certificate> pinned() {
        return own == null ? List.of() : own.certificates();
    }

    private List<X509Certificate> trusted() {
        return Stream.concat(pinned().stream(), TrustedCertificates.standard().certificates().stream())
                .toList();
    }

    /** For connections that Java makes by itself. */
    SSLSocketFactory sockets() throws IOException {
        if (sockets == null) {
            try {
                SSLContext context = SSLContext.getInstance("TLS");
                context.init(null, new TrustManager[] {new PinningTrustManager(pinned(), trusted())}, null);
                sockets = context.getSocketFactory();
            } catch (GeneralSecurityException e) {
                throw new IOException(e);
            }
        }
        return sockets;
    }

    /** Words the failure of a connection for the user. */
    public static String describe(Throwable failure) {
        if (Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .anyMatch(CertificateException.class::isInstance)) {
            return REFUSAL;
        }
        String message = requireNonNullElse(failure.getMessage(), failure.toString());
        return failure instanceof UnknownHostException ? "unknown host " + message : message;
    }
}

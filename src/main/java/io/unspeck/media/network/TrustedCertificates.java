package io.unspeck.media.network;

import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.FileProblems;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/**
 * A set of trusted certificates, as the PEM file that FFmpeg's OpenSSL reads. The OpenSSL in FFmpeg's jar looks for the
 * system's certificates only where it was built, so the file is always named.
 */
record TrustedCertificates(Path file) {
    /** Where Debian, Red Hat, SUSE, and Alpine and macOS keep theirs. */
    private static final List<String> SYSTEM_BUNDLES = List.of(
            "/etc/ssl/certs/ca-certificates.crt",
            "/etc/pki/tls/certs/ca-bundle.crt",
            "/etc/ssl/ca-bundle.pem",
            "/etc/ssl/cert.pem");

    private static final Map<List<X509Certificate>, TrustedCertificates> WRITTEN = new ConcurrentHashMap<>();

    /** Java's trust store if one is named, or else the file in SSL_CERT_FILE, the system's bundle, or Java's own store. */
    static TrustedCertificates standard() {
        return Stream.concat(Stream.ofNullable(System.getenv("SSL_CERT_FILE")), SYSTEM_BUNDLES.stream())
                .filter(name -> System.getProperty("javax.net.ssl.trustStore") == null && new File(name).isFile())
                .findFirst()
                .map(name -> new TrustedCertificates(Path.of(name)))
                .orElseGet(() -> of(List.of(managerOf(null).getAcceptedIssuers())));
    }

    /** Writes the certificates to a temporary file, once for each run of Java. */
    static TrustedCertificates of(List<X509Certificate> certificates) {
        return WRITTEN.computeIfAbsent(certificates, TrustedCertificates::write);
    }

    private static TrustedCertificates write(List<X509Certificate> certificates) {
        try {
            StringBuilder pem = new StringBuilder();
            for (X509Certificate certificate : certificates) {
                pem.append("-----BEGIN CERTIFICATE-----\n")
                        .append(Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(certificate.getEncoded()))
                        .append("\n-----END CERTIFICATE-----\n");
            }
            Path file = Files.createTempFile("unspeck-authorities", ".pem");
            file.toFile().deleteOnExit();
            return new TrustedCertificates(Files.writeString(file, pem));
        } catch (IOException | CertificateException e) {
            throw UnspeckException.failure(
                    "cannot write the trusted certificates to a temporary file: " + e.getMessage(), e);
        }
    }

    List<X509Certificate> certificates() {
        try (InputStream in = Files.newInputStream(file)) {
            List<X509Certificate> found = CertificateFactory.getInstance("X.509").generateCertificates(in).stream()
                    .map(X509Certificate.class::cast)
                    .toList();
            if (found.isEmpty()) {
                throw new CertificateException("it is empty");
            }
            return found;
        } catch (IOException e) {
            throw FileProblems.explain("cannot read", file, e);
        } catch (CertificateException e) {
            throw UnspeckException.failure(file + " holds no certificate in PEM form", e);
        }
    }

    /** Java's own check of a chain and a host name, against these certificates or, for null, against Java's trust store. */
    static X509ExtendedTrustManager managerOf(@Nullable List<X509Certificate> certificates) {
        try {
            KeyStore store = null;
            if (certificates != null) {
                store = KeyStore.getInstance(KeyStore.getDefaultType());
                store.load(null, null);
                for (int i = 0; i < certificates.size(); i++) {
                    store.setCertificateEntry(String.valueOf(i), certificates.get(i));
                }
            }
            TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
            factory.init(store);
            return (X509ExtendedTrustManager) factory.getTrustManagers()[0];
        } catch (GeneralSecurityException | IOException e) {
            throw UnspeckException.failure("cannot load the trusted certificates: " + e.getMessage(), e);
        }
    }
}

package io.unspeck.media;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.unspeck.cli.Cli;
import io.unspeck.support.Clips;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No TLS server gets a byte before it has proved who it is, and one that can prove it is served. */
final class CertificateTest extends Copying {
    private static final String STORE_PASSWORD = "changeit";
    private static final String TRUST_STORE = "javax.net.ssl.trustStore";
    private static final int FRAMES = 10;

    @TempDir
    static Path keys;

    private static KeyStore store;

    private final List<String> logins = new CopyOnWriteArrayList<>();
    private Path input;

    /** An authority, a server that it vouches for, one that it vouches for under another name, and a self-signed camera. */
    @BeforeAll
    static void makeCertificates() throws Exception {
        generate("authority", "-ext", "bc:c");
        generate("server", "-signer", "authority", "-ext", "san=dns:localhost,ip:127.0.0.1");
        generate("stranger", "-signer", "authority", "-ext", "san=dns:other.invalid");
        generate("camera");
        store = KeyStore.getInstance(keys.resolve("keys.p12").toFile(), STORE_PASSWORD.toCharArray());
    }

    private static void generate(String name, String... options) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-J-XX:TieredStopAtLevel=1",
                "-genkeypair",
                "-keyalg",
                "EC",
                "-alias",
                name,
                "-dname",
                "CN=" + name,
                "-keystore",
                keys.resolve("keys.p12").toString(),
                "-storepass",
                STORE_PASSWORD));
        command.addAll(List.of(options));
        Process keytool = new ProcessBuilder(command).redirectErrorStream(true).start();
        String said = new String(keytool.getInputStream().readAllBytes(), UTF_8);
        assertThat(keytool.waitFor()).as(said).isZero();
    }

    @BeforeEach
    void writeTheStream() {
        input = Fixture.small(FRAMES).broadcast().write(file("in.ts"));
    }

    private static SSLContext showing(String name) throws Exception {
        char[] password = STORE_PASSWORD.toCharArray();
        KeyStore own = KeyStore.getInstance("JKS");
        own.load(null, null);
        own.setKeyEntry(name, store.getKey(name, password), password, store.getCertificateChain(name));
        KeyManagerFactory managers = KeyManagerFactory.getInstance("PKIX");
        managers.init(own, password);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(managers.getKeyManagers(), null, null);
        return context;
    }

    private Path pemOf(String name) throws Exception {
        String encoded = Base64.getMimeEncoder()
                .encodeToString(store.getCertificate(name).getEncoded());
        return Files.writeString(
                file(name + ".pem"), "-----BEGIN CERTIFICATE-----\n" + encoded + "\n-----END CERTIFICATE-----\n");
    }

    private WebServer askingForAPassword(String certificate) throws Exception {
        return new WebServer(
                exchange -> {
                    String login = exchange.getRequestHeaders().getFirst("Authorization");
                    if (login == null) {
                        exchange.getResponseHeaders().add("WWW-Authenticate", "Basic realm=\"camera\"");
                        WebServer.reply(exchange, 401);
                    } else {
                        logins.add(login);
                        WebServer.reply(exchange, 200, Files.readAllBytes(input));
                    }
                },
                showing(certificate));
    }

    private static String withPassword(String host, WebServer server) {
        return "https://viewer:opensesame@" + host + ":" + server.port() + "/in.ts";
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "localhost"})
    void aCameraGetsItsPasswordOnlyOnceItsCertificateIsTrusted(String host) throws Exception {
        try (WebServer server = askingForAPassword("camera")) {
            tryCopy(withPassword(host, server), "out.mkv").assertRefused(1, "--ca-file");
            assertThat(logins).isEmpty();

            copy(withPassword(host, server), "out.mkv", "--ca-file", pemOf("camera"));
        }

        assertThat(Clips.read(file("out.mkv"))).hasSize(FRAMES);
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "localhost"})
    void anAuthorityInJavasTrustStoreVouchesOnlyForTheNamesThatItSigned(String host) throws Exception {
        KeyStore trusted = KeyStore.getInstance("JKS");
        trusted.load(null, null);
        trusted.setCertificateEntry("authority", store.getCertificate("authority"));
        try (OutputStream out = Files.newOutputStream(file("trusted.jks"))) {
            trusted.store(out, STORE_PASSWORD.toCharArray());
        }
        String before = System.setProperty(TRUST_STORE, file("trusted.jks").toString());
        try (WebServer stranger = askingForAPassword("stranger");
                WebServer server = askingForAPassword("server")) {
            tryCopy(withPassword(host, stranger), "out.mkv").assertRefused(1, "--ca-file");
            assertThat(logins).isEmpty();

            copy(withPassword(host, server), "out.mkv");
        } finally {
            System.getProperties().compute(TRUST_STORE, (key, value) -> before);
        }

        assertThat(Clips.read(file("out.mkv"))).hasSize(FRAMES);
    }

    @Test
    void aRedirectLeadsToNoServerThatIsNotTrusted() throws Exception {
        try (WebServer camera = askingForAPassword("camera");
                WebServer plain = new WebServer(exchange -> {
                    exchange.getResponseHeaders().add("Location", withPassword("localhost", camera));
                    WebServer.reply(exchange, 302);
                })) {
            tryCopy(plain.url("in.ts"), "out.mkv").assertRefused(1, "--ca-file");
        }

        assertThat(logins).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "tls, localhost, in", "tls, 127.0.0.1, out", "rtmps, localhost, in", "rtmps, localhost, out",
                "rtmps, 127.0.0.1, out",
        "rtsps, localhost, in", "rtsps, 127.0.0.1, in", "rtsps, localhost, out", "https, localhost, out",
                "https, 127.0.0.1, out"
    })
    void everyProtocolSpeaksOnlyToATrustedServer(String scheme, String host, String direction) throws Exception {
        AtomicInteger served = new AtomicInteger();
        ExecutorService thread = Executors.newSingleThreadExecutor();
        try (ServerSocket server =
                showing("server").getServerSocketFactory().createServerSocket(0, 4, InetAddress.getLoopbackAddress())) {
            boolean serverSpeaks = scheme.equals("tls") && direction.equals("in");
            thread.execute(() -> hangUpOnEach(server, serverSpeaks, served));
            String url = scheme + "://" + host + ":" + server.getLocalPort() + "/live/in.ts";
            List<Object> call = new ArrayList<>(List.of("denoise", "--filter", "none", "--reconnect", 0));
            call.addAll(direction.equals("in") ? List.of(url, "-o", file("out.mkv")) : List.of(input, "-o", url));

            Cli.run(call.toArray()).assertRefused(1, "--ca-file");
            assertThat(served).hasValue(0);

            call.addAll(List.of("--ca-file", pemOf("authority")));
            assertThat(Cli.run(call.toArray()).err()).doesNotContain("--ca-file");
            if (serverSpeaks) {
                assertThat(Clips.read(file("out.mkv"))).hasSize(FRAMES);
            } else {
                Cli.await(() -> served.get() > 0);
            }
        } finally {
            thread.shutdownNow();
        }
    }

    /** Sends each client the stream, or else counts the clients that send a byte. */
    private void hangUpOnEach(ServerSocket server, boolean speaks, AtomicInteger served) {
        while (!server.isClosed()) {
            try (Socket client = server.accept()) {
                if (speaks) {
                    client.getOutputStream().write(Files.readAllBytes(input));
                } else if (client.getInputStream().read() >= 0) {
                    served.incrementAndGet();
                }
            } catch (IOException refusedByTheClient) {
                // The next client may trust the certificate.
            }
        }
    }
}

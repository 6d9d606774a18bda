package io.unspeck.media.network;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.net.Authenticator;
import java.net.HttpRetryException;
import java.net.HttpURLConnection;
import java.net.PasswordAuthentication;
import java.net.URL;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.util.Base64;
import javax.net.ssl.HttpsURLConnection;
import org.jspecify.annotations.Nullable;

/**
 * Sends one file to a web server in chunks, and waits for the server's answer. FFmpeg's own HTTP client never reads the
 * answer to an upload, so it takes a refusal for success. Every method may block.
 */
public final class HttpUpload {
    private static final int CHUNK_BYTES = 1 << 15;

    /** Only frees a thread that its owner has given up on, so it is longer than any owner waits. */
    private static final int SOCKET_TIMEOUT_MILLIS = 60_000;

    private final Endpoint server;
    private final String method;
    private final CertificateCheck certificates;
    private final Login login;
    private final byte[] chunk = new byte[CHUNK_BYTES];
    private @Nullable HttpURLConnection connection;
    private OutputStream body = OutputStream.nullOutputStream();

    /** Gives the address's user and password to a server that asks for Basic or Digest authentication. */
    private static final class Login extends Authenticator {
        private final String credentials;
        private boolean asked;

        Login(String escaped) {
            // Only %XX is an escape here. A plus sign and a stray percent sign stand for themselves.
            credentials = URLDecoder.decode(
                    escaped.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
        }

        @Override
        protected @Nullable PasswordAuthentication getPasswordAuthentication() {
            if (asked || getRequestorType() != RequestorType.SERVER) {
                return null;
            }
            asked = true;
            String[] parts = credentials.split(":", 2);
            return new PasswordAuthentication(parts[0], (parts.length > 1 ? parts[1] : "").toCharArray());
        }
    }

    public HttpUpload(String url, String method, CertificateCheck certificates) {
        this.server = Endpoint.of(url);
        this.method = method;
        this.certificates = certificates;
        this.login = new Login(server.credentials());
    }

    public void open() throws IOException {
        boolean logsIn = !server.credentials().isEmpty();
        if (logsIn) {
            // A stream cannot be sent twice, so a request without a body learns how the server wants the password.
            HttpURLConnection question = request("HEAD");
            question.getResponseCode();
            question.disconnect();
        }
        HttpURLConnection upload = request(method);
        if (logsIn && !login.asked) {
            upload.setRequestProperty(
                    "Authorization", "Basic " + Base64.getEncoder().encodeToString(login.credentials.getBytes(UTF_8)));
        }
        upload.setRequestProperty("Content-Type", "application/octet-stream");
        upload.setDoOutput(true);
        upload.setChunkedStreamingMode(CHUNK_BYTES);
        connection = upload;
        body = upload.getOutputStream();
    }

    private HttpURLConnection request(String verb) throws IOException {
        URL url = new URL(
                server.scheme(),
                server.host(),
                server.port(),
                server.path().isEmpty() ? "/" : server.path().replace(" ", "%20"));
        HttpURLConnection request = (HttpURLConnection) url.openConnection(server.proxy());
        if (request instanceof HttpsURLConnection secure) {
            secure.setSSLSocketFactory(certificates.sockets());
        }
        request.setRequestMethod(verb);
        request.setRequestProperty("Connection", "close");
        request.setInstanceFollowRedirects(false);
        request.setAuthenticator(login);
        request.setConnectTimeout(SOCKET_TIMEOUT_MILLIS);
        request.setReadTimeout(SOCKET_TIMEOUT_MILLIS);
        return request;
    }

    public void write(ByteBuffer bytes) throws IOException {
        try {
            while (bytes.hasRemaining()) {
                int count = Math.min(bytes.remaining(), chunk.length);
                bytes.get(chunk, 0, count);
                body.write(chunk, 0, count);
            }
            body.flush();
        } catch (IOException e) {
            throw new IOException("the server closed the connection during the upload", e);
        }
    }

    /** Ends the file, and fails unless the server says that it has taken it. */
    public void finish() throws IOException {
        HttpURLConnection upload = requireNonNull(connection);
        int status;
        try {
            status = upload.getResponseCode();
        } catch (HttpRetryException e) {
            status = e.responseCode();
        } catch (IOException e) {
            throw new IOException("the server did not confirm the upload: " + e.getMessage(), e);
        }
        if (status / 100 != 2) {
            throw new IOException("the server refused the upload with HTTP status " + status);
        }
    }

    /** Drops the connection. An upload that was not finished stays without its last chunk, so the server knows. */
    public void disconnect() {
        if (connection != null) {
            connection.disconnect();
        }
    }
}

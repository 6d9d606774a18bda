package io.unspeck.preview;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.unspeck.api.model.UnspeckException;
import io.unspeck.files.Resources;
import io.unspeck.media.VideoInfo;
import io.unspeck.pipeline.JobControls;
import io.unspeck.pipeline.JobObserver;
import io.unspeck.pipeline.JobPlan;
import io.unspeck.pipeline.Slot;
import io.unspeck.report.FrameRecord;
import io.unspeck.report.Json;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.channels.UnresolvedAddressException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Serves the live page of one job over HTTP. No request can make it open a file or another address. */
public final class PreviewServer implements JobObserver, AutoCloseable {
    /** Chosen limits: a few browsers fit, and no flood of requests can starve the job. */
    private static final int MOST_THREADS = 12;

    private static final int MOST_VIEWERS = 4;
    private static final int LARGEST_REQUEST_BYTES = 2048;
    private static final int CHUNK_BYTES = 1 << 16;
    private static final String TEXT = "text/plain; charset=utf-8";

    private final HttpServer server;
    private final ExecutorService threads;
    private final AccessGuard guard;
    private final SettingsForm form;
    private final RecentLogRows logRows = new RecentLogRows();
    private final FrameExchange frames = new FrameExchange();
    private final BlockingQueue<FrameExchange.ViewerBuffer> freeBuffers = new LinkedBlockingDeque<>();
    private volatile String video = "";

    public PreviewServer(InetSocketAddress address, JobPlan plan, JobControls controls) {
        this.guard = new AccessGuard(address.getHostString());
        this.form = new SettingsForm(plan, controls);
        Stream.generate(FrameExchange.ViewerBuffer::new).limit(MOST_VIEWERS).forEach(freeBuffers::add);
        try {
            this.server = HttpServer.create(address, MOST_THREADS);
        } catch (IOException | UnresolvedAddressException e) {
            throw UnspeckException.failure(
                    "cannot serve the preview on " + address.getHostString() + ":" + address.getPort() + ": "
                            + requireNonNullElse(e.getMessage(), "unknown address"),
                    e);
        }
        // The server closes a connection for which there is no room.
        this.threads = new ThreadPoolExecutor(
                MOST_THREADS, MOST_THREADS, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(MOST_THREADS), work -> {
                    Thread thread = new Thread(work, "unspeck-preview");
                    thread.setDaemon(true);
                    return thread;
                });
        server.setExecutor(threads);
        server.createContext("/", this::handle);
        server.start();
    }

    public URI page() {
        InetAddress bound = server.getAddress().getAddress();
        String host = bound.isAnyLocalAddress()
                ? "localhost"
                : bound instanceof Inet6Address ? "[" + bound.getHostAddress() + "]" : bound.getHostAddress();
        return URI.create("http://" + host + ":" + server.getAddress().getPort() + guard.prefix());
    }

    @Override
    public void started(VideoInfo info) {
        video = info.toString();
        frames.setFullRange(info.fullRange());
    }

    @Override
    public void frame(FrameRecord record, Slot slot) {
        logRows.add(record);
        frames.offer(record.frame(), slot.noisy(), slot.result());
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            Headers headers = exchange.getResponseHeaders();
            headers.set(
                    "Content-Security-Policy",
                    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; frame-ancestors 'none'");
            headers.set("Referrer-Policy", "same-origin");
            headers.set("X-Content-Type-Options", "nosniff");
            headers.set("Cache-Control", "no-store");
            String path = requireNonNullElse(exchange.getRequestURI().getRawPath(), "");
            if (!guard.admits(path, exchange.getRequestHeaders())) {
                send(exchange, 403, TEXT, "Open the address that unspeck printed.");
            } else {
                route(
                        exchange,
                        exchange.getRequestMethod() + " "
                                + path.substring(guard.prefix().length()));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void route(HttpExchange exchange, String route) throws IOException, InterruptedException {
        switch (route) {
            case "GET " -> sendFile(exchange, "text/html", "page.html");
            case "GET page.css" -> sendFile(exchange, "text/css", "page.css");
            case "GET page.js", "GET picture.js", "GET charts.js" ->
                sendFile(exchange, "text/javascript", route.substring("GET ".length()));
            case "GET frame" -> sendFrame(exchange);
            case "GET state" -> sendState(exchange);
            case "POST settings" -> change(exchange);
            default -> send(exchange, 404, TEXT, "There is no such page.");
        }
    }

    private static void sendFile(HttpExchange exchange, String type, String name) throws IOException {
        send(exchange, 200, type + "; charset=utf-8", Resources.text(PreviewServer.class, name));
    }

    private void sendFrame(HttpExchange exchange) throws IOException, InterruptedException {
        FrameExchange.ViewerBuffer viewer = freeBuffers.poll();
        if (viewer == null) {
            send(exchange, 503, TEXT, "Too many browsers are watching.");
            return;
        }
        try {
            boolean came = frames.await(viewer);
            exchange.getResponseHeaders().set("Content-Type", "application/octet-stream");
            exchange.sendResponseHeaders(came ? 200 : 204, came ? viewer.length() : -1);
            // The server would copy a larger piece into a new buffer.
            for (int at = 0; came && at < viewer.length(); at += CHUNK_BYTES) {
                exchange.getResponseBody().write(viewer.bytes(), at, Math.min(CHUNK_BYTES, viewer.length() - at));
            }
        } finally {
            freeBuffers.add(viewer);
        }
    }

    private void sendState(HttpExchange exchange) throws IOException {
        String query = requireNonNullElse(exchange.getRequestURI().getRawQuery(), "");
        long after = query.matches("after=\\d{1,15}") ? Long.parseLong(query.substring("after=".length())) : -1;
        send(exchange, 200, "application/json", Json.object(json -> {
            json.writeStringField("video", video);
            form.write(json);
            logRows.write(after, json);
        }));
    }

    private void change(HttpExchange exchange) throws IOException {
        byte[] fields = exchange.getRequestBody().readNBytes(LARGEST_REQUEST_BYTES + 1);
        if (fields.length > LARGEST_REQUEST_BYTES) {
            send(exchange, 413, TEXT, "The request is too large.");
            return;
        }
        try {
            form.change(new String(fields, UTF_8));
            send(exchange, 200, "application/json", Json.object(form::write));
        } catch (UnspeckException | IllegalArgumentException e) {
            send(exchange, 400, TEXT, String.valueOf(e.getMessage()));
        }
    }

    private static void send(HttpExchange exchange, int status, String type, String text) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        exchange.getResponseHeaders().set("Content-Type", type);
        exchange.sendResponseHeaders(status, bytes.length);
        exchange.getResponseBody().write(bytes);
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}

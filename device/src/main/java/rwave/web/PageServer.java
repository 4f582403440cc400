package rwave.web;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rwave.signal.BadInputException;

/** Serves the page's files and its data, on threads of its own. */
public final class PageServer implements AutoCloseable {
    private static final int THREADS = 3;
    private static final String PATIENCE_S = "5";
    private static final Pattern QUERY = Pattern.compile("from=([0-9]{1,18})&after=([0-9]{1,18})");
    private static final Map<String, String> FILES = Map.of("/", "live.html", "/live.css", "live.css",
            "/live.js", "live.js", "/charts.js", "charts.js");
    private static final Map<String, String> TYPES = Map.of("html", "text/html", "css", "text/css",
            "js", "text/javascript", "json", "application/json", "txt", "text/plain");

    private final Access access;
    private final LiveView view;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);

    /** Returns once it is listening. */
    public PageServer(WebSettings settings, LiveView view) {
        this.view = view;
        access = new Access(settings.token());
        // The JDK's server would otherwise wait for ever on a browser that has stalled.
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", PATIENCE_S);
        System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", PATIENCE_S);
        try {
            server = HttpServer.create(settings.address(), 0);
        } catch (IOException e) {
            throw new BadInputException("The live page cannot listen on port %d (%s). Give it another."
                    .formatted(settings.address().getPort(), e.getMessage()), e);
        }
        server.setExecutor(threads);
        server.createContext("/", this::handle);
        server.start();
    }

    /** Where a browser finds it. */
    public String url() {
        InetSocketAddress address = server.getAddress();
        String host = address.getAddress().getHostAddress();
        return "http://" + (address.getAddress() instanceof Inet6Address ? "[" + host + "]" : host) + ":"
                + address.getPort() + "/";
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            String path = exchange.getRequestURI().getPath();
            String file = FILES.get(path);
            if (!access.isFromOurOwnPage(exchange.getRequestHeaders())) {
                send(exchange, HttpURLConnection.HTTP_FORBIDDEN, "txt", "Open this page by its own address.");
            } else if (!exchange.getRequestMethod().equals("GET")) {
                exchange.sendResponseHeaders(HttpURLConnection.HTTP_BAD_METHOD, -1);
            } else if (file != null) {
                send(exchange, HttpURLConnection.HTTP_OK, file.substring(file.indexOf('.') + 1), resource(file));
            } else if (!path.equals("/live")) {
                send(exchange, HttpURLConnection.HTTP_NOT_FOUND, "txt", "There is no such page.");
            } else if (!access.showsTheToken(exchange.getRequestHeaders())) {
                send(exchange, HttpURLConnection.HTTP_UNAUTHORIZED, "txt", "Add #token=... to the address.");
            } else {
                Matcher query = QUERY.matcher(String.valueOf(exchange.getRequestURI().getRawQuery()));
                send(exchange, HttpURLConnection.HTTP_OK, "json", query.matches()
                        ? view.json(Long.parseLong(query.group(1)), Long.parseLong(query.group(2))) : view.json(0, 0));
            }
        }
    }

    private static String resource(String name) throws IOException {
        try (InputStream stream = Objects.requireNonNull(PageServer.class.getResourceAsStream(name))) {
            return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    private static void send(HttpExchange exchange, int status, String type, String text) throws IOException {
        byte[] body = text.getBytes(StandardCharsets.UTF_8);
        exchange.getResponseHeaders().set("Content-Type", TYPES.get(type) + "; charset=utf-8");
        exchange.getResponseHeaders().set("Cache-Control", "no-store");
        exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
        exchange.getResponseHeaders().set("Cross-Origin-Resource-Policy", "same-origin");
        exchange.getResponseHeaders().set("Content-Security-Policy",
                "default-src 'self'; img-src data:; frame-ancestors 'none'");
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
    }
}

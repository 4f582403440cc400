package rwave.web;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import rwave.Mosquitto;

/** Headless Chromium, through its WebDriver. It can reach nothing but loopback. */
final class Chromium implements AutoCloseable {
    private final HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Process driver;
    private String url;

    Chromium(Path folder) throws IOException, InterruptedException {
        int port = Mosquitto.freePort();
        url = "http://127.0.0.1:" + port;
        driver = new ProcessBuilder("chromedriver", "--port=" + port).redirectErrorStream(true)
                .redirectOutput(folder.resolve("chromedriver.log").toFile()).start();
        List<String> flags = new ArrayList<>(List.of("--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                "--disable-background-networking", "--disable-component-update", "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"));
        if (System.getProperty("user.name").equals("root")) {
            flags.add("--no-sandbox");
        }
        await().atMost(Duration.ofMinutes(1)).ignoreExceptions().until(() -> send("GET", "/status", Map.of()) != null);
        Object session = send("POST", "/session", Map.of("capabilities",
                Map.of("alwaysMatch", Map.of("goog:chromeOptions", Map.of("args", flags)))));
        url += "/session/" + ((Map<?, ?>) session).get("sessionId");
    }

    void open(String address) throws IOException, InterruptedException {
        send("POST", "/url", Map.of("url", address));
    }

    String evaluate(String expression) throws IOException, InterruptedException {
        return (String) send("POST", "/execute/sync", Map.of("script", "return " + expression, "args", List.of()));
    }

    @Override
    public void close() throws IOException, InterruptedException {
        try {
            send("DELETE", "", Map.of());
        } finally {
            driver.descendants().forEach(ProcessHandle::destroyForcibly);
            driver.destroyForcibly();
        }
    }

    private Object send(String method, String path, Map<String, ?> body) throws IOException, InterruptedException {
        HttpResponse<String> answer = client.send(HttpRequest.newBuilder(URI.create(url + path))
                .method(method, HttpRequest.BodyPublishers.ofString(JSON.std.asString(body))).build(),
                HttpResponse.BodyHandlers.ofString());
        if (answer.statusCode() != 200) {
            throw new IOException(answer.body());
        }
        return JSON.std.mapFrom(answer.body()).get("value");
    }
}

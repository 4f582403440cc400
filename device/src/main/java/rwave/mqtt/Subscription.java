package rwave.mqtt;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;

/** Listens to a broker for as long as one connection lasts. */
public final class Subscription implements AutoCloseable {
    private final Connection connection;

    /** Returns once it is listening. The listener takes topic and text, on a thread that it must not block. */
    public Subscription(BrokerUrl broker, String filter, BiConsumer<String, String> listener) {
        String clientId = "rwave-listener-" + Integer.toHexString(ThreadLocalRandom.current().nextInt());
        connection = new Connection(broker, clientId, () -> { },
                (topic, payload) -> listener.accept(topic, new String(payload, StandardCharsets.UTF_8)));
        try {
            connection.connect();
            connection.subscribe(filter);
        } catch (IOException e) {
            connection.close();
            throw new UncheckedIOException("Cannot listen to the broker at %s: %s.".formatted(broker, e.getMessage()),
                    e);
        }
    }

    @Override
    public void close() {
        connection.close();
    }
}

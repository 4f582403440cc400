package rwave.mqtt;

import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import rwave.store.outbox.Message;
import rwave.update.protocol.Mailbox;

/**
 * Retained messages to leave and topics to watch, which come and go while connections do too. Any thread may use its
 * mailboxes, and they never wait; a {@link Session} does the work on the connection's own thread.
 */
public final class RetainedTopics {
    private static final int IN_FLIGHT = 16;

    private final Runnable wake;
    private final Map<String, Consumer<byte[]>> readers = new ConcurrentHashMap<>();
    /** The latest message for each topic that the broker has not acknowledged, oldest first. */
    private final Map<String, Message> unsent = new LinkedHashMap<>();
    private final boolean repeat;
    private final Map<String, Message> repeated = new HashMap<>();

    /**
     * Starts with nothing to do.
     *
     * @param wake is called when a session has work
     * @param repeat whether each new connection leaves the messages again, for a broker that has lost them
     */
    RetainedTopics(Runnable wake, boolean repeat) {
        this.wake = wake;
        this.repeat = repeat;
    }

    /** The topics below those of one device. */
    public Mailbox of(Topics device) {
        return new Mailbox() {
            @Override
            public void leave(String topic, byte[] payload) {
                add(new Message(device.under(topic), new String(payload, StandardCharsets.UTF_8)));
                wake.run();
            }

            @Override
            public void watch(String topic, Consumer<byte[]> reader) {
                readers.put(device.under(topic), reader);
                wake.run();
            }

            @Override
            public void unwatch(String topic) {
                readers.remove(device.under(topic));
                wake.run();
            }
        };
    }

    void received(String topic, byte[] payload) {
        Consumer<byte[]> reader = readers.get(topic);
        if (reader != null) {
            reader.accept(payload);
        }
    }

    synchronized int unsent() {
        return unsent.size();
    }

    synchronized Session over(Connection connection) {
        repeated.forEach(unsent::putIfAbsent);
        return new Session(connection);
    }

    private synchronized void add(Message message) {
        unsent.remove(message.topic());
        unsent.put(message.topic(), message);
        if (repeat && !message.json().isEmpty()) {
            repeated.put(message.topic(), message);
        }
    }

    private synchronized List<Message> oldestUnsent() {
        return unsent.values().stream().limit(IN_FLIGHT).toList();
    }

    private synchronized void acknowledged(Message message) {
        unsent.remove(message.topic(), message);
    }

    /** The work over one connection. */
    final class Session {
        private final Connection connection;
        private final Map<String, Consumer<byte[]>> subscribed = new HashMap<>();
        private final Queue<Connection.Receipt> subscribing = new ArrayDeque<>();
        private final Map<Message, Connection.Receipt> inFlight = new HashMap<>();

        private Session(Connection connection) {
            this.connection = connection;
        }

        /** Does what can be done without waiting, and says whether the broker has confirmed everything. */
        boolean step() throws BrokerFault {
            for (String topic : List.copyOf(subscribed.keySet())) {
                if (!readers.containsKey(topic)) {
                    subscribed.remove(topic);
                    connection.unsubscribe(topic);
                }
            }
            for (Map.Entry<String, Consumer<byte[]>> wanted : readers.entrySet()) {
                // A new reader subscribes again, so that it gets the retained message too.
                if (!wanted.getValue().equals(subscribed.put(wanted.getKey(), wanted.getValue()))) {
                    subscribing.add(connection.watch(wanted.getKey()));
                }
            }
            subscribing.removeIf(Connection.Receipt::isDone);
            for (Message message : List.copyOf(inFlight.keySet())) {
                if (inFlight.containsKey(message) && inFlight.get(message).isDone()) {
                    inFlight.remove(message);
                    acknowledged(message);
                }
            }
            for (Message message : oldestUnsent()) {
                if (inFlight.size() < IN_FLIGHT && !inFlight.containsKey(message)) {
                    inFlight.put(message, connection.publish(message, 1, true));
                }
            }
            return subscribing.isEmpty() && unsent() == 0;
        }
    }
}

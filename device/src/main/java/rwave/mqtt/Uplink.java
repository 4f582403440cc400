package rwave.mqtt;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.tinylog.Logger;

/**
 * Gets a device's messages to the broker, whenever the broker is there. A settled beat is held, in memory, until it
 * is acknowledged, and is sent again after a lost connection. A live beat is sent at once or not at all.
 *
 * <p>{@link #run} is the network thread. Any other thread may call the rest.
 */
public final class Uplink {
    private static final int SETTLED_QUEUED = 4096;
    private static final int SETTLED_IN_FLIGHT = 64;
    private static final int LIVE_QUEUED = 256;
    private static final Duration STATUS_EVERY = Duration.ofSeconds(10);
    private static final Duration RETRY_AFTER = Duration.ofSeconds(1);

    private final BrokerUrl broker;
    private final Topics topics;
    private final Function<Boolean, byte[]> status;
    private final BlockingQueue<byte[]> live = new ArrayBlockingQueue<>(LIVE_QUEUED);
    private final BlockingQueue<byte[]> settled = new ArrayBlockingQueue<>(SETTLED_QUEUED);
    private final List<byte[]> unacknowledged = new ArrayList<>();
    private final Queue<Connection.Receipt> receipts = new ArrayDeque<>();
    private final AtomicLong waiting = new AtomicLong();
    private final Semaphore wake = new Semaphore(0);
    private volatile boolean connected;
    private volatile boolean finishing;
    private volatile boolean stopped;
    private long statusSentAt;

    /** {@code status} gives the status message, for a device that is online or not. */
    public Uplink(BrokerUrl broker, Topics topics, Function<Boolean, byte[]> status) {
        this.broker = broker;
        this.topics = topics;
        this.status = status;
    }

    public void sendLive(byte[] payload) {
        if (connected && live.offer(payload)) {
            wake.release();
        }
    }

    /** Waits while the queue is full. */
    public void sendSettled(byte[] payload) throws InterruptedException {
        waiting.incrementAndGet();
        boolean queued = false;
        while (!queued && !stopped) {
            queued = settled.offer(payload, 100, TimeUnit.MILLISECONDS);
        }
        wake.release();
    }

    public boolean isConnected() {
        return connected;
    }

    /** The settled beats that the broker has not acknowledged. */
    public long waiting() {
        return waiting.get();
    }

    /** Makes {@link #run} return once the broker has everything. */
    public void finish() {
        finishing = true;
        wake.release();
    }

    /** Makes {@link #run} return, whatever is left. */
    public void stop() {
        stopped = true;
        wake.release();
    }

    /** Connects, publishes and connects again, until finished or stopped. */
    public void run() throws InterruptedException {
        String lastProblem = "";
        try (Connection connection = new Connection(broker, "rwave-" + topics.deviceId(), wake::release,
                (topic, payload) -> { })) {
            while (!stopped) {
                try {
                    connection.setWill(topics.status(), status.apply(false));
                    connection.connect();
                    Logger.info("Publishing to {} under {}", broker, topics.all());
                    lastProblem = "";
                    publishUntilDone(connection);
                    return;
                } catch (IOException e) {
                    if (!connected && !lastProblem.equals(e.getMessage())) {
                        Logger.warn("Cannot reach the broker at {}: {}. Will keep trying.", broker, e.getMessage());
                        lastProblem = String.valueOf(e.getMessage());
                    }
                    connected = false;
                    connection.abandon();
                    Thread.sleep(RETRY_AFTER.toMillis());
                }
            }
        }
    }

    private void publishUntilDone(Connection connection) throws IOException, InterruptedException {
        live.clear();
        receipts.clear();
        connected = true;
        publishStatus(connection, true);
        for (byte[] payload : unacknowledged) {
            receipts.add(connection.publish(topics.settledBeats(), payload, 1, false));
        }
        while (true) {
            for (byte[] payload = live.poll(); payload != null; payload = live.poll()) {
                connection.publish(topics.liveBeats(), payload, 0, false);
            }
            publishSettled(connection);
            if (stopped || (finishing && waiting.get() == 0)) {
                publishStatus(connection, false).await();
                return;
            }
            if (System.nanoTime() - statusSentAt > STATUS_EVERY.toNanos()) {
                publishStatus(connection, true);
            }
            if (wake.tryAcquire(1, TimeUnit.SECONDS)) {
                wake.drainPermits();
            }
            if (!connection.isConnected()) {
                throw new IOException("the connection was lost");
            }
        }
    }

    private void publishSettled(Connection connection) throws IOException {
        while (!receipts.isEmpty() && receipts.element().isAcknowledged()) {
            receipts.remove();
            unacknowledged.remove(0);
            waiting.decrementAndGet();
        }
        while (unacknowledged.size() < SETTLED_IN_FLIGHT && !settled.isEmpty()) {
            byte[] payload = settled.remove();
            unacknowledged.add(payload);
            receipts.add(connection.publish(topics.settledBeats(), payload, 1, false));
        }
    }

    private Connection.Receipt publishStatus(Connection connection, boolean online) throws IOException {
        statusSentAt = System.nanoTime();
        return connection.publish(topics.status(), status.apply(online), 1, true);
    }
}

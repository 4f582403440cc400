package rwave.mqtt;

import java.io.IOException;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import rwave.update.protocol.Mailbox;

/**
 * An operator's connection to the mailboxes of many devices. It does not reconnect: every order is retained, so a
 * command that lost the broker can simply be given again. One thread uses it, and nothing moves unless that waits here.
 */
public final class OperatorLink implements AutoCloseable {
    private static final long POLL_MS = 20;

    private final Broker broker;
    private final Semaphore wake = new Semaphore(0);
    private final RetainedTopics topics = new RetainedTopics(wake::release, false);
    private final Connection connection;
    private final RetainedTopics.Session session;
    private boolean idle;

    public OperatorLink(Broker broker) throws IOException {
        this.broker = broker;
        try {
            connection = new Connection(broker, "rwave-operator-" + UUID.randomUUID(), Optional.empty(), wake::release,
                    topics::received);
        } catch (BrokerFault e) {
            throw worded(e);
        }
        session = topics.over(connection);
    }

    public Mailbox mailbox(String deviceId) {
        return topics.of(new Topics(deviceId));
    }

    /** Returns once the broker has all that was left for it, and has confirmed every watch. */
    public void flush() throws IOException, InterruptedException {
        workUntil(() -> idle);
    }

    /** Keeps messages moving until the condition holds. */
    public void workUntil(BooleanSupplier done) throws IOException, InterruptedException {
        try {
            while (true) {
                connection.check();
                idle = session.step();
                if (done.getAsBoolean()) {
                    return;
                }
                if (wake.tryAcquire(POLL_MS, TimeUnit.MILLISECONDS)) {
                    wake.drainPermits();
                }
            }
        } catch (BrokerFault e) {
            throw worded(e);
        }
    }

    @Override
    public void close() {
        connection.disconnect();
        connection.close();
    }

    private IOException worded(BrokerFault fault) {
        return new IOException("Cannot use the broker at %s: %s. %s".formatted(broker, fault.getMessage(), fault.fix()),
                fault);
    }
}

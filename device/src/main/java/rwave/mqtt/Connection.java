package rwave.mqtt;

import java.io.IOException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.function.BiConsumer;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.IMqttToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.tinylog.Logger;

/**
 * One Paho client, with its traps fenced off: every wait is bounded, nothing is stored in the working directory, and
 * it never reconnects by itself, since Paho's own retry starts only after a first success.
 */
final class Connection implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final int KEEP_ALIVE_S = 15;
    /** Far above what callers keep in flight, so that Paho never refuses a message for it. */
    private static final int MAX_IN_FLIGHT = 1000;

    private final BrokerUrl broker;
    private final MqttAsyncClient client;
    private final MqttConnectOptions options = new MqttConnectOptions();

    /**
     * Both callbacks run on Paho's thread, and must not block.
     *
     * @param changed is called when a message has been delivered, or the connection lost
     * @param received takes the topic and payload of each message that arrives
     */
    Connection(BrokerUrl broker, String clientId, Runnable changed, BiConsumer<String, byte[]> received) {
        this.broker = broker;
        try {
            client = new MqttAsyncClient(broker.toString(), clientId, new MemoryPersistence());
        } catch (MqttException e) {
            throw new IllegalStateException("Cannot make an MQTT client: " + reason(e) + ".", e);
        }
        options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
        options.setConnectionTimeout((int) PATIENCE.toSeconds());
        options.setKeepAliveInterval(KEEP_ALIVE_S);
        options.setMaxInflight(MAX_IN_FLIGHT);
        client.setCallback(new MqttCallback() {
            @Override
            public void connectionLost(Throwable cause) {
                Logger.warn("Lost the broker at {}: {}.", broker, reason(cause));
                changed.run();
            }

            @Override
            public void messageArrived(String topic, MqttMessage message) {
                received.accept(topic, message.getPayload());
            }

            @Override
            public void deliveryComplete(IMqttDeliveryToken token) {
                changed.run();
            }
        });
    }

    /** What the broker publishes, retained, if the next connection dies. */
    void setWill(String topic, byte[] payload) {
        options.setWill(topic, payload, 1, true);
    }

    void connect() throws IOException {
        try {
            client.connect(options).waitForCompletion(PATIENCE.toMillis());
        } catch (MqttException e) {
            abandon();
            throw new IOException(reason(e), e);
        }
    }

    boolean isConnected() {
        return client.isConnected();
    }

    void subscribe(String filter) throws IOException {
        try {
            client.subscribe(filter, 1).waitForCompletion(PATIENCE.toMillis());
        } catch (MqttException e) {
            throw new IOException(reason(e), e);
        }
    }

    Receipt publish(String topic, byte[] payload, int qos, boolean retained) throws IOException {
        try {
            return new Receipt(client.publish(topic, payload, qos, retained));
        } catch (MqttException e) {
            throw new IOException(reason(e), e);
        }
    }

    /** Drops the socket with no goodbye, so that the broker publishes the will. */
    void abandon() {
        try {
            client.disconnectForcibly(0, 1, false);
        } catch (MqttException e) {
            Logger.debug("Dropping the connection to {}: {}.", broker, reason(e));
        }
    }

    @Override
    public void close() {
        try {
            if (client.isConnected()) {
                client.disconnect(0).waitForCompletion(PATIENCE.toMillis());
            }
            client.close(true);
        } catch (MqttException e) {
            Logger.debug("Closing the connection to {}: {}.", broker, reason(e));
        }
    }

    private static String reason(Throwable problem) {
        Throwable cause = problem.getCause();
        if (cause instanceof UnknownHostException) {
            return "there is no such host";
        }
        return cause == null || cause.getMessage() == null ? String.valueOf(problem.getMessage()) : reason(cause);
    }

    /** Tells whether the broker has a message. */
    static final class Receipt {
        private final IMqttToken token;

        private Receipt(IMqttToken token) {
            this.token = token;
        }

        boolean isAcknowledged() {
            return token.isComplete() && token.getException() == null;
        }

        void await() throws IOException {
            try {
                token.waitForCompletion(PATIENCE.toMillis());
            } catch (MqttException e) {
                throw new IOException(reason(e), e);
            }
        }
    }
}

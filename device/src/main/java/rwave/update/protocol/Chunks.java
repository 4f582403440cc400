package rwave.update.protocol;

import java.util.Optional;
import rwave.update.bundle.Seal;

/** How a bundle is cut into messages. Each has its own topic, so a device fetches just the ones that it lacks. */
public final class Chunks {
    /** As Base64 this stays under 128 KB, the lowest limit of the common hosted brokers. */
    public static final int BYTES = 1 << 16;

    private Chunks() {}

    public static int count(long bundleBytes) {
        return (int) ((bundleBytes + BYTES - 1) / BYTES);
    }

    public static String topic(String orderId, int index) {
        return "model/chunk/" + orderId + "/" + index;
    }

    public static byte[] json(byte[] data) {
        return new Fields().with("data", data).json();
    }

    /** The data, unless the message is not a chunk. */
    public static Optional<byte[]> parse(byte[] json) {
        return Fields.read(json, fields -> fields.bytes("data"));
    }

    /** Takes an order's chunks off the broker. */
    public static void clear(Order order, Mailbox mailbox) {
        for (int i = 0; i < count(Math.min(order.bundleBytes(), Seal.MAX_BUNDLE_BYTES)); i++) {
            mailbox.leave(topic(order.id(), i), new byte[0]);
        }
    }
}

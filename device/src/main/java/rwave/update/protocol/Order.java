package rwave.update.protocol;

import java.util.Base64;
import java.util.Optional;

/**
 * What an operator asks of a device. Nothing in it is believed until its signature has been checked.
 *
 * @param id random, so that the answer can be told from the answers to earlier orders
 * @param rollback whether it asks for the model before, and not for a new one
 * @param proof in Base64: the start of the bundle, or the signature of the rollback
 * @param bundleBytes the length of the bundle
 */
public record Order(String id, boolean rollback, String proof, long bundleBytes) {
    public static final String TOPIC = "model/order";

    /** Refuses an id that is not a short word, since a device repeats and stores it. */
    public Order {
        if (!id.matches("[0-9A-Za-z-]{1,64}")) {
            throw new IllegalArgumentException("not an order's id");
        }
    }

    public static Order toInstall(String id, byte[] start, long bundleBytes) {
        return new Order(id, false, Base64.getEncoder().encodeToString(start), bundleBytes);
    }

    public static Order toRollBack(String id, byte[] signature) {
        return new Order(id, true, Base64.getEncoder().encodeToString(signature), 0);
    }

    public static Optional<Order> parse(byte[] json) {
        return Fields.read(json, fields -> fields.has("rollback")
                ? toRollBack(fields.text("id"), fields.bytes("rollback"))
                : toInstall(fields.text("id"), fields.bytes("seal"), fields.whole("bytes")));
    }

    public byte[] proofBytes() {
        return Base64.getDecoder().decode(proof);
    }

    public byte[] json() {
        Fields fields = new Fields().with("id", id);
        return (rollback ? fields.with("rollback", proof) : fields.with("seal", proof).with("bytes", bundleBytes))
                .json();
    }
}

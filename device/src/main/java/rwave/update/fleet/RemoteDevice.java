package rwave.update.fleet;

import java.util.Arrays;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import rwave.update.bundle.RollbackSignature;
import rwave.update.bundle.Seal;
import rwave.update.bundle.SigningKey;
import rwave.update.protocol.Chunks;
import rwave.update.protocol.Fields;
import rwave.update.protocol.Mailbox;
import rwave.update.protocol.ModelState;
import rwave.update.protocol.Order;
import rwave.update.protocol.Step;

/** One device, as its retained messages show it, and the order that it was given. */
public final class RemoteDevice {
    private final String id;
    private final Mailbox mailbox;
    private final String orderId = UUID.randomUUID().toString();
    private volatile @Nullable Boolean online;
    private volatile @Nullable ModelState state;
    private @Nullable Order standing;
    private volatile @Nullable Step answer;
    private volatile boolean orderShown;
    private boolean ordered;

    /** Starts watching. {@code changed} is called, on another thread, whenever there is news of the device. */
    public RemoteDevice(String id, Mailbox mailbox, Runnable changed) {
        this.id = id;
        this.mailbox = mailbox;
        mailbox.watch("status", json -> {
            boolean first = online == null;
            online = Fields.read(json, status -> status.isTrue("online")).orElse(false);
            if (first) {
                changed.run();
            }
        });
        mailbox.watch(Order.TOPIC, json -> see(Order.parse(json).orElse(null)));
        mailbox.watch(ModelState.TOPIC, json -> ModelState.parse(json).ifPresent(reported -> {
            boolean first = state == null;
            boolean answered = reported.step().orderId().equals(orderId) && !reported.step().equals(answer);
            state = reported;
            if (answered) {
                answer = reported.step();
            }
            if (first || answered) {
                changed.run();
            }
        }));
    }

    public String id() {
        return id;
    }

    public boolean isOnline() {
        return Boolean.TRUE.equals(online);
    }

    /** Empty if the broker has never heard of its model. */
    public Optional<ModelState> state() {
        return Optional.ofNullable(state);
    }

    /** Whether it has been given this run's order. */
    public boolean isOrdered() {
        return ordered;
    }

    /** Whether that order was seen to arrive. A broker acknowledges one that its ACL forbids, and discards it. */
    public boolean isOrderConfirmed() {
        return orderShown || answer != null;
    }

    /** How far it has come with that order. */
    public Optional<Step> answer() {
        return Optional.ofNullable(answer);
    }

    /** Whether it has done what it was ordered to. */
    public boolean hasComplied() {
        return hasVerdict() && !hasRefused();
    }

    /** Whether both its status and its model's state have come. */
    boolean isKnown() {
        return online != null && state != null;
    }

    boolean hasVerdict() {
        return answer().filter(step -> step.stage().isVerdict()).isPresent();
    }

    boolean hasRefused() {
        return answer().filter(step -> step.stage() == Step.Stage.REFUSED).isPresent();
    }

    /** Leaves a bundle for it. The order goes last, so that a device finds every chunk there. */
    public void offer(byte[] bundle) {
        for (int i = 0; i < Chunks.count(bundle.length); i++) {
            int from = i * Chunks.BYTES;
            mailbox.leave(Chunks.topic(orderId, i),
                    Chunks.json(Arrays.copyOfRange(bundle, from, Math.min(bundle.length, from + Chunks.BYTES))));
        }
        give(Order.toInstall(orderId, Arrays.copyOf(bundle, Math.min(bundle.length, Seal.BYTES)), bundle.length));
    }

    /** Leaves an order to give up the model that it last reported. A device that has reported none gets no order. */
    public void orderRollback(SigningKey key) {
        state().ifPresent(known ->
                give(Order.toRollBack(orderId, RollbackSignature.sign(key, id, known.rollbackToken()))));
    }

    private void give(Order order) {
        mailbox.leave(Order.TOPIC, order.json());
        ordered = true;
    }

    /** Once this run's order has taken another's place, nobody else will clear that one's chunks. */
    private void see(@Nullable Order shown) {
        if (shown != null && shown.id().equals(orderId) && !orderShown) {
            if (standing != null) {
                Chunks.clear(standing, mailbox);
            }
            orderShown = true;
        }
        standing = shown;
    }
}

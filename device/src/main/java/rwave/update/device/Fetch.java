package rwave.update.device;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import rwave.update.bundle.Refusal;
import rwave.update.protocol.Chunks;
import rwave.update.protocol.Mailbox;

/**
 * Fetches a bundle's chunks one at a time, so that it costs one chunk of memory and a beat never queues behind more
 * than one.
 */
final class Fetch {
    private static final Duration POLL = Duration.ofMillis(200);

    private Fetch() {}

    /** Returns true once the download is whole, and false if it is no longer wanted before that. */
    static boolean all(Mailbox mailbox, String orderId, Download download, BooleanSupplier wanted)
            throws IOException, Refusal, InterruptedException {
        while (!download.isWhole()) {
            String topic = Chunks.topic(orderId, download.next());
            BlockingQueue<byte[]> arrived = new ArrayBlockingQueue<>(1);
            mailbox.watch(topic, json -> Chunks.parse(json).ifPresent(arrived::offer));
            try {
                Optional<byte[]> chunk = Optional.empty();
                while (chunk.isEmpty()) {
                    if (!wanted.getAsBoolean()) {
                        return false;
                    }
                    chunk = Optional.ofNullable(arrived.poll(POLL.toMillis(), TimeUnit.MILLISECONDS));
                }
                download.add(chunk.get());
            } finally {
                mailbox.unwatch(topic);
            }
        }
        return true;
    }
}

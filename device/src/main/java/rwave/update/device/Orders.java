package rwave.update.device;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;
import rwave.format.FileProblems;
import rwave.update.bundle.Refusal;
import rwave.update.bundle.RollbackSignature;
import rwave.update.bundle.Seal;
import rwave.update.bundle.TrustedKeys;
import rwave.update.protocol.Chunks;
import rwave.update.protocol.Mailbox;
import rwave.update.protocol.ModelState;
import rwave.update.protocol.Order;
import rwave.update.protocol.Step;

/**
 * Answers a device's orders, one at a time, on a thread of its own, so that nothing an update does can hold up a beat.
 * An order stays with the broker until it has its verdict, so one that a restart cut short is simply taken up again.
 */
final class Orders {
    private interface Work {
        void run() throws Refusal, IOException, InterruptedException;
    }

    private static final Duration TRAY_POLL = Duration.ofSeconds(1);
    /** A start that lasts this long is not part of a crash loop. */
    private static final Duration SURVIVAL = Duration.ofMinutes(1);
    private static final int CRASHES_ALLOWED = 3;

    private final String deviceId;
    private final Mailbox mailbox;
    private final TrustedKeys keys;
    private final Slots slots;
    private final RunningModel running;
    private final Installation installation;
    private final Consumer<Step> reports;
    private final Path downloads;
    private final Tray tray;
    private final Attempts attempts;
    private final AtomicReference<@Nullable Order> latest = new AtomicReference<>();
    private final Semaphore wake = new Semaphore(0);

    Orders(String deviceId, Mailbox mailbox, Path stateFolder, Installation installation) {
        this.deviceId = deviceId;
        this.mailbox = mailbox;
        this.installation = installation;
        keys = installation.settings().keys();
        slots = installation.slots();
        running = installation.running();
        reports = installation.reports();
        downloads = ModelUpdates.folderIn(stateFolder).resolve("download");
        tray = new Tray(stateFolder);
        attempts = new Attempts(ModelUpdates.folderIn(stateFolder).resolve("attempts.json"));
    }

    /** Runs until it is interrupted. */
    void answerAll() throws InterruptedException {
        mailbox.watch(Order.TOPIC, json -> {
            latest.set(Order.parse(json).orElse(null));
            wake.release();
        });
        long startNanos = System.nanoTime();
        while (true) {
            Order order = latest.get();
            if (order != null && !slots.hasAnswered(order.id())) {
                answer(order.id(), () -> carryOut(order));
                // The order itself stays: clearing it could wipe out a newer one that is just on its way.
                Chunks.clear(order, mailbox);
            }
            emptyTray();
            if (System.nanoTime() - startNanos > SURVIVAL.toNanos()) {
                running.survived();
            }
            if (wake.tryAcquire(TRAY_POLL.toMillis(), TimeUnit.MILLISECONDS)) {
                wake.drainPermits();
            }
        }
    }

    private void answer(String orderId, Work work) throws InterruptedException {
        try {
            work.run();
        } catch (Refusal refusal) {
            refuse(orderId, refusal.code(), String.valueOf(refusal.getMessage()));
        } catch (IOException e) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            refuse(orderId, Refusal.Code.STORAGE, "Cannot store the model: " + FileProblems.reason(e) + ".");
        } catch (RuntimeException e) {
            refuse(orderId, Refusal.Code.UNUSABLE_MODEL, "The update failed: " + e);
        }
    }

    private void refuse(String orderId, Refusal.Code code, String reason) {
        Step step = new Step(orderId, Step.Stage.REFUSED, code.label(), reason);
        slots.refuse(step);
        reports.accept(step);
    }

    private void carryOut(Order order) throws Refusal, IOException, InterruptedException {
        if (order.rollback()) {
            rollBack(order);
            return;
        }
        Seal seal = Seal.verify(order.bundleBytes(), order.proofBytes(), keys);
        Installation.requireNewer(seal, slots);
        Download download = new Download(downloads, seal);
        reports.accept(Step.of(order.id(), Step.Stage.DOWNLOADING, "Fetching version %d, from chunk %d of %d."
                .formatted(seal.version(), download.next() + 1, Chunks.count(seal.bundleBytes()))));
        if (Fetch.all(mailbox, order.id(), download, () -> order.equals(latest.get()))) {
            install(order.id(), download.file());
        }
    }

    /** The bundle is removed once it has its verdict. If the service stops first, it is kept for the next start. */
    private void install(String orderId, Path bundle) throws InterruptedException, IOException {
        try {
            answer(orderId, () -> {
                if (attempts.begin(orderId) >= CRASHES_ALLOWED) {
                    throw new Refusal(Refusal.Code.CRASHED, "The service died each time that it tried this model.");
                }
                installation.install(orderId, bundle);
            });
        } finally {
            attempts.succeed();
        }
        Files.deleteIfExists(bundle);
    }

    private void rollBack(Order order) throws Refusal {
        ModelState state = slots.state();
        RollbackSignature.verify(order.proofBytes(), keys, deviceId, state.rollbackToken());
        if (slots.active().isEmpty()) {
            throw new Refusal(Refusal.Code.BAD_ORDER, "The built-in model is in use, and there is none before it.");
        }
        Step step = Step.of(order.id(), Step.Stage.ROLLED_BACK,
                "Version " + state.version() + " was withdrawn by order.");
        running.rollBack(step);
        reports.accept(step);
    }

    private void emptyTray() throws InterruptedException {
        try {
            Optional<Path> bundle = tray.next();
            if (bundle.isPresent() && slots.hasAnswered(Tray.orderId(bundle.get()))) {
                Files.delete(bundle.get());
            } else if (bundle.isPresent()) {
                install(Tray.orderId(bundle.get()), bundle.get());
            }
        } catch (IOException e) {
            Logger.debug("Cannot empty the tray: {}.", FileProblems.reason(e));
        }
    }
}

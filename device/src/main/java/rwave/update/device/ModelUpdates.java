package rwave.update.device;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;
import rwave.beat.detect.Validator;
import rwave.beat.score.Score;
import rwave.format.FileProblems;
import rwave.signal.SampleBlock;
import rwave.update.bundle.Refusal;
import rwave.update.bundle.RollbackSignature;
import rwave.update.bundle.Seal;
import rwave.update.protocol.Chunks;
import rwave.update.protocol.Mailbox;
import rwave.update.protocol.ModelState;
import rwave.update.protocol.Order;
import rwave.update.protocol.Step;

/**
 * Answers a device's orders, one at a time, on a thread of its own, so that nothing an update does can hold up a beat.
 * An order stays with the broker until it has its verdict, so one that a restart cut short is simply taken up again.
 */
public final class ModelUpdates implements AutoCloseable {
    private interface Work {
        void run() throws Refusal, IOException, InterruptedException;
    }

    private static final Duration TRAY_POLL = Duration.ofSeconds(1);
    /** A start that lasts this long is not part of a crash loop. */
    private static final Duration SURVIVAL = Duration.ofMinutes(1);
    private static final int CRASHES_ALLOWED = 3;

    private final Path folder;
    private final UpdateSettings settings;
    private final Slots slots;
    private final Tray tray;
    private final Attempts attempts;
    private final RunningModel running;
    private final Installation installation;
    private final AtomicReference<@Nullable Order> latest = new AtomicReference<>();
    private final Semaphore wake = new Semaphore(0);
    private final Object shadowLock = new Object();
    private @Nullable Shadow shadow;
    /** What happened while the model was being loaded, before there was anybody to tell. */
    private final Queue<Step> untold = new ConcurrentLinkedQueue<>();
    private volatile Consumer<Step> reports = untold::add;
    private volatile double rateHz;
    private final AtomicLong observed = new AtomicLong();

    /** Loads the model of the active slot. {@code loader} opens the model in a folder, or else the built-in one. */
    public ModelUpdates(Path stateFolder, UpdateSettings settings,
            Function<Optional<Path>, ? extends Validator> loader) {
        this.settings = settings;
        folder = folderIn(stateFolder);
        slots = new Slots(folder);
        tray = new Tray(stateFolder);
        attempts = new Attempts(folder.resolve("attempts.json"));
        running = new RunningModel(folder, slots, loader, step -> reports.accept(step));
        installation = new Installation(settings, slots, running, loader, new LiveHost());
    }

    static Path folderIn(Path stateFolder) {
        return stateFolder.toAbsolutePath().resolve("models");
    }

    /** The model to use; only the pipeline's thread may ask it. */
    public Supplier<Validator> model() {
        return running;
    }

    /** The versions, and the last verdict. */
    public ModelState state() {
        return slots.state();
    }

    /** The pipeline's thread passes each block through here, for a model in the shadow. */
    public void observe(SampleBlock block) {
        observed.addAndGet(block.length());
        synchronized (shadowLock) {
            if (shadow != null) {
                shadow.accept(block);
            }
        }
    }

    /** How far the pipeline has come on the sample clock. Ask only once {@link #run} has started. */
    public double observedS() {
        return observed.get() / rateHz;
    }

    /** The updates' thread: runs until it is interrupted. {@code events} is told of each step, on any thread. */
    public void run(String deviceId, double signalRateHz, Mailbox mailbox, Consumer<ModelState> events) {
        rateHz = signalRateHz;
        reports = step -> {
            Logger.info("Model {}: {}", step.stage().label(), step.reason());
            ModelState state = slots.state().with(step);
            events.accept(state);
            mailbox.leave(ModelState.TOPIC, state.fields().json());
        };
        mailbox.leave(ModelState.TOPIC, slots.state().fields().json());
        untold.forEach(reports);
        events.accept(slots.state().with(Step.of("", Step.Stage.RUNNING, "The service has started.")));
        mailbox.watch(Order.TOPIC, json -> {
            latest.set(Order.parse(json).orElse(null));
            wake.release();
        });
        try {
            answerOrders(deviceId, mailbox);
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
    }

    private void answerOrders(String deviceId, Mailbox mailbox) throws InterruptedException {
        long startNanos = System.nanoTime();
        while (true) {
            Order order = latest.get();
            if (order != null && !slots.hasAnswered(order.id())) {
                answer(order.id(), () -> carryOut(order, deviceId, mailbox));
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

    /** The service is stopping because it was asked to, or ran out of signal. */
    public void stoppedInOrder() {
        running.survived();
    }

    /** Call this once the pipeline and {@link #run} have stopped. */
    @Override
    public void close() {
        running.close();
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

    private void carryOut(Order order, String deviceId, Mailbox mailbox)
            throws Refusal, IOException, InterruptedException {
        if (order.rollback()) {
            rollBack(order, deviceId);
            return;
        }
        Seal seal = Seal.verify(order.bundleBytes(), order.proofBytes(), settings.keys());
        Installation.requireNewer(seal, slots);
        Download download = new Download(folder.resolve("download"), seal);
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

    private void rollBack(Order order, String deviceId) throws Refusal {
        ModelState state = slots.state();
        RollbackSignature.verify(order.proofBytes(), settings.keys(), deviceId, state.rollbackToken());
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

    private final class LiveHost implements Installation.Host {
        @Override
        public void report(Step step) {
            reports.accept(step);
        }

        @Override
        public Score shadow(Validator oldModel, Validator newModel) throws ExecutionException, InterruptedException {
            Shadow started = new Shadow(rateHz, settings.shadowS(), oldModel, newModel);
            try {
                setShadow(started);
                return started.result().get();
            } finally {
                setShadow(null);
            }
        }

        private void setShadow(@Nullable Shadow changed) {
            synchronized (shadowLock) {
                shadow = changed;
            }
        }
    }
}

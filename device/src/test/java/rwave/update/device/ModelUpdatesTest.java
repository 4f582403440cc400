package rwave.update.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rwave.inference.Accelerator;
import rwave.inference.CnnValidator;
import rwave.inference.Model;
import rwave.update.bundle.Bundle;
import rwave.update.bundle.Bundles;
import rwave.update.bundle.RollbackSignature;
import rwave.update.bundle.SigningKey;
import rwave.update.protocol.Mailbox;
import rwave.update.protocol.ModelState;
import rwave.update.protocol.Order;
import rwave.update.protocol.Step;

/** The checks that a device makes for itself, whatever the operator's tools did. It has accepted versions 2 and 3. */
class ModelUpdatesTest implements Mailbox {
    private static final String DEVICE = "bed-1";

    @TempDir
    private Path folder;
    private final Map<String, Consumer<byte[]>> readers = new ConcurrentHashMap<>();
    private final Map<String, ModelState> verdicts = new ConcurrentHashMap<>();
    private Bundles operator;
    private ModelUpdates updates;
    private Thread thread;

    @Override
    public void leave(String topic, byte[] payload) {
        ModelState.parse(payload).filter(state -> state.step().stage().isVerdict())
                .ifPresent(state -> verdicts.put(state.step().orderId(), state));
    }

    @Override
    public void watch(String topic, Consumer<byte[]> reader) {
        readers.put(topic, reader);
    }

    @Override
    public void unwatch(String topic) {
        readers.remove(topic);
    }

    @BeforeEach
    void start() throws Exception {
        operator = new Bundles(folder.resolve("keys"));
        Slots slots = new Slots(ModelUpdates.folderIn(folder));
        for (int version = 2; version <= 3; version++) {
            Path incoming = slots.newIncoming();
            Bundle.unpack(operator.builtin(version), incoming);
            slots.activate(incoming, version, Step.of("", Step.Stage.ACTIVATED, ""));
        }
        updates = new ModelUpdates(folder, new UpdateSettings(operator.trusted(), 0),
                slot -> new CnnValidator(slot.map(Model::read).orElseGet(Model::builtin), Accelerator.XNNPACK));
        thread = new Thread(() -> updates.run(DEVICE, new LiveSignal(500), this, state -> { }));
        thread.start();
        await().atMost(Duration.ofMinutes(1)).until(() -> readers.containsKey(Order.TOPIC));
    }

    @AfterEach
    void stop() throws InterruptedException {
        thread.interrupt();
        thread.join();
        updates.close();
    }

    @Test
    void rollsBackOnlyForATrustedKeyAndOnlyOnceForOneSignature() {
        byte[] foreign = rollbackBy(new Bundles(folder.resolve("stranger")));
        byte[] signed = rollbackBy(operator);
        assertThat(send(Order.toRollBack("foreign", foreign)).step().code()).isEqualTo("bad_order");
        assertThat(send(Order.toRollBack("signed", signed)).version()).isEqualTo(2);
        assertThat(send(Order.toRollBack("again", signed)).step().code()).isEqualTo("bad_order");
        assertThat(updates.state().version()).isEqualTo(2);
    }

    @Test
    void aWithdrawnVersionStaysOut() throws IOException {
        assertThat(send(Order.toRollBack("back", rollbackBy(operator))).version()).isEqualTo(2);
        Path withdrawn = operator.builtin(3);
        assertThat(carry("carried", Files.readAllBytes(withdrawn)).step().code()).isEqualTo("old_version");
        assertThat(send(Order.toInstall("sent", Bundle.start(withdrawn), Files.size(withdrawn))).step().code())
                .isEqualTo("old_version");
    }

    @Test
    void aGoodSealDoesNotLetOtherContentIn() throws IOException {
        byte[] bundle = Files.readAllBytes(operator.builtin(4));
        // The end of a ZIP, which unpacking does not read: only the digest can tell.
        bundle[bundle.length - 1] ^= 1;
        assertThat(carry("changed", bundle).step().code()).isEqualTo("damaged");
        assertThat(updates.state().version()).isEqualTo(3);
    }

    private byte[] rollbackBy(Bundles signer) {
        return RollbackSignature.sign(SigningKey.read(signer.privateKey()), DEVICE, updates.state().rollbackToken());
    }

    private ModelState send(Order order) {
        readers.get(Order.TOPIC).accept(order.json());
        return verdictOn(order.id());
    }

    /** Past {@link Tray#leave}, which has checks of its own. */
    private ModelState carry(String id, byte[] bundle) throws IOException {
        Path tray = Files.createDirectories(ModelUpdates.folderIn(folder).resolve("tray"));
        Files.move(operator.save(bundle), tray.resolve(id + ".bundle"));
        return verdictOn(id);
    }

    private ModelState verdictOn(String id) {
        await().atMost(Duration.ofMinutes(1)).until(() -> verdicts.containsKey(id));
        return verdicts.get(id);
    }
}

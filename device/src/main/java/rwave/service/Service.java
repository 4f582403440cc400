package rwave.service;

import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;
import rwave.beat.pipeline.BeatPipeline;
import rwave.mqtt.BrokerUrl;
import rwave.mqtt.Messages;
import rwave.mqtt.Topics;
import rwave.mqtt.Uplink;
import rwave.signal.SampleSource;

/**
 * One run of the service: a thread that samples, a thread that finds beats and a thread that talks to the broker,
 * joined by bounded queues. If one fails, the others wind down, and {@link #run} throws its failure.
 */
public final class Service {
    /** How long a service that was told to stop waits for the broker to take its last beats. */
    private static final Duration FAREWELL = Duration.ofSeconds(3);
    /** How long a replay waits for the broker before it starts, so that its first live beats are not lost. */
    private static final Duration HEAD_START = Duration.ofSeconds(1);
    private static final int BLOCK_SAMPLES = 256;

    private interface Job {
        void run() throws InterruptedException;
    }

    private final SampleSource source;
    private final boolean live;
    private final Detection detection;
    private final String runId = newRunId();
    private final Messages messages = new Messages(runId);
    private final Sampler sampler;
    private final Uplink uplink;
    private final BeatPublisher publisher;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private final CountDownLatch stopping = new CountDownLatch(1);

    /** A {@code live} source is one that cannot be kept waiting. The source and the detection stay the caller's. */
    public Service(SampleSource source, boolean live, Detection detection, BrokerUrl broker, Topics topics) {
        this(source, live, detection, broker, topics, BLOCK_SAMPLES);
    }

    Service(SampleSource source, boolean live, Detection detection, BrokerUrl broker, Topics topics, int blockSamples) {
        this.source = source;
        this.live = live;
        this.detection = detection;
        Timeline timeline = new Timeline(System::nanoTime, new WallClock(Clock.systemUTC(), Path.of("/")));
        sampler = new Sampler(source, live, timeline, blockSamples);
        uplink = new Uplink(broker, topics, this::status);
        publisher = new BeatPublisher(messages, timeline, uplink);
    }

    /** Returns when the signal has ended and the broker has every settled beat, or soon after {@link #stop}. */
    public void run(Supervisor supervisor) throws InterruptedException {
        Logger.info("Run {}: {}; detector {}, accelerator {}.", runId, source.description(),
                detection.settings().detector(), detection.accelerator());
        Thread network = start("network", uplink::run);
        for (long waited = 0; !live && !uplink.isConnected() && waited < HEAD_START.toMillis(); waited += 10) {
            Thread.sleep(10);
        }
        Thread pipeline = start("pipeline", this::findBeats);
        Thread sampling = start("sampler", sampler::run);
        supervisor.ready();
        for (int tick = 1; network.isAlive() && stopping.getCount() > 0; tick++) {
            network.join(100);
            if (tick % 10 == 0 && sampler.hasMoved()) {
                supervisor.alive();
            }
        }
        supervisor.stopping();
        network.join(FAREWELL.toMillis());
        uplink.stop();
        for (Thread thread : new Thread[] {sampling, pipeline, network}) {
            TimeUnit.SECONDS.timedJoin(thread, FAREWELL.toSeconds());
        }
        if (uplink.waiting() > 0) {
            Logger.warn("{} settled beats did not reach the broker.", uplink.waiting());
        }
        Throwable failed = failure.get();
        if (failed != null) {
            throw failed instanceof RuntimeException known
                    ? known : new IllegalStateException(failed.toString(), failed);
        }
    }

    /** Stops sampling, and settles the beats that were waiting. Any thread may call this. */
    public void stop() {
        sampler.stop();
        stopping.countDown();
    }

    private void findBeats() throws InterruptedException {
        try {
            BeatPipeline pipeline = detection.pipeline(source.rateHz(), publisher);
            sampler.drainTo(pipeline::accept);
            pipeline.finish();
        } finally {
            uplink.finish();
        }
    }

    private byte[] status(boolean online) {
        Map<String, Long> counters = new LinkedHashMap<>();
        counters.put("samples", sampler.samples());
        counters.put("lost_samples", sampler.lostSamples());
        publisher.count(counters);
        counters.put("unacknowledged", uplink.waiting());
        Map<String, @Nullable Object> details = new LinkedHashMap<>();
        details.put("model_version", detection.modelVersion().isPresent() ? detection.modelVersion().getAsInt() : null);
        details.put("accelerator", detection.accelerator());
        details.put("detector", detection.settings().detector().toString());
        details.put("rate_hz", source.rateHz());
        details.put("counters", counters);
        return messages.status(online, details);
    }

    private Thread start(String name, Job job) {
        Thread thread = new Thread(() -> {
            try {
                job.run();
            } catch (InterruptedException e) {
                throw new IllegalStateException("The " + name + " thread was interrupted.", e);
            }
        }, name);
        thread.setDaemon(true);
        thread.setUncaughtExceptionHandler((failed, cause) -> {
            failure.compareAndSet(null, cause);
            stop();
        });
        thread.start();
        return thread;
    }

    /** The time is for people to read. The random part is what makes it unique where the clock is wrong. */
    private static String newRunId() {
        String time = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString().replaceAll("[-:]", "");
        return time + "-" + HexFormat.of().toHexDigits(new SecureRandom().nextInt());
    }
}

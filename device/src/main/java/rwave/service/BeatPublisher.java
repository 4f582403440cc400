package rwave.service;

import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import rwave.beat.Beat;
import rwave.beat.BeatListener;
import rwave.beat.Origin;
import rwave.mqtt.Messages;
import rwave.mqtt.Uplink;

/** Numbers the pipeline's beats, and hands them to the uplink as messages. */
final class BeatPublisher implements BeatListener {
    private final Messages messages;
    private final Timeline timeline;
    private final Uplink uplink;
    private final AtomicLong live = new AtomicLong();
    private final AtomicLong settled = new AtomicLong();
    private final AtomicLong interpolated = new AtomicLong();

    BeatPublisher(Messages messages, Timeline timeline, Uplink uplink) {
        this.messages = messages;
        this.timeline = timeline;
        this.uplink = uplink;
    }

    @Override
    public void live(Beat beat) {
        uplink.sendLive(message(live, beat));
    }

    @Override
    public void settled(Beat beat) {
        interpolated.addAndGet(beat.origin() == Origin.INTERPOLATED ? 1 : 0);
        try {
            uplink.sendSettled(message(settled, beat));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted while a beat waited for the broker.", e);
        }
    }

    /** Adds its counters to a status. Any thread may call this. */
    void count(Map<String, Long> counters) {
        counters.put("live_beats", live.get());
        counters.put("settled_beats", settled.get());
        counters.put("interpolated_beats", interpolated.get());
    }

    private byte[] message(AtomicLong counter, Beat beat) {
        return messages.beat(counter.getAndIncrement(), beat, timeline.utc(beat.timeS()));
    }
}

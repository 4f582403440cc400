package rwave.store.recording;

import java.util.List;
import rwave.beat.Beat;
import rwave.format.wfdb.Annotation;
import rwave.signal.SampleBlock;

/**
 * Gathers samples, beats and events until the recorder's thread takes them. If the disk stalls for so long that this
 * fills up, a live signal's samples are left out, and a file is kept waiting. Any thread may use it.
 */
final class Intake {
    /** A megabyte: nine minutes at 500 Hz, and five seconds at 48 kHz. */
    private static final int MOST_CHUNKS = 64;

    private final Quantiser quantiser;
    private final boolean live;
    private final boolean fromAdc;
    private Batch batch = new Batch();
    private long position;
    private long endOfSamples;
    private long leftOut;
    private boolean finished;

    Intake(Recorder.Signal signal) {
        quantiser = new Quantiser(signal.unit());
        live = signal.live();
        fromAdc = signal.fromAdc();
    }

    /** Rounds an ADC's samples in place to what is stored, so that the recording gives the beats of the run. */
    synchronized void add(SampleBlock block) throws InterruptedException {
        while (!live && !finished && batch.chunks().size() >= MOST_CHUNKS) {
            wait();
        }
        if (block.kind() == SampleBlock.Kind.SAMPLES) {
            double[] values = block.values();
            for (int i = 0; i < block.length(); i++) {
                int sample = quantiser.sample(values[i]);
                put(position + i, sample);
                values[i] = fromAdc ? quantiser.scale().value(sample) : values[i];
            }
        } else if (position == 0 && block.length() > 0) {
            put(0, quantiser.scale().missing());
        }
        position += block.length();
        if (isHalfFull()) {
            notifyAll();
        }
    }

    synchronized void add(Beat beat) {
        if (!isOverflowing()) {
            batch.beats().add(beat);
        }
    }

    synchronized void add(Annotation event) {
        if (!isOverflowing()) {
            batch.events().add(event);
        }
    }

    /** Ends the signal. If it ends in a gap, one missing sample marks where. */
    synchronized void finish() {
        if (endOfSamples < position) {
            put(position - 1, quantiser.scale().missing());
        }
        finished = true;
        notifyAll();
    }

    /** Waits this long, or less if there is a lot to write or the signal has ended. */
    @SuppressWarnings("WaitNotInLoop") // Waking early only makes one batch smaller.
    synchronized Taken take(long waitMs) throws InterruptedException {
        if (!finished && !isHalfFull() && waitMs > 0) {
            wait(waitMs);
        }
        Taken taken = new Taken(batch, position, leftOut, finished);
        batch = new Batch();
        leftOut = 0;
        notifyAll();
        return taken;
    }

    private void put(long at, int sample) {
        List<Chunk> chunks = batch.chunks();
        Chunk last = chunks.isEmpty() ? null : chunks.get(chunks.size() - 1);
        if (last == null || !last.reaches(at) || last.scale().gain() != quantiser.scale().gain()) {
            if (isOverflowing()) {
                leftOut++;
                return;
            }
            last = new Chunk(at, quantiser.scale());
            chunks.add(last);
        }
        last.put(at, sample);
        endOfSamples = at + 1;
    }

    private boolean isHalfFull() {
        return batch.chunks().size() >= MOST_CHUNKS / 2;
    }

    private boolean isOverflowing() {
        return live && batch.chunks().size() >= MOST_CHUNKS;
    }

    /**
     * A batch, and how things stood when it was taken.
     *
     * @param position how far the sample clock had come
     * @param leftOut samples for which there was no room
     * @param last whether the signal had ended
     */
    record Taken(Batch batch, long position, long leftOut, boolean last) {}
}

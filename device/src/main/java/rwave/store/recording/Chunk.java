package rwave.store.recording;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import rwave.format.wfdb.SignalScale;

/** Samples that follow one another, as they will be on disk. One thread fills it, and then another reads it. */
final class Chunk {
    static final int SAMPLES = 4096;

    private final long firstSample;
    private final SignalScale scale;
    private final ByteBuffer bytes = ByteBuffer.allocate(SAMPLES * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);

    Chunk(long firstSample, SignalScale scale) {
        this.firstSample = firstSample;
        this.scale = scale;
    }

    long firstSample() {
        return firstSample;
    }

    long endSample() {
        return firstSample + bytes.position() / Integer.BYTES;
    }

    SignalScale scale() {
        return scale;
    }

    /** Whether there is room for a sample at this position. */
    boolean reaches(long position) {
        return position < firstSample + SAMPLES;
    }

    /** Adds a sample, and marks those that were skipped as missing. */
    void put(long position, int sample) {
        while (endSample() < position) {
            bytes.putInt(scale.missing());
        }
        bytes.putInt(sample);
    }

    ByteBuffer bytes() {
        return bytes.duplicate().flip().order(ByteOrder.LITTLE_ENDIAN);
    }
}

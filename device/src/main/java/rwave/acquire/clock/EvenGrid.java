package rwave.acquire.clock;

import rwave.signal.SampleBlock;
import rwave.signal.SampleBlock.Kind;

/**
 * Moves readings with uneven times to an even grid that starts at the first of them. A grid point lies on the straight
 * line between the readings either side of it, which cannot overshoot. If they are far apart or void, the point is
 * counted as missing, so the grid keeps step with the clock whatever is lost.
 */
public final class EvenGrid {
    /** A hole this short, a tenth of a QRS complex, is only jitter. */
    private static final long JITTER_NANOS = 10_000_000;
    /** At low rates a hole must still be less than one whole missing reading. */
    private static final double JITTER_PERIODS = 1.75;
    /** If time steps back, this much is left out, so that two pieces of signal are never joined as one. */
    private static final long SEAM_NANOS = 50_000_000;

    private final double rateHz;
    private final long maxHoleNanos;
    private final Readings readings;
    private int taken;
    private boolean started;
    private boolean atSeam;
    private long originNanos;
    private long points;
    private long beforeNanos;
    private double beforeValue;
    private Kind beforeKind = Kind.LOST;
    private long afterNanos;
    private double afterValue;
    private Kind afterKind = Kind.LOST;

    /** Takes its input from {@code readings}, which the caller refills whenever {@link #fill} has returned false. */
    public EvenGrid(double rateHz, Readings readings) {
        this.rateHz = rateHz;
        this.readings = readings;
        maxHoleNanos = Math.max(JITTER_NANOS, offsetNanos(JITTER_PERIODS, rateHz));
    }

    /** The time of a grid point after the first. Readings with exactly these times pass through unchanged. */
    public static long offsetNanos(double index, double rateHz) {
        return Math.round(index * 1e9 / rateHz);
    }

    /** Fills the block with the next grid points of one kind. If there is none yet, empties the readings instead. */
    public boolean fill(SampleBlock block) {
        if (!advance()) {
            readings.clear();
            taken = 0;
            return false;
        }
        Kind kind = kind();
        double[] values = block.values();
        long first = points;
        if (kind == Kind.SAMPLES) {
            while (points - first < values.length && advance() && kind() == kind) {
                values[(int) (points - first)] = value();
                points++;
            }
            block.setSamples((int) (points - first));
        } else {
            while (advance() && kind() == kind) {
                points++;
            }
            block.setMissing(kind, points - first);
        }
        return true;
    }

    /** Takes readings until one is at or after the next grid point. */
    private boolean advance() {
        while (!started || afterNanos < pointNanos()) {
            if (taken == readings.size()) {
                return false;
            }
            take(taken++);
        }
        return true;
    }

    private void take(int index) {
        long nanos = readings.nanos(index);
        if (!started) {
            started = true;
            originNanos = nanos;
        } else if (nanos <= afterNanos + (atSeam ? SEAM_NANOS : 0)) {
            atSeam |= readings.kind(index) == Kind.SAMPLES && afterNanos - nanos > JITTER_NANOS;
            return;
        }
        atSeam = false;
        beforeNanos = afterNanos;
        beforeValue = afterValue;
        beforeKind = afterKind;
        afterNanos = nanos;
        afterValue = readings.value(index);
        afterKind = readings.kind(index);
    }

    private Kind kind() {
        if (afterKind != Kind.SAMPLES || afterNanos == pointNanos()) {
            return afterKind;
        }
        return beforeKind == Kind.SAMPLES && afterNanos - beforeNanos > maxHoleNanos ? Kind.LOST : beforeKind;
    }

    private double value() {
        long early = afterNanos - pointNanos();
        return early == 0 ? afterValue : afterValue + (beforeValue - afterValue) * early / (afterNanos - beforeNanos);
    }

    private long pointNanos() {
        return originNanos + offsetNanos((double) points, rateHz);
    }
}

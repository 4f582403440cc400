package rwave.hrv;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.OptionalDouble;

/**
 * The rate over the latest intervals between live beats, from their mean, so that bigeminy reads true. An interval
 * counts only if noise could not have hidden a beat in it. IEC 60601-2-27 gives a monitor 10 s to follow a step from 80
 * to 120 a minute; this takes {@link #SPAN_S}.
 */
final class HeartRate {
    private static final double SPAN_S = 5;
    /** A slow heart needs longer than the span for this many. */
    private static final int FEWEST_INTERVALS = 3;
    private static final double LONGEST_SPAN_S = 15;
    /** With no sound interval for this long, the rate is no longer known. */
    private static final double STALE_S = 4;

    private record Interval(double fromS, double toS) {}

    private final Deque<Interval> intervals = new ArrayDeque<>();
    private double lastBeatS = Double.NaN;
    private double noisyUntilS = Double.NEGATIVE_INFINITY;

    void beat(double timeS) {
        if (lastBeatS > noisyUntilS) {
            intervals.add(new Interval(lastBeatS, timeS));
        }
        lastBeatS = timeS;
        intervals.removeIf(interval -> interval.toS() < timeS - LONGEST_SPAN_S);
    }

    /** Beats in this span may be missing, or false. */
    void noisy(double fromS, double toS) {
        intervals.removeIf(interval -> interval.toS() > fromS);
        noisyUntilS = toS;
    }

    /** The signal has broken off. */
    void reset() {
        intervals.clear();
        lastBeatS = Double.NaN;
    }

    OptionalDouble bpm(double nowS) {
        if (intervals.size() < FEWEST_INTERVALS || nowS - intervals.getLast().toS() > STALE_S) {
            return OptionalDouble.empty();
        }
        double oldestS = intervals.getLast().toS() - SPAN_S;
        double sumS = 0;
        int count = 0;
        for (Iterator<Interval> latestFirst = intervals.descendingIterator(); latestFirst.hasNext();) {
            Interval interval = latestFirst.next();
            if (count < FEWEST_INTERVALS || interval.fromS() >= oldestS) {
                sumS += interval.toS() - interval.fromS();
                count++;
            }
        }
        return OptionalDouble.of(60 * count / sumS);
    }
}

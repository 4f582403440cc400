package rwave.beat.repair;

import java.util.Arrays;

/**
 * What the last beats say about the next: which intervals to expect, and how large a beat is. It keeps the intervals
 * themselves and not their mean, so bigeminy has two likely intervals, and fibrillation favours none.
 */
final class Rhythm {
    private static final int KEPT = 32;
    private static final int FEWEST_TO_TRUST = 3;
    /** How far, as a share, an interval may be from an earlier one and still be like it. */
    private static final double LIKENESS = 0.05;
    /** The share of intervals that are like none before them. */
    private static final double SURPRISES = 0.03;
    /** The density of the logarithm of an interval, when nothing is known but that it is from 0.25 to 2 s. */
    private static final double BLIND_DENSITY = 1 / StrictMath.log(8);

    private final double[] logIntervals = new double[KEPT];
    private final double[] strengths = new double[KEPT];
    private long added;

    /** Notes an interval between two beats that were seen, and the strength of the second. */
    void add(double intervalS, double strength) {
        logIntervals[(int) (added % KEPT)] = StrictMath.log(intervalS);
        strengths[(int) (added % KEPT)] = strength;
        added++;
    }

    void forget() {
        added = 0;
    }

    boolean isKnown() {
        return added >= FEWEST_TO_TRUST;
    }

    double usualIntervalS() {
        return StrictMath.exp(median(logIntervals));
    }

    double usualStrength() {
        return median(strengths);
    }

    /** The log of how much likelier this interval is in this rhythm than in an unknown one. */
    double fit(double intervalS) {
        double logInterval = StrictMath.log(intervalS);
        double sum = 0;
        for (int i = 0; i < count(); i++) {
            double distance = (logInterval - logIntervals[i]) / LIKENESS;
            sum += Math.abs(distance) < 5 ? StrictMath.exp(-distance * distance / 2) : 0;
        }
        double density = sum / (count() * LIKENESS * Math.sqrt(2 * Math.PI));
        return StrictMath.log(SURPRISES + (1 - SURPRISES) * density / BLIND_DENSITY);
    }

    private int count() {
        return (int) Math.min(added, KEPT);
    }

    private double median(double[] values) {
        double[] sorted = Arrays.copyOf(values, count());
        Arrays.sort(sorted);
        return sorted[sorted.length / 2];
    }
}

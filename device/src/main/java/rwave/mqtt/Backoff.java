package rwave.mqtt;

import java.time.Duration;
import java.util.random.RandomGenerator;

/**
 * How long to wait before connecting again: twice as long after each failure, up to a limit. Each wait is drawn from
 * the upper half of that, so that a fleet which lost its broker at one moment does not come back at one moment.
 */
final class Backoff {
    private static final Duration FIRST = Duration.ofMillis(500);
    /** A connection that ends sooner is a failure too, as when two devices with one id throw each other out. */
    private static final Duration STABLE = Duration.ofSeconds(5);

    private final long longestMs;
    private final RandomGenerator random;
    private long ceilingMs;

    Backoff(Duration longest, RandomGenerator random) {
        longestMs = longest.toMillis();
        this.random = random;
    }

    /** {@code lasted} is how long the last connection was up, and zero if it was never made. */
    Duration next(Duration lasted) {
        boolean afresh = ceilingMs == 0 || lasted.compareTo(STABLE) >= 0;
        ceilingMs = Math.min(longestMs, afresh ? FIRST.toMillis() : 2 * ceilingMs);
        return Duration.ofMillis(random.nextLong(ceilingMs / 2, ceilingMs + 1));
    }
}

package rwave.acquire;

/** When to try a failed chip again: soon at first, and then once a second, so that beats come back quickly. */
final class Backoff {
    private static final long FIRST_NANOS = 50_000_000;
    private static final long LONGEST_NANOS = 1_000_000_000;
    /** A chip that fails again within this time has not really recovered. */
    private static final long FORGET_NANOS = 10_000_000_000L;

    private long delayNanos;
    private long retryNanos;

    void failed(long nowNanos) {
        boolean again = delayNanos > 0 && nowNanos - retryNanos < FORGET_NANOS;
        delayNanos = again ? Math.min(2 * delayNanos, LONGEST_NANOS) : FIRST_NANOS;
        retryNanos = nowNanos + delayNanos;
    }

    long retryNanos() {
        return retryNanos;
    }
}

package rwave.service;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The time of day, if the board knows it. One with no real-time clock starts in 1970 or at its last shutdown, and is
 * right only once it has heard from a time server.
 */
final class WallClock implements Supplier<Optional<Instant>> {
    /** This code did not exist earlier. */
    private static final Instant EARLIEST = Instant.parse("2026-01-01T00:00:00Z");

    private final Clock clock;
    private final Path timesync;
    private final boolean awaitsTimesync;
    private volatile boolean synchronised;

    /** {@code root} is the root of the file system. */
    WallClock(Clock clock, Path root) {
        this.clock = clock;
        timesync = root.resolve("run/systemd/timesync");
        awaitsTimesync = Files.isDirectory(timesync) && !Files.exists(root.resolve("sys/class/rtc/rtc0"));
    }

    @Override
    public Optional<Instant> get() {
        if (awaitsTimesync && !synchronised) {
            synchronised = Files.exists(timesync.resolve("synchronized"));
        }
        Instant now = clock.instant();
        return now.isBefore(EARLIEST) || (awaitsTimesync && !synchronised) ? Optional.empty() : Optional.of(now);
    }
}

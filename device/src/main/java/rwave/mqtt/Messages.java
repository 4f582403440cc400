package rwave.mqtt;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rwave.beat.Beat;
import rwave.format.Decimals;

/** Writes the JSON of one run's messages; {@code docs/mqtt.md} has their fields. Any thread may use it. */
public final class Messages {
    private static final int VERSION = 1;
    private static final JSON WRITER = JSON.std.with(JSON.Feature.WRITE_NULL_PROPERTIES);
    private static final DateTimeFormatter UTC = new DateTimeFormatterBuilder().appendInstant(3).toFormatter();

    private final String run;

    public Messages(String run) {
        this.run = run;
    }

    public byte[] beat(long seq, Beat beat, Optional<Instant> utc) {
        Map<String, @Nullable Object> fields = start();
        fields.put("seq", seq);
        fields.put("time_s", number(Decimals.timeS(beat)));
        fields.put("utc", utc.map(UTC::format).orElse(null));
        fields.put("rr_ms", number(Decimals.rrMs(beat, "")));
        fields.put("origin", beat.origin().label());
        fields.put("confidence", number(Decimals.confidence(beat, "")));
        return json(fields);
    }

    public byte[] status(boolean online, Map<String, ? extends @Nullable Object> details) {
        Map<String, @Nullable Object> fields = start();
        fields.put("online", online);
        fields.putAll(details);
        return json(fields);
    }

    private Map<String, @Nullable Object> start() {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("v", VERSION);
        fields.put("run", run);
        return fields;
    }

    private static @Nullable BigDecimal number(String digits) {
        return digits.isEmpty() ? null : new BigDecimal(digits);
    }

    private static byte[] json(Map<String, @Nullable Object> fields) {
        try {
            return WRITER.asBytes(fields);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write a message as JSON.", e);
        }
    }
}

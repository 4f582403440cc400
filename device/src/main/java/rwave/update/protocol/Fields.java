package rwave.update.protocol;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One flat JSON object of version 1, as the update's messages and files are. */
public final class Fields {
    private static final int VERSION = 1;

    private final Map<String, @Nullable Object> values = new LinkedHashMap<>();

    /** An object with only its version. */
    public Fields() {
        values.put("v", VERSION);
    }

    /** What the reader makes of it; empty if it is not such an object, or lacks a field that the reader asks for. */
    public static <T> Optional<T> read(byte[] json, Function<Fields, T> reader) {
        try {
            if (JSON.std.anyFrom(json) instanceof Map<?, ?> map && Integer.valueOf(VERSION).equals(map.get("v"))) {
                Fields fields = new Fields();
                map.forEach((key, value) -> fields.values.put(String.valueOf(key), value));
                return Optional.of(reader.apply(fields));
            }
            return Optional.empty();
        } catch (IOException | IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }

    /** Sets a field. Bytes are written as Base64. */
    public Fields with(String key, @Nullable Object value) {
        values.put(key, value instanceof byte[] bytes ? Base64.getEncoder().encodeToString(bytes) : value);
        return this;
    }

    public boolean has(String key) {
        return values.get(key) != null;
    }

    public boolean isTrue(String key) {
        return values.get(key) instanceof Boolean flag && flag;
    }

    public String text(String key) {
        if (values.get(key) instanceof String text) {
            return text;
        }
        throw new IllegalArgumentException(key + " is not text");
    }

    public long whole(String key) {
        Object value = values.get(key);
        if (value instanceof Integer || value instanceof Long) {
            return ((Number) value).longValue();
        }
        throw new IllegalArgumentException(key + " is not a whole number");
    }

    public byte[] bytes(String key) {
        return Base64.getDecoder().decode(text(key));
    }

    public byte[] json() {
        try {
            return JSON.std.with(JSON.Feature.WRITE_NULL_PROPERTIES).asBytes(values);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write a message as JSON.", e);
        }
    }
}

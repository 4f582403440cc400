package rwave.inference;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rwave.beat.detect.Thresholds;
import rwave.signal.BadInputException;

/** A manifest, whose values are found by a path such as {@code window.before}. Every error names the file. */
final class ManifestFields {
    private static final int FORMAT = 1;
    /** The default detector's manifests name none. */
    static final String DEFAULT_DETECTOR = "rwave";

    private final String name;
    private final @Nullable Object root;

    /** Refuses a manifest of another format, or for another detector. */
    ManifestFields(ModelFiles files, String file, String detector) {
        name = files.nameOf(file);
        try {
            root = JSON.std.anyFrom(files.read(file));
        } catch (IOException e) {
            throw new BadInputException(name + " is not JSON: " + String.valueOf(e.getMessage())
                    .replaceAll("(?s)\\s*at \\[Source.*?(line: \\d+).*", " ($1)") + ".", e);
        }
        if (number("format") != FORMAT) {
            throw wrong("It has format %s, and this rwave reads format %d. Upgrade rwave."
                    .formatted(find("format"), FORMAT));
        }
        Object owner = root instanceof Map<?, ?> map && map.containsKey("detector") ? find("detector")
                : DEFAULT_DETECTOR;
        if (!owner.equals(detector)) {
            throw wrong("It is a model for --detector %s, and not for %s.".formatted(owner, detector));
        }
    }

    Object find(String path) {
        Object found = root;
        for (String key : path.split("\\.", -1)) {
            found = found instanceof Map<?, ?> map ? map.get(key) : null;
        }
        if (found == null) {
            throw wrong(path + " is missing.");
        }
        return found;
    }

    double number(String path) {
        if (find(path) instanceof Number number && Double.isFinite(number.doubleValue())) {
            return number.doubleValue();
        }
        throw wrong(path + " must be a number.");
    }

    int whole(String path) {
        double number = number(path);
        if (number != (int) number) {
            throw wrong(path + " must be a whole number.");
        }
        return (int) number;
    }

    double[] numbers(String path, int count) {
        if (find(path) instanceof List<?> list && list.size() == count && list.stream()
                .allMatch(item -> item instanceof Number number && Double.isFinite(number.doubleValue()))) {
            return list.stream().mapToDouble(item -> ((Number) item).doubleValue()).toArray();
        }
        throw wrong("%s must be a list of %d numbers.".formatted(path, count));
    }

    Thresholds thresholds() {
        double possible = number("thresholds.possible");
        double accept = number("thresholds.accept");
        double sure = number("thresholds.sure");
        return checked(() -> new Thresholds(possible, accept, sure));
    }

    /** Makes a value that checks itself, and adds the file's name to its complaint. */
    <T> T checked(Supplier<T> value) {
        try {
            return value.get();
        } catch (BadInputException e) {
            throw new BadInputException(name + ": " + e.getMessage(), e);
        }
    }

    BadInputException wrong(String problem) {
        return new BadInputException(name + ": " + problem);
    }
}

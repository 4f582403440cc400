package rwave.inference;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rwave.beat.detect.Thresholds;
import rwave.beat.detect.WindowShape;
import rwave.signal.BadInputException;
import rwave.signal.Conditioner;

/**
 * What the device must know to feed a model and read its answer; {@code docs/model.md} has the format.
 *
 * @param sha256 the digest of the {@code .tflite} file, in hexadecimal
 * @param shape the window that it takes
 * @param givesLogOdds whether its last output is log-odds, and not a probability
 * @param thresholds where its verdict changes
 */
record Manifest(String sha256, WindowShape shape, boolean givesLogOdds, Thresholds thresholds) {
    /** A network takes the int8 window times this. */
    static final float INPUT_SCALE = 1f / 128;
    private static final int FORMAT = 1;

    /** {@code name} names the file in an error. */
    static Manifest parse(byte[] json, String name) {
        try {
            Object root = JSON.std.anyFrom(json);
            if (number(root, "format") != FORMAT) {
                throw new BadInputException("It has format %s, and this rwave reads format %d. Upgrade rwave."
                        .formatted(find(root, "format"), FORMAT));
            }
            if (number(root, "rate_hz") != Conditioner.RATE_HZ || number(root, "scaling.input_scale") != INPUT_SCALE) {
                throw new BadInputException("rate_hz must be 125 and scaling.input_scale 0.0078125.");
            }
            Object output = find(root, "output");
            if (!output.equals("log_odds") && !output.equals("probability")) {
                throw new BadInputException("output must be \"log_odds\" or \"probability\".");
            }
            return new Manifest(find(root, "sha256").toString(),
                    new WindowShape(whole(root, "window.before"), whole(root, "window.live_after"),
                            whole(root, "window.after"), number(root, "scaling.knee")),
                    output.equals("log_odds"),
                    new Thresholds(number(root, "thresholds.possible"), number(root, "thresholds.accept"),
                            number(root, "thresholds.sure")));
        } catch (IOException e) {
            throw new BadInputException(name + " is not JSON: " + String.valueOf(e.getMessage())
                    .replaceAll("(?s)\\s*at \\[Source.*?(line: \\d+).*", " ($1)") + ".", e);
        } catch (BadInputException e) {
            throw new BadInputException(name + ": " + e.getMessage(), e);
        }
    }

    private static Object find(@Nullable Object root, String path) {
        Object found = root;
        for (String key : path.split("\\.", -1)) {
            found = found instanceof Map<?, ?> map ? map.get(key) : null;
        }
        if (found == null) {
            throw new BadInputException(path + " is missing.");
        }
        return found;
    }

    private static double number(@Nullable Object root, String path) {
        if (find(root, path) instanceof Number number) {
            return number.doubleValue();
        }
        throw new BadInputException(path + " must be a number.");
    }

    private static int whole(@Nullable Object root, String path) {
        double number = number(root, path);
        if (number != (int) number) {
            throw new BadInputException(path + " must be a whole number.");
        }
        return (int) number;
    }
}

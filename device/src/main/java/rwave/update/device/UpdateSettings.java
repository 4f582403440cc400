package rwave.update.device;

import java.nio.file.Path;
import java.util.List;
import rwave.config.Section;
import rwave.update.bundle.TrustedKeys;

/**
 * Whose models a device takes, and how warily: the {@code [update]} table.
 *
 * @param keys the trusted keys
 * @param shadowS how much signal a new model must see beside the old one
 */
public record UpdateSettings(TrustedKeys keys, double shadowS) {
    private static final double DEFAULT_SHADOW_S = 30;
    private static final double LONGEST_SHADOW_S = 3600;

    public static UpdateSettings read(Section table) {
        return new UpdateSettings(new TrustedKeys(table.paths("trust")),
                table.number("shadow_s", DEFAULT_SHADOW_S, 0, LONGEST_SHADOW_S));
    }

    /** With these keys in place of the table's, unless there are none. */
    public UpdateSettings trusting(List<Path> keyFiles) {
        return keyFiles.isEmpty() ? this : new UpdateSettings(new TrustedKeys(keyFiles), shadowS);
    }
}

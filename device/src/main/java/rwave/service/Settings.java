package rwave.service;

import java.nio.file.Path;
import java.util.Optional;
import rwave.acquire.Adc;
import rwave.config.ConfigFile;

/**
 * The whole configuration file, checked. Reading it touches no hardware, no broker and no state.
 *
 * @param detection the {@code [detection]} table
 * @param adc the {@code [adc]} table, if there is one
 * @param link the {@code [mqtt]} table
 */
public record Settings(DetectionSettings detection, Optional<Adc> adc, LinkSettings link) {
    /** What the command line says in place of the file. */
    public record Flags(Optional<String> broker, Optional<String> deviceId, Optional<Path> stateFolder) {
        /** The file alone decides. */
        public static final Flags NONE = new Flags(Optional.empty(), Optional.empty(), Optional.empty());
    }

    /** Reads every table, and refuses a table or a key that rwave does not have. */
    public static Settings read(ConfigFile file, Flags flags) {
        Settings settings = new Settings(DetectionSettings.read(file.section("detection")),
                Adc.parse(file.section("adc")),
                LinkSettings.read(file.section("mqtt"), flags.broker(), flags.deviceId()));
        file.refuseUnread();
        return settings;
    }
}

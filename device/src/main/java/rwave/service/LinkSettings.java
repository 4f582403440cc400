package rwave.service;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import rwave.config.Section;
import rwave.mqtt.BrokerUrl;
import rwave.mqtt.Topics;
import rwave.signal.BadInputException;

/**
 * Where beats go: the {@code [mqtt]} table.
 *
 * @param broker empty for the embedded one
 * @param embeddedPort where that one listens
 * @param topics the device's topics
 */
public record LinkSettings(Optional<BrokerUrl> broker, int embeddedPort, Topics topics) {
    /** Reads the table; a flag that was given wins over its key. */
    public static LinkSettings read(Section table, Optional<String> brokerFlag, Optional<String> deviceIdFlag) {
        Optional<BrokerUrl> broker = table.parsed("broker", LinkSettings::parseBroker)
                .orElse(Optional.of(BrokerUrl.loopback(BrokerUrl.PLAIN_PORT)));
        Optional<Topics> topics = table.parsed("device_id", Topics::new);
        return new LinkSettings(brokerFlag.map(LinkSettings::parseBroker).orElse(broker),
                table.integer("embedded_port", BrokerUrl.PLAIN_PORT, 1, 65_535),
                deviceIdFlag.map(Topics::new).or(() -> topics).orElseGet(LinkSettings::hostTopics));
    }

    private static Optional<BrokerUrl> parseBroker(String text) {
        return text.equalsIgnoreCase("embedded") ? Optional.empty() : Optional.of(BrokerUrl.parse(text));
    }

    private static Topics hostTopics() {
        try {
            return new Topics(Files.readAllLines(Path.of("/proc/sys/kernel/hostname")).get(0).strip());
        } catch (IOException | BadInputException e) {
            throw new BadInputException("This machine's name will not do as a device id. Give --device-id.", e);
        }
    }
}

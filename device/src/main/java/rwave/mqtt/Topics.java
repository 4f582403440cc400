package rwave.mqtt;

import rwave.signal.BadInputException;

/**
 * The topics of one device.
 *
 * @param deviceId its name, which is one level of each topic and so can hold nothing that a broker would interpret
 */
public record Topics(String deviceId) {
    /** Refuses an id that is not plain text. */
    public Topics {
        if (!deviceId.matches("[\\p{L}\\p{N}_][\\p{L}\\p{N}_.:-]{0,63}")) {
            throw new BadInputException("The device id " + BadInputException.quote(deviceId)
                    + " will not do. Use up to "
                    + "64 letters, digits and the marks _ . : -, starting with a letter or digit; never /, + or #.");
        }
    }

    public String liveBeats() {
        return under("beat/live");
    }

    public String settledBeats() {
        return under("beat/settled");
    }

    public String vitals() {
        return under("vitals");
    }

    public String events() {
        return under("event");
    }

    public String status() {
        return under("status");
    }

    /** A filter for everything that the device publishes. */
    public String all() {
        return under("#");
    }

    String under(String name) {
        return "rwave/" + deviceId + "/" + name;
    }
}

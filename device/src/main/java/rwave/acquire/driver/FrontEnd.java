package rwave.acquire.driver;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import rwave.config.Section;

/**
 * The amplifier between the electrodes and a general-purpose ADC. The defaults are those of the usual AD8232 board.
 *
 * @param zeroVolts its output with no signal
 */
public record FrontEnd(double gain, double zeroVolts, List<Integer> leadOffPins) {
    private static final double AD8232_GAIN = 1100;
    /** Half of a 3.3 V supply. */
    private static final double AD8232_ZERO_VOLTS = 1.65;
    private static final int MAX_PIN = 2047;

    public static FrontEnd parse(Section adc) {
        Optional<Integer> plus = pin(adc, "lo_plus_pin", List.of());
        Optional<Integer> minus = pin(adc, "lo_minus_pin", plus.stream().toList());
        return new FrontEnd(adc.number("front_end_gain", AD8232_GAIN, 1, 100_000),
                adc.number("front_end_zero_v", AD8232_ZERO_VOLTS, -10, 10),
                Stream.concat(plus.stream(), minus.stream()).toList());
    }

    /** Reads a pin number, which must not be one of those already taken. */
    public static Optional<Integer> pin(Section adc, String key, List<Integer> taken) {
        Optional<Integer> pin = adc.integer(key, 0, MAX_PIN);
        if (pin.isPresent() && taken.contains(pin.get())) {
            throw adc.error(key, "is " + pin.get() + ", which another key already uses. Give each wire its own pin.");
        }
        return pin;
    }

    /** The voltage at the electrodes that gives this voltage at the ADC. */
    public double millivolts(double volts) {
        return (volts - zeroVolts) * 1000 / gain;
    }
}

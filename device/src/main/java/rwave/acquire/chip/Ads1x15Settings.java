package rwave.acquire.chip;

import java.util.List;
import java.util.Optional;
import rwave.acquire.bus.Board;
import rwave.acquire.bus.DeviceNode;
import rwave.acquire.bus.I2cLink;
import rwave.acquire.bus.Pins;
import rwave.acquire.driver.Driver;
import rwave.acquire.driver.DriverSettings;
import rwave.acquire.driver.FrontEnd;
import rwave.config.Section;

/** An ADS1115 or ADS1015, with one input against ground. */
public record Ads1x15Settings(Model model, I2cLink.Port port, int input, double rangeVolts, double rateHz,
        Optional<Integer> readyPin, FrontEnd frontEnd) implements DriverSettings {
    /** In the order of their codes. */
    static final List<Double> RANGES_VOLTS = List.of(6.144, 4.096, 2.048, 1.024, 0.512, 0.256);

    /** The two chips differ in their rates and in the length of the result. */
    public enum Model {
        ADS1115, ADS1015;

        /** In the order of their codes. */
        List<Integer> ratesHz() {
            return this == ADS1115 ? List.of(8, 16, 32, 64, 128, 250, 475, 860)
                    : List.of(128, 250, 490, 920, 1600, 2400, 3300);
        }
    }

    public static Ads1x15Settings parse(Model model, Section adc) {
        int address = adc.integer("address", 0x48, 0, 0x7F);
        if (address < 0x48 || address > 0x4B) {
            throw adc.error("address", "is %d (0x%02X), and must be 0x48, 0x49, 0x4A or 0x4B, with the 0x."
                    .formatted(address, address));
        }
        FrontEnd frontEnd = FrontEnd.parse(adc);
        double rangeVolts = adc.numberAmong("range_v", 4.096, RANGES_VOLTS);
        if (rangeVolts <= frontEnd.zeroVolts()) {
            throw adc.error("range_v", "is %s, but the front end rests at %s V, so the signal would be cut off."
                    .formatted(rangeVolts, frontEnd.zeroVolts()) + " Raise it, or correct adc.front_end_zero_v.");
        }
        return new Ads1x15Settings(model, new I2cLink.Port(adc.integer("bus", 1, 0, 255), address),
                adc.integer("input", 0, 0, 3), rangeVolts,
                adc.number("rate_hz", 500, 100, model == Model.ADS1115 ? 500 : 1000),
                FrontEnd.pin(adc, "ready_pin", frontEnd.leadOffPins()), frontEnd);
    }

    @Override
    public String description() {
        return model + " on " + port + ", input A" + input;
    }

    @Override
    public Optional<DeviceNode> node(Board board) {
        return Optional.of(port.node(board));
    }

    @Override
    public Driver driver(Board board, Pins pins) {
        return new Ads1x15(this, board, pins);
    }

    @Override
    public List<Integer> leadOffPins() {
        return frontEnd.leadOffPins();
    }

    @Override
    public boolean repeatsWhenStalled() {
        return true;
    }
}

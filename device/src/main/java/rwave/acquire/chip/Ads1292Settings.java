package rwave.acquire.chip;

import java.util.List;
import java.util.Optional;
import rwave.acquire.bus.Board;
import rwave.acquire.bus.DeviceNode;
import rwave.acquire.bus.Pins;
import rwave.acquire.bus.SpiLink;
import rwave.acquire.driver.Driver;
import rwave.acquire.driver.DriverSettings;
import rwave.acquire.driver.FrontEnd;
import rwave.config.Section;

/** An ADS1292R, or an ADS1292, on its internal clock and reference. */
public record Ads1292Settings(
        SpiLink.Port port, int input, int gain, double rateHz, Optional<Integer> readyPin, boolean sensesLeadOff)
        implements DriverSettings {
    /** In the order of their codes. */
    static final List<Integer> GAINS = List.of(6, 1, 2, 3, 4, 8, 12);
    static final List<Integer> RATES_HZ = List.of(125, 250, 500, 1000);

    public static Ads1292Settings parse(Section adc) {
        return new Ads1292Settings(SpiLink.Port.parse(adc), adc.integer("input", 2, 1, 2),
                (int) adc.numberAmong("gain", 6, GAINS.stream().sorted().toList()),
                adc.numberAmong("rate_hz", 500, RATES_HZ), FrontEnd.pin(adc, "ready_pin", List.of()),
                adc.flag("lead_off", true));
    }

    @Override
    public String description() {
        return "ADS1292R on " + port + ", channel " + input;
    }

    @Override
    public Optional<DeviceNode> node(Board board) {
        return Optional.of(port.node(board));
    }

    @Override
    public Driver driver(Board board, Pins pins) {
        return new Ads1292(this, board, pins);
    }

    @Override
    public boolean repeatsWhenStalled() {
        return true;
    }
}

package rwave.acquire.chip;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.tinylog.Logger;
import rwave.acquire.bus.AdcFault;
import rwave.acquire.bus.Board;
import rwave.acquire.bus.I2cLink;
import rwave.acquire.bus.Pins;
import rwave.acquire.clock.Readings;
import rwave.acquire.driver.Driver;

/**
 * The ADS1115 and ADS1015 (TI's ADS111x and ADS101x datasheets), converting continuously. With a ready pin each result
 * is read as it comes. Without one the converter runs faster than the host reads, so that a result is always fresh.
 */
final class Ads1x15 implements Driver {
    private static final int CONVERSION = 0;
    private static final int CONFIG = 1;
    private static final int LOW_THRESHOLD = 2;
    private static final int HIGH_THRESHOLD = 3;

    /** Reads as the converter's state, whatever was written. */
    private static final int BUSY_BIT = 0x8000;
    private static final int AGAINST_GROUND = 0x4000;
    private static final int INPUT_SHIFT = 12;
    private static final int RANGE_SHIFT = 9;
    private static final int RATE_SHIFT = 5;
    private static final int READY_PIN_OFF = 0x0003;
    /** The configuration after a reset, without its start bit. */
    private static final int POWERED_DOWN = 0x0583;
    private static final int ADS1015_UNUSED_BITS = 0x000F;
    private static final double FULL_SCALE = 32_768;

    /** With a ready pin, the chip's 475 a second does for a grid of 500. */
    private static final double PACED_RATIO = 0.9;
    private static final double POLLED_RATIO = 1.7;
    /** A conversion under way finishes first. At the slowest rate, 8 a second and 10% slow, it takes this long. */
    private static final Duration SETTLING = Duration.ofMillis(150);

    private final Ads1x15Settings settings;
    private final Board board;
    private final Pacer pacer;
    private final int config;
    private final DoubleSupplier conversion = this::latest;
    private @Nullable I2cLink link;
    private boolean running;

    Ads1x15(Ads1x15Settings settings, Board board, Pins pins) {
        this.settings = settings;
        this.board = board;
        List<Integer> rates = settings.model().ratesHz();
        int pacedCode = rateCode(rates, PACED_RATIO * settings.rateHz());
        Optional<Pacer> byPin = Pacer.byPin(board, pins, settings.readyPin(), rates.get(pacedCode));
        pacer = byPin.orElseGet(() -> Pacer.byHost(board, settings.rateHz()));
        int pacing = byPin.isPresent() ? pacedCode << RATE_SHIFT
                : rateCode(rates, POLLED_RATIO * settings.rateHz()) << RATE_SHIFT | READY_PIN_OFF;
        config = AGAINST_GROUND | settings.input() << INPUT_SHIFT
                | Ads1x15Settings.RANGES_VOLTS.indexOf(settings.rangeVolts()) << RANGE_SHIFT | pacing;
    }

    @Override
    public void start() {
        link = new I2cLink(board, settings.port());
        // These thresholds turn the comparator's pin into a ready pin. Having no ID, the chip is known by holding them.
        store(LOW_THRESHOLD, 0x0000);
        store(HIGH_THRESHOLD, 0x8000);
        link().write(CONFIG, config);
        running = true;
        board.ticker().sleep(SETTLING);
        checkConfig();
        latest();
        pacer.start();
    }

    @Override
    public boolean read(Readings batch) {
        pacer.collect(batch, conversion);
        checkConfig();
        return true;
    }

    @Override
    public double expectedHz() {
        return pacer.rateHz();
    }

    @Override
    public void stop() {
        try (I2cLink open = link) {
            if (open != null && running) {
                open.write(CONFIG, POWERED_DOWN);
            }
        } catch (AdcFault e) {
            Logger.debug("The chip could not be powered down: {}", e.problem());
        }
        link = null;
        running = false;
    }

    private double latest() {
        int word = link().read();
        if (settings.model() == Ads1x15Settings.Model.ADS1015 && (word & ADS1015_UNUSED_BITS) != 0) {
            // The same rate code means a far lower rate there, so the signal would be a staircase.
            throw new AdcFault("The chip on " + settings.port() + " gives 16 bits, so it is an ADS1115.",
                    "Set adc.driver to \"ads1115\".");
        }
        return settings.frontEnd().millivolts((short) word * settings.rangeVolts() / FULL_SCALE);
    }

    private void store(int register, int value) {
        link().write(register, value);
        if (link().read() != value) {
            throw new AdcFault("The chip on " + settings.port() + " is not an " + settings.model() + ".",
                    "Check adc.address and the ADDR wire.");
        }
    }

    private void checkConfig() {
        link().point(CONFIG);
        int found = link().read() & ~BUSY_BIT;
        if (found != config) {
            throw new AdcFault("The %s on %s has lost its settings.".formatted(settings.model(), settings.port()),
                    "Check its power supply, and that no other program uses it.");
        }
        link().point(CONVERSION);
    }

    private I2cLink link() {
        return Objects.requireNonNull(link);
    }

    /** The code of the slowest rate that is at least this, or else of the fastest. */
    private static int rateCode(List<Integer> ratesHz, double atLeastHz) {
        int code = 0;
        while (code < ratesHz.size() - 1 && ratesHz.get(code) < atLeastHz) {
            code++;
        }
        return code;
    }
}

package rwave.acquire;

import java.util.List;
import rwave.acquire.bus.AdcFault;
import rwave.acquire.bus.Pins;
import rwave.acquire.clock.Readings;
import rwave.acquire.driver.DriverSettings;
import rwave.signal.SampleBlock.Kind;

/** Voids readings that a working bus delivered but that are no ECG: an electrode was off, or the converter stuck. */
final class BatchScreen {
    /** Lead-off lasts this long past its last sign, since the sign flickers and the amplifier must settle. */
    private static final long SETTLING_NANOS = 250_000_000;
    /** Behind any front end, noise alone moves the last bit far sooner than this. */
    private static final long STUCK_NANOS = 500_000_000;

    private final DriverSettings settings;
    private final Pins pins;
    private final List<Integer> leadOffPins;
    private long voidUntilNanos = Long.MIN_VALUE;
    private double lastValue = Double.NaN;
    private long changedNanos;
    private boolean stuck;

    BatchScreen(DriverSettings settings, Pins pins) {
        this.settings = settings;
        this.pins = pins;
        leadOffPins = settings.leadOffPins();
    }

    void screen(Readings batch) {
        if (anyPinHigh()) {
            batch.markAll(Kind.LEAD_OFF);
        }
        for (int i = 0; i < batch.size(); i++) {
            long nanos = batch.nanos(i);
            if (batch.kind(i) == Kind.LEAD_OFF) {
                voidUntilNanos = nanos + SETTLING_NANOS;
            } else if (nanos < voidUntilNanos) {
                batch.mark(i, Kind.LEAD_OFF);
            }
            if (settings.repeatsWhenStalled()) {
                checkMoving(batch, i);
            }
        }
    }

    /** After a converter has stuck, nothing passes until its value moves. Being set up again does not count. */
    private void checkMoving(Readings batch, int index) {
        if (batch.kind(index) != Kind.SAMPLES || batch.value(index) != lastValue) {
            stuck &= Double.isNaN(lastValue);
            lastValue = batch.value(index);
            changedNanos = batch.nanos(index);
        } else if (batch.nanos(index) - changedNanos > STUCK_NANOS) {
            stuck = true;
            lastValue = Double.NaN;
            throw new AdcFault(settings.description() + " gives one value over and over.",
                    "Check the chip's power, and the wire and the electrodes on that input.");
        }
        if (stuck && batch.kind(index) == Kind.SAMPLES) {
            batch.mark(index, Kind.LOST);
        }
    }

    private boolean anyPinHigh() {
        for (int i = 0; i < leadOffPins.size(); i++) {
            if (pins.isHigh(leadOffPins.get(i))) {
                return true;
            }
        }
        return false;
    }
}

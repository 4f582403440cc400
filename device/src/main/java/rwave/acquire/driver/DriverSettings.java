package rwave.acquire.driver;

import java.util.List;
import java.util.Optional;
import rwave.acquire.bus.Board;
import rwave.acquire.bus.DeviceNode;
import rwave.acquire.bus.Pins;

/** One driver's keys of the {@code [adc]} table, checked. */
public interface DriverSettings {
    /** The rate of the even grid. */
    double rateHz();

    /** One line for the user: the chip, its place and its input. */
    String description();

    /** The file that the driver opens, if any. */
    Optional<DeviceNode> node(Board board);

    /** A driver that has not touched its chip yet. */
    Driver driver(Board board, Pins pins);

    default String unit() {
        return "mV";
    }

    /** Pins that are high while an electrode is off. */
    default List<Integer> leadOffPins() {
        return List.of();
    }

    /** The pin that falls at each new result. */
    default Optional<Integer> readyPin() {
        return Optional.empty();
    }

    default boolean sensesLeadOff() {
        return !leadOffPins().isEmpty();
    }

    /** True if a converter that has stopped would go on giving its last result. */
    default boolean repeatsWhenStalled() {
        return false;
    }

    /** False if the readings are counted and not timed, so that a silence loses nothing. */
    default boolean keepsHostTime() {
        return true;
    }
}

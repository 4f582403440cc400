package rwave.beat;

import java.util.Optional;
import java.util.OptionalDouble;

/**
 * One heartbeat.
 *
 * @param timeS the R peak, in seconds from the first sample, with filter delays taken out
 * @param sample the index of the input sample nearest to it
 * @param rrMs the time since the beat before; empty for the first beat and after a gap
 * @param origin whether it was seen or invented
 * @param confidence the chance that it is a beat; empty if it was not detected, or its detector gives none
 * @param channel where it was seen; empty unless it was detected and several channels are fused
 */
public record Beat(double timeS, long sample, OptionalDouble rrMs, Origin origin, OptionalDouble confidence,
        Optional<Witness> channel) {
    /** The default model's threshold for a sure beat. */
    private static final double SURE = 0.95;

    /** Whether it was seen, and its detector is sure of it or never has doubts. */
    public boolean isSure() {
        return origin != Origin.INTERPOLATED && confidence.orElse(1) >= SURE;
    }

    /** The same beat after another one, or after a gap. */
    public Beat withRrMs(OptionalDouble changed) {
        return new Beat(timeS, sample, changed, origin, confidence, channel);
    }

    /** Whether its time comes from a pressure or a plethysmogram, and so is too coarse for variability. */
    public boolean isTimedByPulse() {
        return channel.filter(Witness::pulse).isPresent();
    }
}

package rwave.format;

import java.util.OptionalDouble;
import rwave.signal.SampleSource;

/** One channel of a recording, read as it is needed, so that a long file takes no more memory than a short one. */
public interface SignalFile extends SampleSource {
    /** The share of the file that has been read, from 0 to 1; empty for a pipe. */
    OptionalDouble progress();
}

package rwave.beat;

/** Receives the beats of a pipeline, in order, on the thread that feeds it. */
@FunctionalInterface
public interface BeatListener {
    /** A beat as soon as the detector accepts it. Repair may still overrule it. */
    default void live(Beat beat) {}

    /** A final beat. */
    void settled(Beat beat);
}

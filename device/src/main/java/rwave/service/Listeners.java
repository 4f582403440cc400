package rwave.service;

import java.util.List;
import rwave.beat.Beat;
import rwave.beat.BeatListener;
import rwave.beat.SignalState;

/** Lets several listen to one pipeline. Each is told in turn. */
public record Listeners(List<BeatListener> all) implements BeatListener {
    @Override
    public void live(Beat beat) {
        all.forEach(listener -> listener.live(beat));
    }

    @Override
    public void settled(Beat beat) {
        all.forEach(listener -> listener.settled(beat));
    }

    @Override
    public void progress(SignalState state) {
        all.forEach(listener -> listener.progress(state));
    }

    @Override
    public void resumed(double timeS) {
        all.forEach(listener -> listener.resumed(timeS));
    }

    @Override
    public void gap(double timeS) {
        all.forEach(listener -> listener.gap(timeS));
    }
}

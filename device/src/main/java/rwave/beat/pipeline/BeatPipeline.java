package rwave.beat.pipeline;

import rwave.beat.BeatListener;
import rwave.beat.BeatSeries;
import rwave.beat.Detector;
import rwave.beat.repair.Repair;
import rwave.signal.SampleBlock;
import rwave.signal.SampleRates;
import rwave.signal.Stretch;
import rwave.signal.StretchSplitter;

/**
 * Takes samples and gives beats. Its output depends on the samples alone, never on how they were cut into blocks or
 * on a clock, and its memory does not grow. One thread at a time may use it.
 */
public final class BeatPipeline {
    private final StretchSplitter splitter;

    public BeatPipeline(Detector detector, Repair repair, BeatListener listener) {
        double rateHz = SampleRates.require(detector.rateHz(), "The detector");
        splitter = new StretchSplitter(rateHz, firstSample -> {
            Stretch detecting = detector.open(new LiveBeats(rateHz, firstSample, repair.longestBridgeS(), listener),
                    repair.open(new BeatSeries(rateHz, firstSample, listener::settled)));
            return new Announced(detecting, rateHz, firstSample, listener);
        });
    }

    public void accept(SampleBlock block) {
        splitter.accept(block);
    }

    /** Takes the samples from {@code from} up to, but not including, {@code to}. One that is not finite is missing. */
    public void accept(double[] samples, int from, int to) {
        splitter.accept(samples, from, to);
    }

    /** The number of samples so far, the missing ones included. */
    public long position() {
        return splitter.position();
    }

    /** Ends the signal, and settles every beat that was still waiting. */
    public void finish() {
        splitter.finish();
    }

    /** Tells the listener where a stretch starts and ends. */
    private static final class Announced implements Stretch {
        private final Stretch detecting;
        private final double rateHz;
        private final BeatListener listener;
        private long position;

        Announced(Stretch detecting, double rateHz, long firstSample, BeatListener listener) {
            this.detecting = detecting;
            this.rateHz = rateHz;
            this.listener = listener;
            position = firstSample;
            listener.resumed(position / rateHz);
        }

        @Override
        public void accept(double[] samples, int from, int to) {
            position += to - from;
            detecting.accept(samples, from, to);
        }

        @Override
        public void finish() {
            detecting.finish();
            listener.gap(position / rateHz);
        }
    }
}

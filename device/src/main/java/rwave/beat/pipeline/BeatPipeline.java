package rwave.beat.pipeline;

import java.util.function.Consumer;
import rwave.beat.BeatListener;
import rwave.beat.BeatSeries;
import rwave.beat.Candidate;
import rwave.beat.Detector;
import rwave.beat.repair.Repair;
import rwave.signal.SampleBlock;
import rwave.signal.SampleRates;
import rwave.signal.StretchSplitter;

/**
 * Takes samples and gives beats. Its output depends on the samples alone, never on how they were cut into blocks or
 * on a clock, and its memory does not grow. One thread at a time may use it.
 */
public final class BeatPipeline {
    private final StretchSplitter splitter;

    public BeatPipeline(Detector detector, Repair repair, BeatListener listener) {
        double rateHz = SampleRates.require(detector.rateHz(), "The detector");
        splitter = new StretchSplitter(rateHz, firstSample -> detector.open(
                new LiveBeats(new BeatSeries(rateHz, firstSample, listener::live), repair),
                repair.open(new BeatSeries(rateHz, firstSample, listener::settled))));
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

    /** A live beat cannot wait to see whether a better candidate follows, so the first of a close pair wins. */
    private static final class LiveBeats implements Consumer<Candidate> {
        private final BeatSeries series;
        private final double limitS;
        private double lastS = Double.NEGATIVE_INFINITY;

        LiveBeats(BeatSeries series, Repair repair) {
            this.series = series;
            limitS = repair.longestBridgeS();
        }

        @Override
        public void accept(Candidate candidate) {
            double sinceS = candidate.timeS() - lastS;
            if (sinceS > limitS) {
                series.addGap();
            }
            if (sinceS >= Candidate.REFRACTORY_S) {
                series.addDetected(candidate);
                lastS = candidate.timeS();
            }
        }
    }
}

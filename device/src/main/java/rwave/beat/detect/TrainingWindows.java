package rwave.beat.detect;

import rwave.signal.LowPassKernel;
import rwave.signal.Stretch;
import rwave.signal.StretchSplitter;

/** Gives the candidates of a recording, and their windows, just as {@link ValidatedDetector} would meet them. */
public final class TrainingWindows {
    /** Takes the windows. Each candidate has one look of each kind, and each kind comes in order of time. */
    @FunctionalInterface
    public interface Sink {
        /** The array is reused after the call. */
        void accept(double timeS, boolean live, byte[] window);
    }

    private TrainingWindows() {}

    /** Passes every window of the samples to the sink. */
    public static void cut(double[] samples, double rateHz, WindowShape shape, Sink sink) {
        LowPassKernel kernel = new LowPassKernel(rateHz);
        StretchSplitter splitter = new StretchSplitter(rateHz,
                firstSample -> new Cutter(kernel, shape, firstSample / rateHz, sink).scan());
        splitter.accept(samples, 0, samples.length);
        splitter.finish();
    }

    private static final class Cutter implements CandidateScan.Observer {
        private final WindowShape shape;
        private final double startS;
        private final Sink sink;
        private final CandidateScan scan;

        Cutter(LowPassKernel kernel, WindowShape shape, double startS, Sink sink) {
            this.shape = shape;
            this.startS = startS;
            this.sink = sink;
            scan = new CandidateScan(kernel, shape, this);
        }

        Stretch scan() {
            return scan;
        }

        @Override
        public void firstLook(CandidateScan.Peak peak) {
            sink.accept(startS + Grid.seconds(peak.index()), true, scan.window(peak, shape.liveAfter()));
        }

        @Override
        public void secondLook(CandidateScan.Peak peak) {
            sink.accept(startS + Grid.seconds(peak.index()), false, scan.window(peak, shape.after()));
        }
    }
}

package rwave.beat.detect;

import java.util.ArrayDeque;
import java.util.Queue;
import rwave.beat.Candidate;
import rwave.beat.CandidateSink;
import rwave.beat.Detector;
import rwave.beat.Verdict;
import rwave.signal.LowPassKernel;
import rwave.signal.Stretch;

/**
 * The default detector: Pan-Tompkins proposes and a network validates, after Silva et al. It departs from them in
 * proposing far more freely, in showing the network seconds of context instead of one beat, and in taking a second
 * look, with the following beats in view, at whatever the first look left in doubt.
 */
public final class ValidatedDetector implements Detector {
    /** A first look this close to 0 or 1 stands, which spares a clean recording nearly all second looks. */
    private static final double BEYOND_DOUBT = 0.005;

    private final LowPassKernel kernel;
    private final Validator validator;

    public ValidatedDetector(double rateHz, Validator validator) {
        kernel = new LowPassKernel(rateHz);
        this.validator = validator;
    }

    @Override
    public double rateHz() {
        return kernel.rateHz();
    }

    @Override
    public Stretch open(CandidateSink live, CandidateSink judged) {
        return new Judging(live, judged);
    }

    private final class Judging implements Stretch, CandidateScan.Observer {
        private final WindowShape shape = validator.shape();
        private final CandidateScan scan = new CandidateScan(kernel, shape, this);
        private final Queue<Candidate> firstLooks = new ArrayDeque<>();
        private final CandidateSink live;
        private final CandidateSink judged;
        private double lastS;

        Judging(CandidateSink live, CandidateSink judged) {
            this.live = live;
            this.judged = judged;
        }

        @Override
        public void accept(double[] samples, int from, int to) {
            scan.accept(samples, from, to);
        }

        @Override
        public void finish() {
            scan.finish();
            live.finish();
            judged.finish();
        }

        @Override
        public void firstLook(CandidateScan.Peak peak) {
            // Neighbours can be pinned to the same R peak, or just past each other.
            lastS = Math.max(lastS, scan.slope().pinS(peak.energyIndex()));
            Candidate candidate = judge(peak, lastS, validator.probability(scan.window(peak, shape.liveAfter())));
            firstLooks.add(candidate);
            if (candidate.verdict() == Verdict.SURE) {
                scan.slope().learn(peak.energyIndex());
            }
            live.accept(candidate);
        }

        @Override
        public void secondLook(CandidateScan.Peak peak) {
            Candidate first = firstLooks.remove();
            double probability = first.probability();
            if (shape.after() > shape.liveAfter() && probability > BEYOND_DOUBT && probability < 1 - BEYOND_DOUBT) {
                probability = validator.probability(scan.window(peak, shape.after()));
            }
            judged.accept(judge(peak, first.timeS(), probability));
        }

        @Override
        public void advance(double firstLooksS, double secondLooksS) {
            live.advance(firstLooksS);
            judged.advance(secondLooksS);
        }

        private Candidate judge(CandidateScan.Peak peak, double timeS, double probability) {
            return new Candidate(timeS, validator.thresholds().verdict(probability), probability, peak.strength(),
                    scan.background(peak));
        }
    }
}

package rwave.beat.fusion;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rwave.beat.BeatListener;
import rwave.beat.Candidate;
import rwave.beat.CandidateSink;
import rwave.beat.Witness;
import rwave.beat.repair.Repair;

/**
 * Hands findings to repair as the candidates of one lead. For as long as one lead has been the only witness, they are
 * its own candidates, so the beats are exactly those that it gives alone.
 */
final class Settling {
    private static final double MOST_LOG_ODDS = 12;

    private final Repair repair;
    private final double rateHz;
    private final long firstSample;
    private final BeatListener listener;
    private final double startS;
    private @Nullable CandidateSink sink;
    private @Nullable Witness only;
    private boolean mixed;
    /** Channels differ in unit, so once they mix every beat is given the strength of the last that did not. */
    private double strength = 1;
    private double doneS;

    Settling(Repair repair, double rateHz, long firstSample, BeatListener listener) {
        this.repair = repair;
        this.rateHz = rateHz;
        this.firstSample = firstSample;
        this.listener = listener;
        startS = firstSample / rateHz;
    }

    void accept(Finding finding) {
        Optional<Candidate> untouched = finding.untouched();
        mixed |= untouched.isEmpty() || (only != null && !only.equals(finding.witness()));
        Candidate candidate = mixed ? fused(finding) : untouched.orElseThrow();
        if (!mixed && candidate.verdict().accepted()) {
            only = finding.witness();
            strength = candidate.strength();
        }
        if (sink == null) {
            sink = repair.open(rateHz, firstSample, listener);
        }
        doneS = Math.max(doneS, finding.timeS() - startS);
        sink.accept(candidate.at(doneS));
    }

    void advance(double timeS) {
        if (sink != null) {
            sink.advance(timeS - startS);
        }
    }

    /** Settles all that waits. No channel could have shown a beat here, so the next has no interval. */
    void breakOff() {
        if (sink != null) {
            sink.finish();
            sink = null;
        }
    }

    private Candidate fused(Finding finding) {
        double logOdds = Math.max(-MOST_LOG_ODDS, Math.min(MOST_LOG_ODDS, finding.logOdds()));
        Candidate candidate = finding.untouched().orElseGet(() -> Vote.candidate(0, logOdds, 0, 0));
        return new Candidate(finding.timeS(), candidate.verdict(), candidate.probability(), strength,
                Candidate.background(finding.noise(), strength), Optional.of(finding.witness()));
    }
}

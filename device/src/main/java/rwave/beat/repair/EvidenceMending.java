package rwave.beat.repair;

import java.util.List;
import org.jspecify.annotations.Nullable;
import rwave.beat.BeatSeries;
import rwave.beat.Candidate;
import rwave.beat.Verdict;

/**
 * Mends by what the signal shows. A sure beat is an anchor, so it stays however early it is. Between two anchors a
 * {@link BeatSearch} chooses among the doubtful candidates, and beats are interpolated only where noise hides the
 * signal. Until a few intervals have shown a rhythm, nothing is changed.
 */
final class EvidenceMending implements Mending {
    private final BeatSeries series;
    private final double limitS;
    private final Rhythm rhythm = new Rhythm();
    /** The beat before, if it was seen and nothing is missing since. */
    private @Nullable Candidate last;
    private double lastIntervalS;

    EvidenceMending(BeatSeries series, double limitS) {
        this.series = series;
        this.limitS = limitS;
    }

    @Override
    public void keep(Candidate beat) {
        if (last != null) {
            lastIntervalS = beat.timeS() - last.timeS();
            if (isAnchor(last) && isAnchor(beat)) {
                rhythm.add(lastIntervalS, beat.strength());
            }
        }
        series.addDetected(beat);
        last = beat;
    }

    @Override
    public void gap() {
        series.addGap();
        rhythm.forget();
        last = null;
    }

    @Override
    public boolean isAnchor(Candidate beat) {
        return beat.verdict() == Verdict.SURE;
    }

    @Override
    public void mend(AlarmSequence sequence) {
        List<Candidate> beats = sequence.beats();
        if (!rhythm.isKnown()) {
            beats.subList(1, beats.size()).forEach(this::keep);
            return;
        }
        double fromS = beats.get(0).timeS();
        for (BeatSearch.Step step : new BeatSearch(sequence.candidates(), rhythm, limitS).best()) {
            double toS = step.beat().timeS();
            if (step.intervals() > 1) {
                double afterS = toS == beats.get(beats.size() - 1).timeS() ? sequence.nextIntervalS() : Double.NaN;
                bridge(fromS, toS, step.intervals(), afterS);
                last = null;
            } else if (step.gap()) {
                series.addGap();
                last = null;
            }
            keep(step.beat());
            fromS = toS;
        }
    }

    /** The intervals ramp from the one before to the one after, unless either is itself out of the rhythm. */
    private void bridge(double fromS, double toS, int intervals, double afterS) {
        boolean ramp = rhythm.fit(lastIntervalS) > 0 && rhythm.fit(afterS) > 0;
        for (double timeS : Bridge.times(fromS, toS, intervals, lastIntervalS, ramp ? afterS : lastIntervalS)) {
            series.addInterpolated(timeS);
        }
    }
}

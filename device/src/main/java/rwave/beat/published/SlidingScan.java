package rwave.beat.published;

import rwave.beat.CandidateSink;
import rwave.beat.Network;
import rwave.beat.detect.Scan;
import rwave.beat.detect.Tracing;

/** Slides a network over the signal, a batch of places at a time. Each peak of its answers is a finding. */
final class SlidingScan implements Scan {
    private final SlidingView view;
    private final Network network;
    private final Calibration calibration;
    private final Findings findings;
    private final Tracing tracing;
    private final byte[] input;
    private final double[] answers;
    private long place;
    private double last = Double.NEGATIVE_INFINITY;
    private boolean rising;

    SlidingScan(SlidingView view, Network network, Calibration calibration, CandidateSink output) {
        this.view = view;
        this.network = network;
        this.calibration = calibration;
        findings = new Findings(Tracing.QRS_REACH_S, 0, output);
        tracing = findings.tracing();
        input = new byte[view.length()];
        answers = new double[view.places()];
    }

    @Override
    public void add(double value) {
        tracing.add(value);
        slide();
    }

    @Override
    public void finish() {
        tracing.finish();
        slide();
        follow(Double.NEGATIVE_INFINITY);
        findings.finish();
    }

    private void slide() {
        while (view.isReady(tracing, place * view.stepS())) {
            view.cut(tracing, place * view.stepS(), input);
            network.run(input, answers);
            for (double answer : answers) {
                follow(answer);
            }
            findings.offeredUpTo((place - 1) * view.stepS());
        }
    }

    private void follow(double answer) {
        if (rising && answer < last) {
            findings.offer((place - 1) * view.stepS(), last, calibration);
        }
        rising = answer > last || (rising && answer == last);
        last = answer;
        place++;
    }
}

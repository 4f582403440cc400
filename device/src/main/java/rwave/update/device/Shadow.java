package rwave.update.device;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.DoubleStream;
import rwave.beat.Beat;
import rwave.beat.BeatListener;
import rwave.beat.SignalState;
import rwave.beat.detect.ValidatedDetector;
import rwave.beat.detect.Validator;
import rwave.beat.pipeline.BeatPipeline;
import rwave.beat.repair.Repair;
import rwave.beat.score.Score;
import rwave.signal.SampleBlock;

/**
 * Runs a new model beside the old one on the live signal, and compares their beats where the trace is clean. In noise
 * a better model is meant to differ. Each has a pipeline of its own, so the service's beats are not touched. It is
 * fed on the pipeline's thread.
 */
final class Shadow {
    private static final Repair UNREPAIRED = new Repair(Repair.Mode.OFF, Repair.DEFAULT.longestBridge());
    private static final double CLEAN_QUALITY = 0.8;
    /** Quality speaks of the second before it, so this puts a beat in the middle of that second. */
    private static final double QUALITY_LAG_S = 0.5;
    private static final double DISAGREEMENT_ALLOWED = 0.05;

    private final double periodS;
    private final BeatPipeline oldPipeline;
    private final BeatPipeline newPipeline;
    private final DoubleStream.Builder oldBeatsS = DoubleStream.builder();
    private final DoubleStream.Builder newBeatsS = DoubleStream.builder();
    private final NavigableMap<Double, Double> quality = new TreeMap<>();
    private final CompletableFuture<Score> result = new CompletableFuture<>();
    private double signalS;
    private double countedUpToS;

    Shadow(double rateHz, double periodS, Validator oldModel, Validator newModel) {
        this.periodS = periodS;
        newPipeline = new BeatPipeline(new ValidatedDetector(rateHz, newModel), UNREPAIRED,
                beat -> newBeatsS.add(beat.timeS()));
        oldPipeline = new BeatPipeline(new ValidatedDetector(rateHz, oldModel), UNREPAIRED, new BeatListener() {
            @Override
            public void settled(Beat beat) {
                oldBeatsS.add(beat.timeS());
            }

            @Override
            public void resumed(double timeS) {
                countedUpToS = timeS;
            }

            @Override
            public void progress(SignalState state) {
                signalS += state.timeS() - countedUpToS;
                countedUpToS = state.timeS();
                quality.put(state.timeS(), state.quality());
            }
        });
    }

    /** One beat may always differ, since a short period holds few. */
    static boolean agrees(Score score) {
        return score.missed() + score.extra() <= Math.max(1, DISAGREEMENT_ALLOWED * score.found());
    }

    /** The new model's clean beats, scored against the old one's. Once it is done, neither model is used again. */
    CompletableFuture<Score> result() {
        return result;
    }

    void accept(SampleBlock block) {
        if (result.isDone()) {
            return;
        }
        try {
            oldPipeline.accept(block);
            newPipeline.accept(block);
            if (signalS >= periodS) {
                oldPipeline.finish();
                newPipeline.finish();
                result.complete(Score.of(oldBeatsS.build().toArray(), newBeatsS.build().toArray(), Score.WINDOW_S,
                        this::isClean));
            }
        } catch (RuntimeException e) {
            result.completeExceptionally(e);
        }
    }

    private boolean isClean(double timeS) {
        Map.Entry<Double, Double> around = quality.ceilingEntry(timeS + QUALITY_LAG_S);
        return around != null && around.getValue() >= CLEAN_QUALITY;
    }
}

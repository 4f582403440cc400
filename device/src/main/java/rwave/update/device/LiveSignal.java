package rwave.update.device;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import rwave.beat.detect.Validator;
import rwave.beat.score.Score;
import rwave.signal.SampleBlock;

/** Where the pipeline's thread shows its signal to the updates' thread, for a model that is on probation. */
public final class LiveSignal {
    private final double rateHz;
    private final AtomicLong samples = new AtomicLong();
    private @Nullable Shadow shadow;

    public LiveSignal(double rateHz) {
        this.rateHz = rateHz;
    }

    /** The pipeline's thread passes each block through here. */
    public synchronized void accept(SampleBlock block) {
        samples.addAndGet(block.length());
        if (shadow != null) {
            shadow.accept(block);
        }
    }

    /** How far the pipeline has come on the sample clock. Any thread may ask. */
    public double nowS() {
        return samples.get() / rateHz;
    }

    /** Runs both on the signal to come; see {@link Shadow#result}. Neither is in use when it returns or throws. */
    Score compare(Validator oldModel, Validator newModel, double durationS)
            throws ExecutionException, InterruptedException {
        Shadow started = new Shadow(rateHz, durationS, oldModel, newModel);
        try {
            setShadow(started);
            return started.result().get();
        } finally {
            setShadow(null);
        }
    }

    private synchronized void setShadow(@Nullable Shadow changed) {
        shadow = changed;
    }
}

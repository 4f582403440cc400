package rwave.service;

import java.util.Optional;
import java.util.OptionalInt;
import org.tinylog.Logger;
import rwave.beat.BeatListener;
import rwave.beat.Detector;
import rwave.beat.detect.PanTompkinsDetector;
import rwave.beat.detect.ValidatedDetector;
import rwave.beat.pipeline.BeatPipeline;
import rwave.inference.Accelerator;
import rwave.inference.CnnValidator;
import rwave.inference.choice.Selection;
import rwave.signal.BadInputException;

/**
 * The chosen detector with its model loaded, ready to make pipelines. The service and the commands that read files
 * both get theirs here, which is why scores on files are the scores of the device. One thread at a time may use it.
 */
public final class Detection implements AutoCloseable {
    private static final int BUILTIN_VERSION = 1;

    private final DetectionSettings settings;
    private final Optional<CnnValidator> validator;

    public Detection(DetectionSettings settings) {
        this.settings = settings;
        if (settings.detector() == DetectorName.RWAVE) {
            Selection selection = new Selection(settings.model());
            validator = Optional.of(selection.open(settings.accelerator(), warning -> Logger.warn(warning)));
        } else if (settings.model().isPresent()) {
            throw new BadInputException("The detector " + settings.detector()
                    + " takes no model. Leave one of them out.");
        } else {
            validator = Optional.empty();
        }
    }

    public BeatPipeline pipeline(double rateHz, BeatListener listener) {
        Detector detector = validator.<Detector>map(network -> new ValidatedDetector(rateHz, network))
                .orElseGet(() -> new PanTompkinsDetector(rateHz));
        return new BeatPipeline(detector, settings.repair(), listener);
    }

    public DetectionSettings settings() {
        return settings;
    }

    /** What runs the model now; {@code none} for plain kernels, or with no model. Any thread may ask. */
    public String accelerator() {
        return validator.map(CnnValidator::accelerator).orElse(Accelerator.NONE).name();
    }

    /** Empty with no model, or with one from a folder, which has no version. */
    public OptionalInt modelVersion() {
        return validator.isPresent() && settings.model().isEmpty()
                ? OptionalInt.of(BUILTIN_VERSION) : OptionalInt.empty();
    }

    @Override
    public void close() {
        validator.ifPresent(CnnValidator::close);
    }
}

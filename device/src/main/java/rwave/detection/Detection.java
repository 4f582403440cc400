package rwave.detection;

import java.util.List;
import rwave.beat.BeatListener;
import rwave.beat.Detector;
import rwave.beat.Witness;
import rwave.beat.fusion.FusedPipeline;
import rwave.beat.pipeline.BeatPipeline;
import rwave.beat.pipeline.Pipeline;
import rwave.beat.slope.RsSlopePipeline;
import rwave.signal.Channel;
import rwave.signal.SampleSource;

/**
 * The chosen detector with its model loaded, ready to make pipelines. The service and the commands that read files
 * both get theirs here, which is why scores on files are the scores of the device. One thread at a time may use it.
 *
 * @param settings what was chosen
 * @param detectors of that kind, which this closes
 */
public record Detection(DetectionSettings settings, Detectors detectors) implements AutoCloseable {
    /** With the model that the settings name, or else the built-in one. */
    public Detection(DetectionSettings settings) {
        this(settings, Detectors.open(settings));
    }

    /** For one ECG lead. */
    public Pipeline pipeline(double rateHz, BeatListener listener) {
        return pipeline(rateHz, List.of(new Channel("ECG", "")), listener);
    }

    /** For all the channels that a source gives. */
    public Pipeline pipeline(SampleSource source, BeatListener listener) {
        return pipeline(source.rateHz(), source.channels(), listener);
    }

    /** Several channels are fused. So is one that is named as a pulse, which the detector alone would misread. */
    public Pipeline pipeline(double rateHz, List<Channel> channels, BeatListener listener) {
        Detector detector = detectors.at(rateHz);
        if (settings.detector() == DetectorName.RS_SLOPE) {
            return new RsSlopePipeline(channels, detector, settings.repair(), listener);
        }
        return channels.size() > 1 || Witness.parse(channels.get(0).name()).pulse()
                ? new FusedPipeline(channels, detector, settings.repair(), listener)
                : new BeatPipeline(detector, settings.repair(), listener);
    }

    @Override
    public void close() {
        detectors.close();
    }
}

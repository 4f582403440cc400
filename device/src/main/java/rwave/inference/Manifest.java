package rwave.inference;

import rwave.beat.detect.Thresholds;
import rwave.beat.detect.WindowShape;
import rwave.signal.Conditioner;

/**
 * What the device must know to feed a model and read its answer; {@code docs/model.md} has the format.
 *
 * @param sha256 the digest of the {@code .tflite} file, in hexadecimal
 * @param shape the window that it takes
 * @param givesLogOdds whether its last output is log-odds, and not a probability
 * @param thresholds where its verdict changes
 */
record Manifest(String sha256, WindowShape shape, boolean givesLogOdds, Thresholds thresholds) {
    /** A network takes the int8 window times this. */
    static final float INPUT_SCALE = 1f / 128;

    static Manifest read(ModelFiles files) {
        ManifestFields fields = new ManifestFields(files, ModelFiles.MANIFEST, ManifestFields.DEFAULT_DETECTOR);
        if (fields.number("rate_hz") != Conditioner.RATE_HZ || fields.number("scaling.input_scale") != INPUT_SCALE) {
            throw fields.wrong("rate_hz must be 125 and scaling.input_scale 0.0078125.");
        }
        Object output = fields.find("output");
        if (!output.equals("log_odds") && !output.equals("probability")) {
            throw fields.wrong("output must be \"log_odds\" or \"probability\".");
        }
        String sha256 = fields.find("sha256").toString();
        int before = fields.whole("window.before");
        int liveAfter = fields.whole("window.live_after");
        int after = fields.whole("window.after");
        double knee = fields.number("scaling.knee");
        return new Manifest(sha256, fields.checked(() -> new WindowShape(before, liveAfter, after, knee)),
                output.equals("log_odds"), fields.thresholds());
    }
}

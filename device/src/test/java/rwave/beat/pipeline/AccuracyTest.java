package rwave.beat.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import rwave.beat.Beat;
import rwave.beat.repair.Repair;
import rwave.service.DetectorName;

/** The floors that the shipped model and the default settings must hold on the test records. */
class AccuracyTest {
    @Test
    void ds2() {
        List<Scored> records = Scored.all(Scored.DS2, DetectorName.RWAVE, Repair.Mode.EVIDENCE);
        List<Scored> unrepaired = Scored.all(Scored.DS2, DetectorName.RWAVE, Repair.Mode.OFF);
        assertThat(Scored.f1(records)).isGreaterThanOrEqualTo(99.93);
        assertThat(Scored.ectopicSensitivity(records)).isGreaterThanOrEqualTo(99)
                .isGreaterThanOrEqualTo(Scored.ectopicSensitivity(unrepaired) - 0.1);
        assertThat(Scored.peakErrorP95Ms(records)).isLessThanOrEqualTo(4);
    }

    @Test
    void noiseStressTest() {
        List<Scored> records = Scored.all(Scored.NST, DetectorName.RWAVE, Repair.Mode.EVIDENCE);
        assertThat(Scored.f1(records)).isGreaterThanOrEqualTo(97.5);
        assertThat(Scored.f1(Scored.at("06", records))).isGreaterThanOrEqualTo(99);
        assertThat(Scored.f1(Scored.at("00", records))).isGreaterThanOrEqualTo(97);
        assertThat(Scored.f1(Scored.at("_6", records))).isGreaterThanOrEqualTo(89);
        assertThat(Scored.rightShare(records, 0.85, 0.95)).isCloseTo(0.9, within(0.06));
    }

    @Test
    void pacedRecords() {
        assertThat(Scored.f1(Scored.all(Scored.PACED, DetectorName.RWAVE, Repair.Mode.EVIDENCE)))
                .isGreaterThanOrEqualTo(99.5);
    }

    @Test
    void panTompkinsDoesAboutAsWellAsPublished() {
        assertThat(Scored.f1(Scored.all(Scored.DS2, DetectorName.PAN_TOMPKINS, Repair.Mode.OFF))).isGreaterThan(99.4);
    }

    @Test
    void keepsTheRealPausesOfRecord232() {
        Scored record = Scored.of("mitdb/232", DetectorName.RWAVE, Repair.Mode.EVIDENCE);
        double[] labelsS = record.referenceS();
        List<Boolean> kept = new ArrayList<>();
        for (int i = 1; i < labelsS.length; i++) {
            double pauseS = labelsS[i] - labelsS[i - 1];
            if (pauseS >= 2) {
                List<Beat> ending = record.beats().between(labelsS[i - 1] + 0.15, labelsS[i] + 0.15);
                kept.add(ending.size() == 1 && Math.abs(ending.get(0).rrMs().orElse(0) - 1000 * pauseS) < 50);
            }
        }
        assertThat(kept).hasSizeGreaterThan(100);
        assertThat(kept.stream().filter(each -> each).count()).isGreaterThanOrEqualTo((long) (0.98 * kept.size()));
    }
}

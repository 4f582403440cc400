"""One peer on one record, as its own documentation says to call it. Prints the sample of each beat."""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray


# Each imports only its own package, since start-up is part of what is timed.
def detect(peer: str, ecg: NDArray[np.float64], rate_hz: float) -> NDArray[np.int64]:
    if peer == "sleepecg":
        import sleepecg

        return np.asarray(sleepecg.detect_heartbeats(ecg, rate_hz))
    if peer == "NeuroKit2":
        import neurokit2

        return np.asarray(neurokit2.ecg_peaks(neurokit2.ecg_clean(ecg, rate_hz), rate_hz)[1]["ECG_R_Peaks"])
    from wfdb import processing

    return np.asarray(processing.xqrs_detect(ecg, rate_hz, verbose=False))


if __name__ == "__main__":
    # Raw 16-bit samples in microvolts: the fastest way that a peer could read the file.
    samples = np.fromfile(Path(sys.argv[2]), "<i2") / 1000
    print(*detect(sys.argv[1], samples, int(sys.argv[3])), sep="\n")

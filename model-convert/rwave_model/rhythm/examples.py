"""Labelled windows for the rhythm network. The map of each holds its two answers, then its cells."""

import numpy as np

from ..clip import Clip, Floats, Random
from ..device import RATE_HZ, Viewer
from ..examples import Examples, gather
from ..failing_hearts import could_be_tachycardia
from ..rhythm_labels import Rhythm
from .clips import Labelled, random_labelled
from .sources import Sources

LENGTH = 512
WINDOW_S = LENGTH / RATE_HZ
#: The device first looks this long after the signal begins.
EARLIEST_S = 2.5
EVERY_S = 0.6
CELLS = 16
UNKNOWN = -1
TACHYCARDIA_BEATS = 5
#: A rhythm that is labelled as a whole must fill this share of a window.
FILLING = 0.6
#: What is labelled flutter is left to be either, if it repeats itself this closely and no faster than a tachycardia.
VERY_ALIKE = 0.88


def draw(sources: Sources, viewer: Viewer, random: Random, count: int) -> Examples:
    def of_a_clip() -> Examples:
        labelled = random_labelled(sources, random)
        ends_s = np.arange(EARLIEST_S + random.uniform(0, EVERY_S), labelled.clip.duration_s, EVERY_S)
        ends_s, windows = viewer.at(labelled.clip, ends_s)
        maps = np.array([answers(labelled, end_s) + _cells(labelled, end_s) for end_s in ends_s], np.int8)
        maps = maps.reshape(-1, 2 + CELLS)
        return Examples(windows, maps[:, 0] == 1, np.ones(len(maps), dtype=bool), maps)[maps[:, 0] != UNKNOWN]

    return gather(of_a_clip, random, count)


def answers(labelled: Labelled, end_s: float) -> list[int]:
    """Whether the window that ends here is a fast ventricular rhythm, and whether that is fibrillation."""
    start_s = end_s - WINDOW_S
    shares = dict.fromkeys(Rhythm, 0.0)
    for span in labelled.spans:
        shares[span.rhythm] += max(0, min(end_s, span.end_s) - max(0, start_s, span.start_s)) / WINDOW_S
    if shares[Rhythm.FIBRILLATION] >= FILLING:
        return [1, UNKNOWN if _repeats(labelled.clip, end_s, VERY_ALIKE) else 1]
    if shares[Rhythm.TACHYCARDIA] + shares[Rhythm.FIBRILLATION] >= FILLING:
        return [1, 0 if _repeats(labelled.clip, end_s, 0.6) else UNKNOWN]
    if sum(shares.values()) > 0.15:
        return [UNKNOWN, UNKNOWN]
    beats = max((np.count_nonzero((run > start_s) & (run < end_s - 0.1)) for run in labelled.runs), default=0)
    return [1 if beats >= TACHYCARDIA_BEATS else UNKNOWN if beats == TACHYCARDIA_BEATS - 1 else 0, 0]


def _repeats(clip: Clip, end_s: float, alike: float) -> bool:
    samples = clip.samples[max(0, int((end_s - 3) * clip.rate_hz)) : int(end_s * clip.rate_hz)]
    return could_be_tachycardia(samples, clip.rate_hz, alike)


def _cells(labelled: Labelled, end_s: float) -> list[int]:
    """Which parts of the window are ventricular. They teach the network what to count, and are dropped afterwards."""
    middles_s: Floats = end_s - WINDOW_S * (1 - (np.arange(CELLS) + 0.5) / CELLS)
    cells = np.zeros(CELLS, dtype=int)
    for run in labelled.runs:
        if len(run):
            cells[(middles_s > run[0] - 0.15) & (middles_s < run[-1] + 0.25)] = 1
    for span in labelled.spans:
        cells[(middles_s > span.start_s) & (middles_s < span.end_s)] = UNKNOWN if span.rhythm == Rhythm.UNKNOWN else 1
    # Where nothing at all is marked, single ventricular beats may be.
    return [int(cell) for cell in (cells if labelled.runs or cells.any() else cells + UNKNOWN)]

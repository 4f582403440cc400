"""Made-up runs of fast beats among a person's usual ones. Only a change of shape makes such a run ventricular."""

from dataclasses import replace

import numpy as np

from .. import failing_hearts, hearts
from ..clip import Clip, Random, log_uniform, random_sign
from ..databases import Corpus
from ..rhythms import Cycle

#: The times from an R peak between which a QRS is measured.
QRS_S = np.linspace(-0.1, 0.14, 60)


def short_runs(corpus: Corpus, random: Random, duration_s: float) -> Clip:
    """Mostly of about five beats, where a tachycardia begins, and not much faster than the heart was."""
    waves = hearts.random_waves(corpus, random)
    shapes = [_other_shape(corpus, random) for _ in range(random.choice([1, 1, 2]))]
    size = np.ptp(waves.usual()(QRS_S)) * log_uniform(random, 0.45, 2.2)
    gains = [size / max(1e-6, np.ptp(shape(QRS_S))) * random_sign(random) for shape in shapes]

    def ectopic(at_s: np.typing.NDArray[np.float64]) -> np.typing.NDArray[np.float64]:
        which = random.integers(len(shapes))
        return np.asarray(gains[which] * random.lognormal(0, 0.1) * shapes[which](at_s))

    cycles = _cycles(random, duration_s, [1, 2, 3, 3, 5, 5, 5, 5, 6, 6, 7, 9])
    return hearts.build(replace(waves, ectopic=ectopic), cycles, random, duration_s)


def atrial_runs(corpus: Corpus, random: Random, duration_s: float) -> Clip:
    """The same runs, and longer ones, in the usual shape."""
    cycles = [replace(cycle, ectopic=False) for cycle in _cycles(random, duration_s, [4, 5, 6, 8, 12, 20, 40])]
    return hearts.build(hearts.random_waves(corpus, random), cycles, random, duration_s)


def _other_shape(corpus: Corpus, random: Random) -> hearts.Wave:
    """A ventricular beat, or another person's usual one made wide. The latter come in far more shapes."""
    if random.random() < 0.5:
        return failing_hearts.ventricular_wave(corpus, random)
    usual, width, t_gain = hearts.random_waves(corpus, random).usual(), random.uniform(1.5, 2.6), random.uniform(0, 0.5)
    qrs = usual(QRS_S / width)
    t_wave = hearts.bumps((-t_gain * qrs[np.abs(qrs).argmax()], random.uniform(0.22, 0.3), random.uniform(0.05, 0.08)))
    return lambda at_s: usual(at_s / width) * np.interp(at_s, [0.12, 0.2], [1, 0]) + t_wave(at_s)


def _cycles(random: Random, duration_s: float, lengths: list[int]) -> list[Cycle]:
    rr_s = 60 / random.uniform(55, 115)
    run_rr_s = min(1.05 * rr_s, 60 / (101 + 100 * random.random() ** 1.7))
    jitter, irregular = log_uniform(random, 0.01, 0.14), random.random() < 0.2
    cycles: list[Cycle] = []
    time_s = -random.uniform(0.3, 1.3)
    while time_s < duration_s + 1:
        for _ in range(random.integers(2, 6)):
            time_s += rr_s * random.lognormal(0, 0.18 if irregular else 0.02)
            cycles.append(Cycle(time_s, rr_s, p_wave=not irregular))
        for _ in range(random.choice(lengths)):
            time_s += min(0.67, run_rr_s * random.lognormal(0, jitter))
            cycles.append(Cycle(time_s, max(0.45, run_rr_s), p_wave=False, ectopic=True))
        time_s += random.uniform(0, 0.5)
    return [cycle for cycle in cycles if cycle.time_s < duration_s + 1]

"""How well answers agree with labels, and the straight line that makes them honest probabilities."""

from dataclasses import dataclass

import numpy as np
from scipy import optimize

from .clip import Floats
from .examples import Flags


@dataclass(frozen=True)
class Agreement:
    log_loss: float
    f1_pct: float

    @staticmethod
    def of(log_odds: Floats, is_beat: Flags) -> "Agreement":
        accepted = log_odds > 0
        f1 = 2 * (accepted & is_beat).sum() / max(1, accepted.sum() + is_beat.sum())
        return Agreement(_log_loss(log_odds, is_beat), 100 * float(f1))

    def __str__(self) -> str:
        return f"log loss {self.log_loss:.4f}, F1 {self.f1_pct:.2f}"


def calibration(log_odds: Floats, is_beat: Flags) -> tuple[float, float]:
    """Platt's gain and bias. The false-positive bank makes a network too wary, and this takes that out again."""
    gain, bias = optimize.minimize(lambda line: _log_loss(line[0] * log_odds + line[1], is_beat), [1, 0]).x
    return float(gain), float(bias)


def _log_loss(log_odds: Floats, is_beat: Flags) -> float:
    return float(np.logaddexp(0, np.where(is_beat, -log_odds, log_odds)).mean())

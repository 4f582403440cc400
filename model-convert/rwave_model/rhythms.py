"""Rhythms that the databases have too little of: very slow, very fast, irregular, blocked and paused."""

from dataclasses import dataclass

from .clip import Random, log_uniform


@dataclass(frozen=True)
class Cycle:
    """One turn of the heart. With no QRS it is a P wave that was not conducted."""

    time_s: float
    #: The interval that sets how long the QT is.
    rr_s: float
    p_wave: bool = True
    qrs: bool = True
    ectopic: bool = False


def random_rhythm(random: Random, duration_s: float) -> list[Cycle]:
    """Cycles from a little before zero to a little after the end."""
    rr_s = 60 / (log_uniform(random, 24, 310) if random.random() < 0.45 else log_uniform(random, 45, 180))
    fibrillating = random.random() < 0.22
    jitter = random.uniform(0.12, 0.3) if fibrillating else log_uniform(random, 0.005, 0.06)
    ectopic_share = random.choice([0, 0.05, 0.25, 1], p=[0.5, 0.25, 0.15, 0.1]) if rr_s > 0.42 else 0
    blocked_share = random.choice([0, 0.12, 1], p=[0.85, 0.1, 0.05]) if rr_s > 0.4 and not fibrillating else 0
    arrest_s = random.uniform(3, duration_s) if random.random() < 0.35 else duration_s + 9
    restart_s = arrest_s + random.uniform(2, 12)
    p_waves_in_arrest = random.random() < 0.65
    drift = random.normal(0, 0.006)
    coupling = random.uniform(0.45, 0.8)

    cycles: list[Cycle] = []
    time_s = -random.uniform(0.5, 0.5 + rr_s)
    while time_s < duration_s + 1:
        rr_s = min(2.6, max(0.195, rr_s * (1 + drift * rr_s)))
        interval_s = max(0.2, rr_s * random.lognormal(0, jitter))
        after_a_usual_beat = bool(cycles) and cycles[-1].qrs and not cycles[-1].ectopic
        if arrest_s < time_s < restart_s:
            cycles.append(Cycle(time_s, rr_s, p_wave=p_waves_in_arrest and not fibrillating, qrs=False))
        elif after_a_usual_beat and random.random() < blocked_share:
            cycles.append(Cycle(time_s, rr_s, qrs=False))
        elif after_a_usual_beat and random.random() < ectopic_share:
            early_s = cycles[-1].time_s + max(0.27, min(0.8, rr_s * coupling * random.uniform(0.93, 1.07)))
            run_rr_s = random.uniform(0.26, 0.5)
            run = int(random.integers(2, 9)) if random.random() < 0.12 else 1
            cycles += [Cycle(early_s + i * run_rr_s, run_rr_s, p_wave=False, ectopic=True) for i in range(run)]
            time_s = max(time_s, cycles[-1].time_s)
        else:
            cycles.append(Cycle(time_s, rr_s, p_wave=not fibrillating))
        time_s += interval_s
    return cycles

"""Clips whose rhythm is known: ventricular ones, and all that could be taken for them."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy import signal

from .. import failing_hearts, hard_clips, hearts
from ..augment import augment
from ..clip import Clip, Floats, Random, log_uniform
from ..databases import Corpus
from ..noise import random_noise
from ..rhythm_labels import Rhythm, Span, random_span
from . import runs
from .sources import Sources

#: A run is a tachycardia if its beats come at over 100 a minute. A single interval may be a little longer.
SLOWEST_INTERVAL_S = 0.68


@dataclass(frozen=True)
class Labelled:
    clip: Clip
    #: The times of the beats in each run of fast ventricular beats.
    runs: tuple[Floats, ...] = ()
    #: Rhythms that are labelled as a whole. Time in no span is of another rhythm.
    spans: tuple[Span, ...] = ()


def random_labelled(sources: Sources, random: Random) -> Labelled:
    corpus = sources.corpus
    duration_s = random.uniform(12, 22)
    kinds: list[tuple[float, Callable[[], Labelled]]] = [
        (0.13, lambda: _recorded_rhythm(corpus, random, duration_s, Rhythm.FIBRILLATION)),
        (0.03, lambda: _recorded_rhythm(corpus, random, duration_s, Rhythm.TACHYCARDIA)),
        (0.04, lambda: _recorded_rhythm(corpus, random, duration_s, Rhythm.OTHER)),
        (0.18, lambda: _with_runs(corpus, random, runs.short_runs(corpus, random, duration_s))),
        (0.06, lambda: _with_runs(corpus, random, runs.atrial_runs(corpus, random, duration_s))),
        (0.08, lambda: _with_runs(corpus, random, failing_hearts.tachycardia(corpus, random, duration_s))),
        (0.07, lambda: _with_runs(corpus, random, _ectopy(corpus, random, duration_s))),
        (0.14, lambda: _unremarkable(corpus, random, duration_s)),
        (0.06, lambda: _running(corpus, random, duration_s)),
        (0.08, lambda: Labelled(_piece(sources.alarms, random, duration_s, from_the_end=0.6))),
        (0.06, lambda: Labelled(_piece(sources.hand_held, random, duration_s, from_the_end=0))),
        (0.07 if sources.runs else 0, lambda: _true_alarm(sources, random)),
        (0.03, lambda: Labelled(augment(corpus, random, failing_hearts.standstill(corpus, random, duration_s)))),
        (0.01, lambda: Labelled(hard_clips.triangles(random, duration_s))),
    ]
    shares = np.array([share for share, _ in kinds])
    return kinds[random.choice(len(kinds), p=shares / shares.sum())][1]()


def _true_alarm(sources: Sources, random: Random) -> Labelled:
    record = sources.runs[random.integers(len(sources.runs))]
    speed = log_uniform(random, 0.97, 1.35)
    clip = Clip(record.leads @ hearts.random_lead(record, random), record.rate_hz * speed, np.zeros(0))
    return Labelled(_roughened(sources.corpus, random, clip), runs=(record.beats_s / speed,))


def _recorded_rhythm(corpus: Corpus, random: Random, duration_s: float, rhythm: Rhythm) -> Labelled:
    strip, around = random_span(corpus.strips, random, rhythm)
    middle_s = around.start_s + 3 if random.random() < 0.2 else random.uniform(around.start_s, around.end_s)
    start_s = np.clip(middle_s - duration_s / 2, 0, len(strip.leads) / strip.rate_hz - duration_s)
    leads = strip.leads[int(start_s * strip.rate_hz) : int((start_s + duration_s) * strip.rate_hz)]
    angle = random.choice([0, np.pi / 2, random.uniform(0, np.pi)])
    samples = leads[:, 0] if leads.shape[1] == 1 else leads @ np.array([np.cos(angle), np.sin(angle)])
    speed = log_uniform(random, 0.85, 1.3)
    spans = tuple(
        Span((span.start_s - start_s) / speed, (span.end_s - start_s) / speed, span.rhythm)
        for span in strip.spans
        if span.end_s > start_s and span.start_s < start_s + duration_s and span.rhythm != Rhythm.OTHER
    )
    return Labelled(_roughened(corpus, random, Clip(samples, strip.rate_hz * speed, np.zeros(0))), spans=spans)


def _ectopy(corpus: Corpus, random: Random, duration_s: float) -> Clip:
    """A recording around one of its ventricular beats, most often one that another follows."""
    having = [record for name in ("mitdb", "svdb") for record in corpus.records[name] if len(record.ventricular) > 20]
    record = having[random.integers(len(having))]
    beats = record.ventricular
    in_runs = beats[:-3][beats[3:] - beats[:-3] == 3]
    chosen = random.choice(in_runs if len(in_runs) and random.random() < 0.8 else beats)
    return hearts.recorded(record, random, duration_s, around_s=record.beats_s[chosen])


def _with_runs(corpus: Corpus, random: Random, clip: Clip) -> Labelled:
    return replace(_runs_of(clip), clip=_roughened(corpus, random, clip))


def _runs_of(clip: Clip) -> Labelled:
    beats = np.searchsorted(clip.beats_s, clip.ventricular_s)
    breaks = (np.diff(beats) > 1) | (np.diff(clip.ventricular_s) > SLOWEST_INTERVAL_S)
    # Inside a recording, only flutter has no labelled beats.
    flutter = [span for span in clip.unlabelled_s if np.isfinite(span).all()]
    return Labelled(
        clip,
        tuple(np.split(clip.ventricular_s, np.flatnonzero(breaks) + 1)),
        tuple(Span(start_s, end_s, Rhythm.UNKNOWN) for start_s, end_s in flutter),
    )


def _calm_heart(corpus: Corpus, random: Random, duration_s: float, speed: float) -> Clip:
    """A heart with no run of ventricular beats, played faster."""
    while True:
        if random.random() < 0.2:
            clip = hard_clips.of_database(corpus, "svdb", random, duration_s * speed)
        else:
            clip = hearts.random_heart(corpus, random, duration_s * speed)
        rr_s = np.median(np.diff(clip.beats_s)) if len(clip.beats_s) > 1 else 1
        faster = min(speed, max(1, rr_s / 0.3))
        fast = Clip(clip.samples, clip.rate_hz * faster, clip.beats_s / faster, (), clip.ventricular_s / faster)
        if max(map(len, _runs_of(fast).runs)) < 4 and not _runs_of(clip).spans:
            return fast


def _unremarkable(corpus: Corpus, random: Random, duration_s: float) -> Labelled:
    clip = _calm_heart(corpus, random, duration_s, 1 if random.random() < 0.6 else random.uniform(1, 1.7))
    if random.random() < 0.25:
        loud = random_noise(corpus, random, clip, "em") * clip.qrs_height() * random.uniform(0.4, 1.3)
        return Labelled(replace(clip, samples=clip.samples + loud))
    return Labelled(augment(corpus, random, clip))


def _running(corpus: Corpus, random: Random, duration_s: float) -> Labelled:
    """A fast heart under the swing of each stride."""
    clip = _calm_heart(corpus, random, duration_s, random.uniform(1.2, 2.2))
    knots_s = np.arange(0, clip.duration_s + 1, 0.4)
    stride_hz = random.uniform(1, 3.4) * (1 + np.interp(clip.times_s, knots_s, random.normal(0, 0.04, len(knots_s))))
    phase = 2 * np.pi * np.cumsum(stride_hz) / clip.rate_hz
    swing = sum(np.sin(n * phase + random.uniform(0, 7)) * random.random() / n**1.3 for n in (1, 2, 3, 4))
    swing = swing / np.std(swing) * np.interp(clip.times_s, knots_s, random.lognormal(0, 0.25, len(knots_s)))
    noise = random_noise(corpus, random, clip, random.choice(["em", "ma"])) * log_uniform(random, 0.02, 0.3)
    samples = clip.samples + (swing * log_uniform(random, 0.15, 1.4) + noise) * clip.qrs_height()
    return Labelled(replace(clip, samples=samples))


def _piece(clips: list[Clip], random: Random, duration_s: float, from_the_end: float) -> Clip:
    clip = clips[random.integers(len(clips))]
    spare = max(0, len(clip.samples) - int(duration_s * clip.rate_hz))
    start = spare if random.random() < from_the_end else random.integers(spare + 1)
    samples = clip.samples[start : start + int(duration_s * clip.rate_hz)]
    return Clip(samples, clip.rate_hz * log_uniform(random, 0.85, 1.2), np.zeros(0))


def _roughened(corpus: Corpus, random: Random, clip: Clip) -> Clip:
    """With no more noise and filtering than leaves the rhythm plain to see."""
    samples = clip.samples - clip.samples[0]
    size = float(np.std(signal.sosfilt(signal.butter(2, 2, "highpass", fs=clip.rate_hz, output="sos"), samples)))
    if random.random() < 0.5:
        kind = random.choice(["em", "ma", "coloured", "knocks"])
        noise = random_noise(corpus, random, clip, kind)
        samples = samples + noise / noise.std() * size * log_uniform(random, 0.03, 0.9 if kind == "em" else 0.4)
    if random.random() < 0.1:
        hum = np.sin(2 * np.pi * random.choice([50, 60]) * clip.times_s)
        samples = samples + hum * size * log_uniform(random, 0.2, 3)
    # Without a bedside monitor's filters and range here, the network would take them for a sign of a false alarm.
    if random.random() < 0.6:
        band_hz = (log_uniform(random, 0.3, 2.5), log_uniform(random, 15, 60))
        sections = signal.butter(random.integers(1, 3), band_hz, "bandpass", fs=clip.rate_hz, output="sos")
        samples = signal.sosfilt(sections, samples)
        if random.random() < 0.25:
            samples = samples.clip(*np.quantile(samples, [random.uniform(0, 0.04), random.uniform(0.96, 1)]))
    return replace(clip, samples=samples)

"""The recordings whose rhythms are labelled, and their split. No test record is named here, so none can be read."""

from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

import numpy as np
import wfdb

from .clip import Floats
from .errors import BadInputError

CUDB_TRAINING = ("cu01", "cu02", "cu04", "cu07", "cu08", "cu13", "cu14", "cu16", "cu20", "cu22", "cu26", "cu28", "cu32")
CUDB_VALIDATION = ("cu10", "cu19", "cu25", "cu31", "cu34")
VFDB_TRAINING = ("418", "420", "423", "424", "427", "430", "605", "611", "615")
VFDB_VALIDATION = ("429", "610")


class Rhythm(Enum):
    OTHER = auto()
    TACHYCARDIA = auto()
    #: Ventricular fibrillation or flutter.
    FIBRILLATION = auto()
    UNKNOWN = auto()


#: Every other label is a rhythm that is not ventricular, or not fast. In `vfdb`, noise can lie over anything.
LABELS = {
    "[": Rhythm.FIBRILLATION,
    "(VF": Rhythm.FIBRILLATION,
    "(VFIB": Rhythm.FIBRILLATION,
    "(VFL": Rhythm.FIBRILLATION,
    "(VT": Rhythm.TACHYCARDIA,
    "(NOISE": Rhythm.UNKNOWN,
    "(HGEA": Rhythm.UNKNOWN,
}


@dataclass(frozen=True)
class Span:
    start_s: float
    end_s: float
    rhythm: Rhythm


@dataclass(frozen=True)
class Strip:
    """All leads of one recording, with a row for each sample, and spans that cover it."""

    name: str
    leads: Floats
    rate_hz: float
    spans: tuple[Span, ...]


def load(folder: Path, *, validation: bool) -> list[Strip]:
    """One side of `cudb` and `vfdb`, or of as much of them as the folder has."""
    cudb, vfdb = (CUDB_VALIDATION, VFDB_VALIDATION) if validation else (CUDB_TRAINING, VFDB_TRAINING)
    paths = [folder / "cudb" / name for name in cudb] + [folder / "vfdb" / name for name in vfdb]
    return [read(path) for path in paths if path.parent.is_dir()]


def read(path: Path) -> Strip:
    try:
        record = wfdb.rdrecord(str(path))
        labels = wfdb.rdann(str(path), "atr")
    except (OSError, ValueError) as error:
        raise BadInputError(f"Cannot read the record {path}: {error}") from error
    starts_s, rhythms = [0.0], [Rhythm.OTHER]
    for sample, symbol, note in zip(labels.sample, labels.symbol, labels.aux_note, strict=True):
        if symbol in "[]+":
            starts_s.append(sample / record.fs)
            rhythms.append(LABELS.get(note.strip("\0") if symbol == "+" else symbol, Rhythm.OTHER))
    ends_s = [*starts_s[1:], record.sig_len / record.fs]
    spans = tuple(Span(*span) for span in zip(starts_s, ends_s, rhythms, strict=True) if span[1] > span[0])
    return Strip(path.name, without_holes(record.p_signal), record.fs, spans)


def without_holes(leads: Floats) -> Floats:
    """Draws a line across the samples that a record marks as missing, which are those past its range."""
    for lead in leads.T:
        missing = np.isnan(lead)
        known = np.flatnonzero(~missing)
        lead[missing] = np.interp(np.flatnonzero(missing), known, lead[known]) if len(known) else 0
    return leads


def random_span(strips: list[Strip], random: np.random.Generator, rhythm: Rhythm) -> tuple[Strip, Span]:
    """A span of this rhythm. Each person has the same chance, however long their recording is."""
    while True:
        strip = strips[random.integers(len(strips))]
        spans = [span for span in strip.spans if span.rhythm == rhythm and span.end_s - span.start_s > 2]
        if spans:
            lengths_s = np.array([span.end_s - span.start_s for span in spans])
            return strip, spans[random.choice(len(spans), p=lengths_s / lengths_s.sum())]

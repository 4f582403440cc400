"""Runs `rwave monitor` and `rwave detect` on recordings, and reads what they say."""

import csv
import json
import os
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from rhythm_signals import Floats, Signal

RWAVE = os.environ.get("RWAVE", str(Path(__file__).resolve().parents[1] / "rwave"))
FIBRILLATION, TACHYCARDIA = "ventricular_fibrillation", "ventricular_tachycardia"


@dataclass(frozen=True)
class Episode:
    """An event, which was up from when it was raised until it was ended. It says itself that it began at `start_s`."""

    type: str
    start_s: float
    raised_s: float
    ended_s: float


@dataclass(frozen=True)
class Vitals:
    time_s: float
    hr_bpm: float | None
    active: list[str]

    @property
    def calm(self) -> bool:
        return self.hr_bpm is not None and not self.active


@dataclass(frozen=True)
class Run:
    name: str
    episodes: list[Episode]
    vitals: list[Vitals]
    beats_s: Floats
    interpolated_s: Floats

    def up(self, types: tuple[str, ...], from_s: float = 0, to_s: float = np.inf) -> list[Episode]:
        """The events of these types that were up at any time in the span."""
        return [one for one in self.episodes if one.type in types and one.raised_s <= to_s and one.ended_s >= from_s]

    def between(self, from_s: float, to_s: float) -> list[Vitals]:
        return [one for one in self.vitals if from_s <= one.time_s < to_s]


def of_records(records: list[Path], flags: list[str], *, beats: bool) -> list[Run]:
    with tempfile.TemporaryDirectory() as folder:
        for command in ("monitor", "detect") if beats else ("monitor",):
            subprocess.run([RWAVE, command, *records, *flags, "--out", folder + "/"], check=True, capture_output=True)
        return [_read(Path(folder), record.name) for record in records]


def of_signals(signals: list[Signal], flags: list[str], *, beats: bool) -> list[tuple[Signal, Run]]:
    with tempfile.TemporaryDirectory() as folder:
        records = [signal.write(Path(folder)) for signal in signals]
        return list(zip(signals, of_records(records, flags, beats=beats), strict=True))


def _read(folder: Path, name: str) -> Run:
    messages = [json.loads(line) for line in (folder / f"{name}.monitor.jsonl").read_text().splitlines()]
    raised_s, episodes = {}, []
    for event in (message for message in messages if message["topic"] == "event"):
        if event["phase"] == "start":
            raised_s[event["type"]] = event["time_s"]
        else:
            episodes.append(Episode(event["type"], event["start_s"], raised_s[event["type"]], event["time_s"]))
    vitals = [Vitals(one["time_s"], one["hr_bpm"], one["active"]) for one in messages if one["topic"] == "vitals"]
    listed = folder / f"{name}.beats.csv"
    rows = list(csv.DictReader(listed.read_text().splitlines())) if listed.exists() else []
    beats_s = np.array([float(row["time_s"]) for row in rows])
    interpolated = np.array([row["origin"] == "interpolated" for row in rows], dtype=bool)
    return Run(name, sorted(episodes, key=lambda one: one.raised_s), vitals, beats_s, beats_s[interpolated])

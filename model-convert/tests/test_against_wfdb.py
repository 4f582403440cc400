"""Holds rwave's scorer and annotation files to those of the `wfdb` package."""

import csv
import json

import numpy as np
import pytest
import wfdb
from wfdb import processing

from rwave_model.databases import BEAT_SYMBOLS

#: `wfdb` matches strictly inside its window, and 150 ms is 54 samples.
WINDOW_SAMPLES = 55


@pytest.mark.parametrize(
    ("name", "detector"), [("mitdb/203", "rwave"), ("mitdb/108", "pan-tompkins"), ("nstdb/119e00", "pan-tompkins")]
)
def test_evaluate_counts_as_wfdb_does(data, rwave, name, detector):
    record, flags = data / name, ("--detector", detector)
    beats = np.array(
        [int(row["sample"]) for row in csv.DictReader(rwave("detect", record, *flags).stdout.splitlines())]
    )
    labels = wfdb.rdann(str(record), "atr")
    theirs = processing.compare_annotations(
        labels.sample[np.isin(labels.symbol, list(BEAT_SYMBOLS))], beats, WINDOW_SAMPLES
    )

    ours = json.loads(rwave("evaluate", record, "--skip", 0, "--json", *flags).stdout)["total"]
    assert theirs.fn + theirs.fp > 0
    assert (ours["tp"], ours["fn"], ours["fp"]) == (theirs.tp, theirs.fn, theirs.fp)


def test_wfdb_reads_the_annotations_that_detect_writes(data, rwave, tmp_path):
    record = data / "nstdb/118e_6"
    rows = list(csv.DictReader(rwave("detect", record).stdout.splitlines()))
    rwave("detect", record, "--format", "wfdb", "--out", tmp_path)

    read = wfdb.rdann(str(tmp_path / record.name), "qrs")
    assert read.fs == 360
    assert read.sample.tolist() == [int(row["sample"]) for row in rows]
    assert "Q" in read.symbol
    assert [(symbol, note) for symbol, note in zip(read.symbol, read.aux_note, strict=True)] == [
        ("N", "") if row["origin"] == "detected" else ("Q", "interpolated") for row in rows
    ]

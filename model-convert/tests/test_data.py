"""The split, the labels and the seed."""

import numpy as np
import wfdb
from conftest import CHECKOUT

from rwave_model import databases, examples
from rwave_model.augment import augment
from rwave_model.device import Device, WindowShape
from rwave_model.hearts import random_heart

DS2 = {100, 103, 105, 111, 113, 117, 121, 123, 200, 202, 210, 212, 213, 214, 219, 221, 222, 228, 231, 232, 233, 234}
NOISE_STRESS_TEST = {118, 119}
PACED_TEST = {104, 217}


def test_no_test_record_is_trained_or_validated_on():
    used = [*databases.MITDB_TRAINING, *databases.MITDB_VALIDATION]
    assert len(used) == len(set(used))
    assert not set(used) & (DS2 | NOISE_STRESS_TEST | PACED_TEST)


def test_no_minute_of_the_noise_stress_tests_noise_is_used():
    spans = (*databases.EM_TRAINING_MINUTES, *databases.EM_VALIDATION_MINUTES)
    used = [minute for start, end in spans for minute in range(start, end)]
    assert len(used) == len(set(used))
    assert not set(used) & {minute for start in range(5, 31, 4) for minute in (start, start + 1)}


def test_a_candidate_is_a_beat_if_it_is_the_nearest_or_within_the_qrs():
    candidates_s = np.array([0.5, 0.96, 1.01, 1.09, 2.1, 3.13])
    assert examples.label(candidates_s, np.array([1.0, 2.0, 3.0])).tolist() == [False, True, True, False, True, False]


def test_own_records_in_any_unit_are_drawn_from(data, tmp_path):
    record = wfdb.rdrecord(str(data / "mitdb/101"), channels=[0], sampto=20_000)
    beats = wfdb.rdann(str(data / "mitdb/101"), "atr", sampto=20_000).sample[1:]
    wfdb.wrsamp("mine", 1000, ["V"], ["ECG"], p_signal=record.p_signal / 1000, fmt=["16"], write_dir=str(tmp_path))
    wfdb.wrann("mine", "atr", beats, ["N"] * len(beats), write_dir=str(tmp_path))
    corpus = databases.with_own(databases.load(data, validation=True), tmp_path)

    random = np.random.default_rng(1)
    clips = [augment(corpus, random, random_heart(corpus, random)) for _ in range(200)]
    assert 20 < sum(clip.rate_hz > 750 for clip in clips) < 70


def test_a_seed_fixes_the_examples_and_a_first_look_sees_no_future():
    shape = WindowShape()
    with Device(CHECKOUT / "rwave", shape) as device:
        first, again, other = (
            examples.draw(databases.Corpus({}, {}), device, np.random.default_rng(seed), 2000) for seed in (1, 1, 2)
        )
    assert np.array_equal(first.windows, again.windows)
    assert not np.array_equal(first.windows, other.windows)
    future = first.windows[:, shape.before + shape.live_after :]
    assert not future[first.is_live].any()
    assert future[~first.is_live].any()

"""A user's own Keras model, and what Java says to one of the wrong shape."""

import hashlib
import json

import keras
import pytest

from rwave_model import quantise

WINDOW = ("--before", 40, "--after", 24)


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    keras.utils.set_random_seed(1)
    layers = [keras.Input((64, 1)), keras.layers.Conv1D(4, 5, activation="relu"), keras.layers.MaxPool1D()]
    model = keras.Sequential([*layers, keras.layers.Flatten(), keras.layers.Dense(2, activation="softmax")])
    model.layers[-1].kernel.assign(model.layers[-1].kernel * 10)
    path = tmp_path_factory.mktemp("own") / "own.keras"
    model.save(path)
    return path


@pytest.fixture(scope="module")
def converted(own, model_convert):
    model_convert("convert", own, "--out", own.parent / "out", *WINDOW)
    return own.parent / "out"


def test_it_converts_with_no_data_and_gives_its_golden_answers_in_java(converted, rwave):
    manifest = json.loads((converted / "manifest.json").read_text())
    assert manifest["window"] == {"before": 40, "live_after": 24, "after": 24}
    assert json.loads(rwave("bench", "--model", converted, "--json").stdout)["accelerator"] == "xnnpack"


def test_a_window_that_does_not_fit_the_model_is_refused(own, model_convert, tmp_path):
    refusal = model_convert("convert", own, "--out", tmp_path, "--before", 41, "--after", 24, status=2).stderr
    assert "takes (64, 1), but --before and --after add up to 65" in refusal


def test_java_refuses_a_model_with_too_many_outputs(converted, rwave, tmp_path):
    for name in ("golden-input.bin", "golden-output.bin"):
        (tmp_path / name).write_bytes((converted / name).read_bytes())
    tflite = quantise.to_float(keras.Sequential([keras.Input((64,)), keras.layers.Dense(5)]))
    (tmp_path / "model.tflite").write_bytes(tflite)
    manifest = json.loads((converted / "manifest.json").read_text()) | {"sha256": hashlib.sha256(tflite).hexdigest()}
    (tmp_path / "manifest.json").write_text(json.dumps(manifest))
    assert "has the wrong shape: it gives 5 values" in rwave("bench", "--model", tmp_path, status=2).stderr

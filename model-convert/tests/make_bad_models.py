"""Real models that agree with their own golden vectors and are of no use, for the Java tests of updates."""

from pathlib import Path

import keras
import numpy as np
from keras import layers
from scipy import special

from rwave_model import folder, quantise
from rwave_model.device import WindowShape

SHAPE = WindowShape()


def constant(log_odds, length=SHAPE.length):
    answer = layers.Dense(1, kernel_initializer=keras.initializers.Constant(1e-6))
    model = keras.Sequential([keras.Input((length,)), answer])
    answer.bias.assign([log_odds])
    return model


def slow():
    stretched = [keras.Input((SHAPE.length, 1)), layers.UpSampling1D(16)]
    heavy = [layers.Conv1D(128, 9, activation="relu") for _ in range(10)]
    return keras.Sequential([*stretched, *heavy, layers.GlobalAveragePooling1D(), layers.Dense(1)])


def write_all(out):
    keras.utils.set_random_seed(1)
    contract = folder.Contract(SHAPE, "log_odds", folder.Thresholds())
    models = {"yes": constant(8), "no": constant(-8), "slow": slow(), "misshapen": constant(0, length=100)}
    for name, model in models.items():
        tflite = quantise.to_float(model)
        windows = np.zeros((1, SHAPE.length), np.int8)
        answers = special.expit(quantise.run(tflite, windows[:, : model.input_shape[1]]))
        folder.write_files(Path(out, name), tflite, contract, windows, answers)

"""What `rhythm` does, once its flags are known to be right."""

from functools import partial
from pathlib import Path

import numpy as np

from .. import quantise, training
from ..device import Viewer
from ..published import package
from . import examples, network, sources

NAME = "rhythm"
VALIDATION_SHARE = 0.4


def train(data: Path, out: Path, launcher: Path, plan: training.Plan) -> None:
    learned, held_out = (sources.load(data, validation=side) for side in (False, True))
    with Viewer(launcher, NAME, examples.LENGTH) as viewer:
        count = int(VALIDATION_SHARE * plan.examples_per_round)
        validation = examples.draw(held_out, viewer, np.random.default_rng([plan.seed, 0]), count)
        draw = partial(examples.draw, learned, viewer)
        trained = training.train(network.learner(), plan, draw, validation, out / "checkpoints" / NAME)
    model = network.for_device(trained)
    digests = package.write_networks(out, {NAME: (model, validation.windows)})
    package.write_manifest(out, NAME, {"sha256": digests}, "rhythm.json")
    tflite = (out / "rhythm.tflite").read_bytes()
    card = (Path(__file__).parent / "model-card-template.md").read_text()
    (out / "rhythm-model-card.md").write_text(
        card.format(
            parameters=model.count_params(),
            size=len(tflite),
            flags=plan.flags(),
            examples=len(validation),
            agreement=network.agreement(quantise.run_for_all(tflite, validation.windows), validation),
        )
    )

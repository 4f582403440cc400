"""The training loop: rounds of fresh examples, with Parsons and Huizinga's false-positive bank."""

import json
import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from pathlib import Path

import keras
import numpy as np
import tensorflow as tf
from numpy.typing import NDArray

from .clip import Random
from .device import INPUT_SCALE
from .errors import BadInputError
from .examples import Examples, join
from .measures import Agreement
from .network import build, log_odds

BATCH = 256
PEAK_LEARNING_RATE = 3e-3
WARM_UP_SHARE = 0.03
WEIGHT_DECAY = 0.02
#: Keeps the log-odds small enough for int8 to resolve them.
LABEL_SMOOTHING = 2e-4
#: The most that the bank adds to a round, as a share of its fresh examples.
BANK_SHARE = 0.03
#: Each example is shown twice, since drawing one costs as much as learning from it.
PASSES = 2

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Plan:
    seed: int
    rounds: int
    examples_per_round: int
    bfloat16: bool


def train(plan: Plan, draw: Callable[[Random, int], Examples], validation: Examples, checkpoints: Path) -> keras.Model:
    """Returns the float32 network with both of its outputs. A run that was stopped goes on from its last round."""
    keras.utils.set_random_seed(plan.seed)
    tf.config.experimental.enable_op_determinism()
    network = build("mixed_bfloat16" if plan.bfloat16 else "float32")
    optimiser = _optimiser(plan, network)
    state = [*network.variables, *optimiser.variables]
    first_round, bank = _resume(checkpoints, plan, state) or (0, validation[:0])
    step = _step(network, optimiser)

    def fresh(index: int) -> Examples:
        return draw(np.random.default_rng([plan.seed, 1, index]), plan.examples_per_round if index < plan.rounds else 1)

    with ThreadPoolExecutor(1) as ahead:
        coming = ahead.submit(fresh, first_round)
        for index in range(first_round, plan.rounds):
            random = np.random.default_rng([plan.seed, 2, index])
            examples = join([coming.result(), bank])
            coming = ahead.submit(fresh, index + 1)
            answers = [_epoch(step, examples, random) for _ in range(PASSES)]
            # The first answers were given before the network had seen those examples.
            false_positives = np.flatnonzero((answers[0] > 0) & ~examples.is_beat)
            bank = examples[random.permutation(false_positives)[: int(BANK_SHARE * plan.examples_per_round)]]
            _save(checkpoints, plan, state, index + 1, bank)
            agreement = Agreement.of(log_odds(network, validation.windows), validation.is_beat)
            log.info("round %d of %d: validation %s; %d in the bank", index + 1, plan.rounds, agreement, len(bank))

    plain = build("float32")
    plain.set_weights(network.get_weights())
    return plain


def _optimiser(plan: Plan, network: keras.Model) -> keras.optimizers.Optimizer:
    steps = PASSES * plan.rounds * int(plan.examples_per_round * (1 + BANK_SHARE)) // BATCH
    warm_up = max(1, int(WARM_UP_SHARE * steps))
    schedule = keras.optimizers.schedules.CosineDecay(
        1e-4, max(1, steps - warm_up), warmup_target=PEAK_LEARNING_RATE, warmup_steps=warm_up
    )
    optimiser = keras.optimizers.AdamW(schedule, weight_decay=WEIGHT_DECAY)
    optimiser.build(network.trainable_variables)
    return optimiser


def _step(network: keras.Model, optimiser: keras.optimizers.Optimizer) -> Callable[..., tf.Tensor]:
    @tf.function
    def step(windows: tf.Tensor, is_beat: tf.Tensor, beat_map: tf.Tensor) -> tf.Tensor:
        target = tf.cast(is_beat, tf.float32) * (1 - 2 * LABEL_SMOOTHING) + LABEL_SMOOTHING
        cells = tf.cast(beat_map, tf.float32)
        with tf.GradientTape() as tape:
            answer, mapped = network(tf.cast(windows, tf.float32) * INPUT_SCALE, training=True)
            map_loss = tf.nn.sigmoid_cross_entropy_with_logits(cells, mapped) * tf.cast(cells >= 0, tf.float32)
            loss = tf.reduce_mean(tf.nn.sigmoid_cross_entropy_with_logits(target, answer[:, 0]))
            loss += tf.reduce_mean(map_loss)
        optimiser.apply(tape.gradient(loss, network.trainable_variables), network.trainable_variables)
        return answer[:, 0]

    return step  # type: ignore[no-any-return]


def _epoch(step: Callable[..., tf.Tensor], examples: Examples, random: Random) -> NDArray[np.float32]:
    answers = np.zeros(len(examples), np.float32)
    for chosen in random.permutation(len(examples))[: len(examples) // BATCH * BATCH].reshape(-1, BATCH):
        batch = examples[chosen]
        answers[chosen] = step(batch.windows, batch.is_beat, batch.beat_map)
    return answers


def _save(folder: Path, plan: Plan, state: list[keras.Variable], rounds: int, bank: Examples) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    values = [variable.numpy() for variable in state]
    np.savez(folder / "partial.npz", *values, plan=json.dumps(asdict(plan)), rounds=rounds, **vars(bank))
    (folder / "partial.npz").replace(folder / "last.npz")


def _resume(folder: Path, plan: Plan, state: list[keras.Variable]) -> tuple[int, Examples] | None:
    if not (folder / "last.npz").exists():
        return None
    with np.load(folder / "last.npz") as saved:
        if json.loads(str(saved["plan"])) != asdict(plan):
            raise BadInputError(f"{folder} is from a run with other settings: {saved['plan']}. Use another --out.")
        for i, variable in enumerate(state):
            variable.assign(saved[f"arr_{i}"])
        log.info("going on after round %d", saved["rounds"])
        return int(saved["rounds"]), Examples(*(saved[name] for name in Examples.__dataclass_fields__))

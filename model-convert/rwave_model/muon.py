"""Keras's Muon optimiser, made to take convolutions too."""

import keras
import numpy as np
import tensorflow as tf

#: A kernel with fewer outputs is an answer's, which AdamW learns better.
FEWEST_OUTPUTS = 8


class ConvolutionMuon(keras.optimizers.Muon):  # type: ignore[misc]
    """Treats each kernel as a matrix with a column for each output. Keras leaves all but dense kernels to AdamW."""

    def _should_use_adamw(self, variable: keras.Variable) -> bool:
        return bool(len(variable.shape) < 2 or variable.shape[-1] < FEWEST_OUTPUTS)

    def zeropower_via_newtonschulz5(self, x: tf.Tensor, steps: int) -> tf.Tensor:
        return tf.reshape(super().zeropower_via_newtonschulz5(tf.reshape(x, (-1, x.shape[-1])), steps), x.shape)

    def lr_adjust(self, x: tf.Tensor) -> tf.Tensor:
        return x * self.rms_rate * max(int(np.prod(x.shape[:-1])), x.shape[-1]) ** 0.5

"""A small network that scores each candidate of a list from named features."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from shared.arrays import FloatArray


@dataclass(frozen=True)
class Layer:
    """A further layer of rectified units, fed by the layer before it."""

    weights: FloatArray  # a row for each unit of the layer before, a column for each of its own
    bias: FloatArray


@dataclass(frozen=True)
class Network:
    """A linear score, plus rectified hidden units that let features modify each other."""

    features: tuple[str, ...]
    inputs: FloatArray  # a row a feature: its linear weight, then its weight in each hidden unit
    bias: FloatArray  # one for each column of `inputs`
    outputs: FloatArray  # the weight of each unit of the last hidden layer
    deeper: tuple[Layer, ...] = ()  # the hidden layers after the first

    def logits(self, rows: FloatArray, shared: FloatArray | None = None) -> FloatArray:
        """Score candidates, given a row of features for each.

        `shared` holds the last of `features`, if they are the same for the whole list.
        """
        width = rows.shape[1]
        sums = self.inputs[:width].T @ rows.T
        if shared is not None:
            sums += (shared @ self.inputs[width:])[:, None]
        return self.finish(sums)

    def finish(self, sums: FloatArray) -> FloatArray:
        """The logits, from weighted sums of the features, which it overwrites.

        `sums` has a row for each column of `inputs`, and a column for each candidate.
        """
        sums += self.bias[:, None]
        hidden = np.maximum(sums[1:], 0, out=sums[1:])
        for layer in self.deeper:
            hidden = np.maximum(layer.weights.T @ hidden + layer.bias[:, None], 0)
        logits: FloatArray = sums[0] + self.outputs @ hidden
        return logits

    def reading(self, features: Sequence[str]) -> "Network":
        """The same network over other columns. A feature that it never saw has no weight."""
        known = dict(zip(self.features, self.inputs, strict=True))
        unweighted = np.zeros_like(self.bias)
        inputs = np.stack([known.get(name, unweighted) for name in features])
        return replace(self, features=tuple(features), inputs=inputs)

    def parameters(self) -> list[FloatArray]:
        """All of its arrays, always in one order."""
        deeper = [array for layer in self.deeper for array in (layer.weights, layer.bias)]
        return [self.inputs, self.bias, self.outputs, *deeper]


def softmax(logits: FloatArray) -> FloatArray:
    """Probabilities, for a list in which some candidate must be right."""
    odds: FloatArray = np.exp(logits - logits.max())
    odds /= odds.sum()
    return odds


def log_probabilities(logits: FloatArray) -> FloatArray:
    """A log softmax with one more outcome, at 0: that none of the candidates is right."""
    top = logits.max(initial=0)
    shifted: FloatArray = logits - (top + np.log(np.exp(logits - top).sum() + np.exp(-top)))
    return shifted

"""Fits a network so that the softmax over each list favours its right candidates.

The loss of a list is -log sum(probability × merit), so any right candidate will do. The optimiser
is Adam (Kingma and Ba 2015) with decoupled weight decay (Loshchilov and Hutter 2019).
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from threadpoolctl import threadpool_limits

from shared.arrays import FloatArray, IntArray
from shared.learning.lists import Lists
from shared.learning.network import Layer, Network

# How fast Adam's running means of the gradient and of its square forget: higher is steadier, and
# slower to adapt.
FIRST_MOMENT_DECAY = 0.9
SECOND_MOMENT_DECAY = 0.99
# The rate rises over these steps, while those means are still poor, then falls in a line to 0.
WARM_UP_STEPS = 50
# Lists from which each feature's mean and spread are taken.
SCALING_SAMPLE = 3000
# Rare features have a tiny spread; scaling them up fully would let a few cases decide their weight.
LEAST_SPREAD = 0.15
_CONSTANT_SPREAD = 1e-4
# Against "none of these", a candidate starts as unlikely as most turn out to be.
_FIRST_LOGIT = -6
# Odds smaller than e to this power would underflow, and leave a right candidate with no gradient.
_LEAST_EXPONENT = -30
_EPSILON = 1e-8


@dataclass(frozen=True)
class Training:
    """A network's shape, and how it is fitted."""

    hidden: tuple[int, ...]  # the units of each hidden layer
    # Whether the softmax has one more outcome, which is right when no candidate is. Score with
    # `log_probabilities` if so, and with `softmax` if not.
    none_of_these: bool = True
    epochs: int = 10
    least_steps: int = 600  # a small set gets more epochs
    batch: int = 64  # lists a step
    learning_rate: float = 0.006
    weight_decay: float = 0.1  # more carries over better to other data, and fits less closely


@dataclass(frozen=True)
class Fitted:
    """A network, and its mean loss in the last epoch."""

    network: Network
    loss: float


@dataclass(frozen=True)
class Gradient:
    """The mean loss of some lists, and its slope by each weight, in the shape of the network."""

    loss: float
    slopes: Network


def fit(
    lists: Lists, features: Sequence[str], training: Training, without: Collection[str] = ()
) -> Fitted:
    """`features` names the columns of `lists.rows`, then those of `lists.shared`.

    The network lacks the features that never vary, and those in `without`.
    """
    if len(set(features)) < len(features):
        raise ValueError("Two features have the same name.")
    if not training.none_of_these:
        lists = lists if lists.answered().all() else lists.take(lists.answered().nonzero()[0])
    if not len(lists):
        raise ValueError("There is no list to learn from.")
    random = np.random.default_rng(0)
    scaling = _Scaling(lists, [name not in without for name in features])
    network = _initial(features, training, random)
    steps = max(training.least_steps, training.epochs * len(lists) // training.batch, 1)
    adam = _Adam(network.parameters(), training, steps)
    starts = lists.starts()
    losses = []
    # The matrices are too small to gain from threads, and one thread always adds in the same order.
    with threadpool_limits(1):
        for numbers in _batches(len(lists), training.batch, steps, random):
            batch = scaling.apply(lists.take(numbers, starts))
            step = gradient(network, batch, training.none_of_these)
            adam.update(step.slopes.parameters())
            losses.append(step.loss)
    last_epoch = losses[-max(len(lists) // training.batch, 1) :]
    return Fitted(scaling.fold_into(network), float(np.mean(last_epoch)))


def gradient(network: Network, lists: Lists, none_of_these: bool) -> Gradient:
    """By back-propagation."""
    width = lists.rows.shape[1]
    by_list = lists.shared @ network.inputs[width:] + network.bias
    sums = lists.rows @ network.inputs[:width] + by_list.repeat(lists.sizes, axis=0)
    activations = [np.maximum(sums[:, 1:], 0)]
    for layer in network.deeper:
        activations.append(np.maximum(activations[-1] @ layer.weights + layer.bias, 0))
    logits = sums[:, 0] + activations[-1] @ network.outputs + lists.offsets
    loss, by_logit = _listwise_loss(logits, lists, none_of_these)

    by_unit = by_logit[:, None] * network.outputs * (activations[-1] > 0)
    deeper: list[Layer] = []
    for layer, before in zip(network.deeper[::-1], activations[-2::-1], strict=True):
        deeper.insert(0, Layer(before.T @ by_unit, by_unit.sum(axis=0)))
        by_unit = by_unit @ layer.weights.T * (before > 0)
    by_sum = np.column_stack([by_logit, by_unit])
    by_list = np.add.reduceat(by_sum, lists.starts())
    slopes = Network(
        features=network.features,
        inputs=np.concatenate([lists.rows.T @ by_sum, lists.shared.T @ by_list]),
        bias=by_list.sum(axis=0),
        outputs=by_logit @ activations[-1],
        deeper=tuple(deeper),
    )
    return Gradient(loss, slopes)


def _listwise_loss(
    logits: FloatArray, lists: Lists, none_of_these: bool
) -> tuple[float, FloatArray]:
    """The mean loss, and its slope by each logit."""
    starts = lists.starts()
    top = np.maximum.reduceat(logits, starts)
    none_odds = np.zeros_like(top)
    if none_of_these:
        top = np.maximum(top, 0)
        none_odds = np.exp(np.maximum(-top, _LEAST_EXPONENT))
    odds = np.exp(np.maximum(logits - top.repeat(lists.sizes), _LEAST_EXPONENT))
    right_odds = odds * lists.merits
    totals = np.add.reduceat(odds, starts) + none_odds
    right_totals = np.where(lists.answered(), np.add.reduceat(right_odds, starts), none_odds)
    slopes = odds / totals.repeat(lists.sizes) - right_odds / right_totals.repeat(lists.sizes)
    return float(np.log(totals / right_totals).mean()), slopes / len(lists)


def _batches(count: int, size: int, steps: int, random: np.random.Generator) -> Iterator[IntArray]:
    order = np.concatenate([random.permutation(count) for _ in range(steps * size // count + 1)])
    for step in range(steps):
        yield order[step * size : (step + 1) * size]


def _initial(features: Sequence[str], training: Training, random: np.random.Generator) -> Network:
    def drawn(spread: float, *shape: int) -> FloatArray:
        return random.normal(0, spread, shape).astype(np.float32)

    columns = 1 + training.hidden[0]
    bias = np.zeros(columns, np.float32)
    bias[0] = _FIRST_LOGIT if training.none_of_these else 0
    return Network(
        features=tuple(features),
        inputs=drawn(0.5 / len(features) ** 0.5, len(features), columns),
        bias=bias,
        outputs=drawn(0.1, training.hidden[-1]),
        deeper=tuple(
            Layer(drawn(before**-0.5, before, units), np.zeros(units, np.float32))
            for before, units in pairwise(training.hidden)
        ),
    )


class _Scaling:
    """Standardises the features for training, and afterwards makes that part of the weights."""

    def __init__(self, lists: Lists, allowed: Sequence[bool]) -> None:
        sample = lists.take(np.arange(0, len(lists), max(len(lists) // SCALING_SAMPLE, 1)))
        tables = [sample.rows.astype(np.float32), sample.shared]
        spread = np.concatenate([table.std(axis=0, dtype=np.float64) for table in tables])
        mean = np.concatenate([table.mean(axis=0, dtype=np.float64) for table in tables])
        self._used = (spread > _CONSTANT_SPREAD) & np.array(allowed)
        self._mean = mean.astype(np.float32)
        self._scale = (self._used / np.maximum(spread, LEAST_SPREAD)).astype(np.float32)

    def apply(self, lists: Lists) -> Lists:
        width = lists.rows.shape[1]
        rows = (lists.rows.astype(np.float32) - self._mean[:width]) * self._scale[:width]
        shared = (lists.shared - self._mean[width:]) * self._scale[width:]
        return replace(lists, rows=rows, shared=shared)

    def fold_into(self, network: Network) -> Network:
        inputs = network.inputs * self._scale[:, None]
        features = [name for name, used in zip(network.features, self._used, strict=True) if used]
        return replace(
            network,
            features=tuple(features),
            inputs=inputs[self._used],
            bias=network.bias - self._mean @ inputs,
        )


class _Adam:
    """Updates the parameters in place."""

    def __init__(self, parameters: list[FloatArray], training: Training, steps: int) -> None:
        self._parameters = parameters
        self._training = training
        self._steps = steps
        self._step = 0
        self._means = [np.zeros_like(array) for array in parameters]
        self._squares = [np.zeros_like(array) for array in parameters]

    def update(self, slopes: list[FloatArray]) -> None:
        self._step += 1
        share = min(self._step / WARM_UP_STEPS, 1 - (self._step - 1) / self._steps)
        rate = self._training.learning_rate * share
        for weights, slope, mean, square in zip(
            self._parameters, slopes, self._means, self._squares, strict=True
        ):
            mean += (1 - FIRST_MOMENT_DECAY) * (slope - mean)
            # The square of epsilon keeps the mean clear of denormal numbers, which are slow.
            square += (1 - SECOND_MOMENT_DECAY) * (slope * slope + _EPSILON**2 - square)
            unbiased_mean = mean / (1 - FIRST_MOMENT_DECAY**self._step)
            unbiased_square = square / (1 - SECOND_MOMENT_DECAY**self._step)
            change = unbiased_mean / np.sqrt(unbiased_square)
            # The first layer's bias holds the base rate, which must not be pulled towards 0.
            if weights is not self._parameters[1]:
                change += self._training.weight_decay * weights
            weights -= rate * change

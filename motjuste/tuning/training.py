"""Fit a network to lists of candidates, so that the softmax over each list favours the one that was
written."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from services.ranking.model import Network
from shared.arrays import Array, best

# Candidates kept of each list: the most promising, then a sample that stands for all the rest.
LIST_SIZE, PROMISING = 80, 50
# Lists a step, and passes over them all. Small sets get more passes, so that there are enough
# steps.
BATCH, EPOCHS, LEAST_STEPS = 64, 10, 600
LEARNING_RATE, WEIGHT_DECAY = 0.006, 0.1
_ABSENT = -1e4


@dataclass(frozen=True)
class Lists:
    features: Array  # list × candidate × feature, in half precision
    offsets: Array  # the log of how many candidates each stands for
    right: Array


def thin(features: Array, right: Array, promise: Array, random: np.random.Generator) -> Lists:
    """One list, cut to LIST_SIZE in a way that keeps the expected sum under the softmax."""
    order = best(promise + 1e3 * right, len(promise))
    rest = order[PROMISING:]
    sampled = random.permutation(rest)[: LIST_SIZE - PROMISING]
    kept = np.append(order[:PROMISING], sampled)
    cut = Lists(
        np.zeros((1, LIST_SIZE, features.shape[1]), np.float16),
        np.full((1, LIST_SIZE), _ABSENT, np.float32),
        np.zeros((1, LIST_SIZE), bool),
    )
    cut.features[0, : len(kept)], cut.right[0, : len(kept)], cut.offsets[0, : len(kept)] = (
        features[kept],
        right[kept],
        0,
    )
    cut.offsets[0, PROMISING : len(kept)] = np.log(max(len(rest), 1) / max(len(sampled), 1))
    return cut


def stacked(parts: Sequence[Lists]) -> Lists:
    return Lists(
        *(
            np.concatenate([getattr(part, name) for part in parts])
            for name in ("features", "offsets", "right")
        )
    )


def fit(lists: Lists, names: tuple[str, ...], units: int, without: Collection[str] = ()) -> Network:
    """Adam with decoupled weight decay, on standardised features; the scaling is then folded into
    the weights."""
    random = np.random.default_rng(0)
    sample = slice(None, None, max(1, len(lists.right) // 3000))
    seen = lists.features[sample][lists.offsets[sample] > _ABSENT].astype(np.float32)
    mean, spread = seen.mean(0), seen.std(0)
    used = (spread > 1e-4) & [name.rpartition(".")[2] not in without for name in names]
    # Rare features have a tiny spread; scaling them up fully would let a few cases decide their
    # weights.
    scale = np.where(used, 1 / np.maximum(spread, 0.15), 0).astype(np.float32)

    inputs = (random.standard_normal((len(names), units + 1)) * 0.5 / np.sqrt(len(names))).astype(
        np.float32
    )
    parameters = [
        inputs,
        np.zeros(units + 1, np.float32),
        (random.standard_normal(units) * 0.1).astype(np.float32),
    ]
    parameters[1][0] = -6
    moments = [(np.zeros_like(each), np.zeros_like(each)) for each in parameters]
    steps = max(LEAST_STEPS, EPOCHS * len(lists.right) // BATCH)
    order = np.concatenate(
        [random.permutation(len(lists.right)) for _ in range(steps * BATCH // len(lists.right) + 1)]
    )
    for step in range(1, steps + 1):
        batch = order[(step - 1) * BATCH : step * BATCH]
        rows = (lists.features[batch].reshape(-1, len(names)).astype(np.float32) - mean) * scale
        rate = LEARNING_RATE * min(step / 50, 1 - (step - 1) / steps)
        gradients = _gradients(parameters, rows, lists.offsets[batch], lists.right[batch])
        for number, (weights, gradient, (first, second)) in enumerate(
            zip(parameters, gradients, moments, strict=True)
        ):
            first += 0.1 * (gradient - first)
            second += 0.01 * (gradient**2 - second)
            weights -= rate * (
                first / (np.sqrt(second / (1 - 0.99**step)) + 1e-8)
                + WEIGHT_DECAY * weights * (number != 1)
            )
    scaled = parameters[0] * scale[:, None]
    return Network(
        tuple(np.array(names)[used].tolist()),
        scaled[used],
        parameters[1] - mean @ scaled,
        parameters[2],
    )


def _gradients(parameters: list[Array], rows: Array, offsets: Array, right: Array) -> list[Array]:
    inputs, bias, outputs = parameters
    layer = rows @ inputs + bias
    active = np.maximum(layer[:, 1:], 0)
    logits = (layer[:, 0] + active @ outputs).reshape(offsets.shape) + offsets
    top = logits.max(1, keepdims=True, initial=0)
    odds = np.exp(logits - top)
    wanted = np.where(right, odds + 1e-30, 0)
    # A list with no right candidate wants all its mass on "none of these".
    errors = odds / (odds.sum(1, keepdims=True) + np.exp(-top)) - wanted / (
        wanted.sum(1, keepdims=True) + 1e-35
    )
    errors = errors.ravel().astype(np.float32) / len(offsets)
    layer[:, 1:] = (active > 0) * (errors[:, None] * outputs)
    layer[:, 0] = errors
    return [rows.T @ layer, layer.sum(0), errors @ active]

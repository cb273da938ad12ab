"""Fits a `Network` by Adam (Kingma and Ba 2015), to make the right alternatives likely."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from services.completion.network import Evidence, Network
from services.completion.stores.rows import Indices, Numbers
from shared.arrays import ranges

BATCH = 128
RATE = 0.004  # falls in a straight line to 0
# Pulls weights towards 0: more carries over better to other languages, and fits each less well.
DECAY = 0.02


@dataclass(frozen=True)
class Choices:
    """Many choices, with their alternatives end to end. `merits` says how well each explains what
    was typed."""

    each: Numbers
    shared: Numbers
    merits: Numbers
    sizes: Indices

    @classmethod
    def of(cls, examples: Sequence[tuple[Evidence, Numbers]]) -> "Choices":
        return cls(
            np.concatenate([evidence.each for evidence, _ in examples], dtype=np.float16),
            np.array([evidence.shared for evidence, _ in examples], np.float32),
            np.concatenate([merits for _, merits in examples], dtype=np.float32),
            np.array([len(merits) for _, merits in examples]),
        )

    @classmethod
    def join(cls, parts: Sequence["Choices"]) -> "Choices":
        return cls(
            *(
                np.concatenate(column)
                for column in zip(*(vars(part).values() for part in parts), strict=True)
            )
        )

    def batches(self, order: Indices) -> Iterator["Choices"]:
        starts = np.cumsum(self.sizes) - self.sizes
        for chosen in np.array_split(order, max(len(order) // BATCH, 1)):
            rows = ranges(starts[chosen], self.sizes[chosen])
            yield Choices(
                self.each[rows].astype(np.float32),
                self.shared[chosen],
                self.merits[rows],
                self.sizes[chosen],
            )


def gradient(network: Network, batch: Choices) -> tuple[float, Network]:
    """The mean of -log sum(probability × merit), and its derivative by each weight."""
    starts = np.cumsum(batch.sizes) - batch.sizes

    def totals(values: Numbers) -> Numbers:
        return np.repeat(np.add.reduceat(values, starts), batch.sizes)

    first = batch.each @ network.each + np.repeat(
        batch.shared @ network.shared + network.first_bias, batch.sizes, 0
    )
    np.maximum(first, 0, out=first)
    second = np.maximum(first @ network.second + network.second_bias, 0)
    scores = second @ network.output
    odds = np.exp(
        np.maximum(scores - np.repeat(np.maximum.reduceat(scores, starts), batch.sizes), -30)
    )
    chances = odds / totals(odds)
    explained = totals(chances * batch.merits)
    by_score = (chances - chances * batch.merits / explained) / len(starts)
    by_second = by_score[:, None] * network.output * (second > 0)
    by_first = by_second @ network.second.T * (first > 0)
    by_choice = np.add.reduceat(by_first, starts)
    slopes = Network(
        batch.each.T @ by_first,
        batch.shared.T @ by_choice,
        by_choice.sum(axis=0),
        first.T @ by_second,
        by_second.sum(axis=0),
        by_score @ second,
    )
    return float(-np.log(explained[starts]).mean()), slopes


def fit(choices: Choices, widths: tuple[int, int], epochs: int) -> tuple[Network, float]:
    """The network, and its mean loss in the last epoch."""
    random = np.random.default_rng(0)
    inputs = choices.each.shape[1] + choices.shared.shape[1]

    def drawn(fan_in: int, *shape: int) -> Numbers:
        return random.normal(0, fan_in**-0.5, shape).astype(np.float32)

    network = Network(
        drawn(inputs, choices.each.shape[1], widths[0]),
        drawn(inputs, choices.shared.shape[1], widths[0]),
        np.zeros(widths[0], np.float32),
        drawn(widths[0], *widths),
        np.zeros(widths[1], np.float32),
        drawn(widths[1], widths[1]),
    )
    moments = [
        (weights, np.zeros_like(weights), np.zeros_like(weights))
        for weights in vars(network).values()
    ]
    step, steps = 0, epochs * max(len(choices.sizes) // BATCH, 1)
    for _ in range(epochs):
        losses = []
        for batch in choices.batches(random.permutation(len(choices.sizes))):
            loss, slopes = gradient(network, batch)
            losses.append(loss)
            rate, step = RATE * (1 - step / steps), step + 1
            for (weights, mean, square), slope in zip(moments, vars(slopes).values(), strict=True):
                mean += 0.1 * (slope - mean)
                square += 0.01 * (slope * slope + 1e-16 - square)
                weights -= rate * (
                    mean / (1 - 0.9**step) / np.sqrt(square / (1 - 0.99**step)) + DECAY * weights
                )
    return network, float(np.mean(losses))

"""Sentence alignment by length: Gale and Church (1993), "A program for aligning sentences in
bilingual corpora"."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr

from shared.arrays import Array, starts_of

# The paper's figures: the probability of each shape of bead, and the variance of a translation's
# length a character.
PRIORS = {(1, 1): 0.89, (1, 0): 0.0099, (0, 1): 0.0099, (2, 1): 0.089, (1, 2): 0.089, (2, 2): 0.011}
VARIANCE = 6.8
# Sentences that the path may stray from the diagonal, beyond the difference in length. Wider costs
# time and memory.
BAND = 400

Shape = tuple[int, int]
# The cost of the beads of a shape that end before this source sentence and before each of these
# target sentences.
Cost = Callable[[Shape, int, Array], Array]


class Bead(NamedTuple):
    """Sentences that translate each other. One side may have none."""

    source: range
    target: range


def length_cost(source: Array | float, target: Array | float, ratio: float = 1.0) -> Array:
    """Minus the log of the chance that a translation's length is at least this far from `ratio`
    times its source's."""
    scaled = target / ratio
    delta = (scaled - source) / np.sqrt(VARIANCE * np.maximum((source + scaled) / 2, 1))
    return np.asarray(-np.log(2) - log_ndtr(-np.abs(delta)))


def by_length(source: Sequence[str], target: Sequence[str]) -> Cost:
    """The ratio of lengths is the documents' own, so that languages with other scripts work too."""
    ones, others = (
        starts_of(np.array([len(text) for text in side], np.int64)) for side in (source, target)
    )
    ratio = max(others[-1], 1) / max(ones[-1], 1)

    def cost(shape: Shape, row: int, columns: Array) -> Array:
        lengths = (
            ones[row] - ones[row - shape[0]],
            others[columns] - others[np.maximum(columns - shape[1], 0)],
        )
        return np.asarray(length_cost(*lengths, ratio) - np.log(PRIORS[shape]))

    return cost


def align(source: Sequence[str], target: Sequence[str]) -> list[Bead]:
    return cheapest_path(len(source), len(target), by_length(source, target))


def cheapest_path(rows: int, columns: int, cost: Cost) -> list[Bead]:
    """Dynamic programming, a row of the table at a time."""
    shapes = [*(shape for shape in PRIORS if shape[0]), (0, 1)]
    reach = BAND + abs(rows - columns)
    totals: list[Array] = []
    choices: list[tuple[int, Array]] = []
    for row in range(rows + 1):
        middle = row * columns // max(rows, 1)
        band = np.arange(max(middle - reach, 0), min(middle + reach, columns) + 1)
        options = np.full((len(shapes) - 1, len(band)), np.inf)
        for number, (up, left) in enumerate(shapes[:-1]):
            if up <= row:
                options[number] = totals[-up][band - left] + cost((up, left), row, band)
        if not row:
            options[0, 0] = 0
        # Target sentences without a source depend on the same row: a running minimum takes any
        # number at once.
        skips = np.cumsum(cost((0, 1), row, band))
        direct = options.min(axis=0) - skips
        least = np.minimum.accumulate(direct)
        choices.append(
            (
                int(band[0]),
                np.where(least < direct, len(shapes) - 1, options.argmin(axis=0)).astype(np.int8),
            )
        )
        # Two more at the end, which is where a step back from before the first column lands.
        totals = [*totals[-1:], np.full(columns + 3, np.inf)]
        totals[-1][band] = least + skips

    beads = []
    while rows or columns:
        first, chosen = choices[rows]
        up, left = shapes[chosen[columns - first]]
        beads.append(Bead(range(rows - up, rows), range(columns - left, columns)))
        rows, columns = rows - up, columns - left
    return beads[::-1]

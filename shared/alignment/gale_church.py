"""Sentence alignment by length: Gale and Church (1993), "A program for aligning sentences in
bilingual corpora"."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr

from shared.arrays import FloatArray, IntArray, starts_of


class Shape(NamedTuple):
    """How many sentences a bead has on each side."""

    source: int
    target: int


class Bead(NamedTuple):
    """Sentences that translate each other. One side may have none."""

    source: range
    target: range


class _BestSteps(NamedTuple):
    """One row of the table: the shape of the cheapest bead that ends in each column of its band."""

    first_column: int
    shapes: IntArray


# The paper's figures: the probability of each shape of bead, and the variance of a translation's
# length a character.
INSERTION = Shape(0, 1)
PRIORS = {
    Shape(1, 1): 0.89,
    Shape(1, 0): 0.0099,
    Shape(2, 1): 0.089,
    Shape(1, 2): 0.089,
    Shape(2, 2): 0.011,
    INSERTION: 0.0099,
}
VARIANCE = 6.8
# Sentences that the path may stray from the diagonal, beyond the difference in length. Wider costs
# time and memory.
BAND = 400

_SHAPES = list(PRIORS)  # the insertion last

# The cost of the beads of a shape that end before this source sentence and before each of these
# target sentences.
Cost = Callable[[Shape, int, IntArray], FloatArray]


def length_cost(
    source: IntArray | float, target: IntArray | float, ratio: float = 1.0
) -> FloatArray:
    """Minus the log of the chance that a translation's length is at least this far from `ratio`
    times its source's."""
    scaled = target / ratio
    delta = (scaled - source) / np.sqrt(VARIANCE * np.maximum((source + scaled) / 2, 1))
    return np.asarray(-np.log(2) - log_ndtr(-np.abs(delta)))


def by_length(source: Sequence[str], target: Sequence[str]) -> Cost:
    """The ratio of lengths is the documents' own, so that languages with other scripts work too."""
    source_starts = starts_of(np.array([len(text) for text in source], np.int64))
    target_starts = starts_of(np.array([len(text) for text in target], np.int64))
    ratio = max(target_starts[-1], 1) / max(source_starts[-1], 1)

    def cost(shape: Shape, row: int, columns: IntArray) -> FloatArray:
        source_length = source_starts[row] - source_starts[row - shape.source]
        first_columns = np.maximum(columns - shape.target, 0)
        target_lengths = target_starts[columns] - target_starts[first_columns]
        return np.asarray(length_cost(source_length, target_lengths, ratio) - np.log(PRIORS[shape]))

    return cost


def align(source: Sequence[str], target: Sequence[str]) -> list[Bead]:
    return cheapest_path(len(source), len(target), by_length(source, target))


def cheapest_path(rows: int, columns: int, cost: Cost) -> list[Bead]:
    """Dynamic programming, a row of the table at a time."""
    reach = BAND + abs(rows - columns)
    totals: list[FloatArray] = []  # of the last two rows
    steps: list[_BestSteps] = []
    for row in range(rows + 1):
        middle = row * columns // max(rows, 1)
        band = np.arange(max(middle - reach, 0), min(middle + reach, columns) + 1)
        options = np.full((len(_SHAPES) - 1, len(band)), np.inf)
        for number, shape in enumerate(_SHAPES[:-1]):
            if shape.source <= row:
                before = totals[-shape.source][band - shape.target]
                options[number] = before + cost(shape, row, band)
        if not row:
            options[0, 0] = 0
        # Insertions depend on the same row: a running minimum takes any number of them at once.
        insertions = np.cumsum(cost(INSERTION, row, band))
        direct = options.min(axis=0) - insertions
        least = np.minimum.accumulate(direct)
        shapes = np.where(least < direct, _SHAPES.index(INSERTION), options.argmin(axis=0))
        steps.append(_BestSteps(int(band[0]), shapes.astype(np.int8)))
        # Two more at the end, which is where a step back from before the first column lands.
        totals = [*totals[-1:], np.full(columns + 3, np.inf)]
        totals[-1][band] = least + insertions
    return _trace_back(steps, rows, columns)


def _trace_back(steps: list[_BestSteps], row: int, column: int) -> list[Bead]:
    beads = []
    while row or column:
        shape = _SHAPES[steps[row].shapes[column - steps[row].first_column]]
        beads.append(Bead(range(row - shape.source, row), range(column - shape.target, column)))
        row -= shape.source
        column -= shape.target
    return beads[::-1]

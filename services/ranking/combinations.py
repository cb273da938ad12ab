"""What a ranking method yields, before it is explained."""

from typing import NamedTuple

import numpy as np

from services.ranking.filters import allowed_combinations
from shared.arrays import FloatArray, IntArray, best
from shared.contracts.ranking import Rank
from shared.pack.vocabulary import Vocabulary


class Combination(NamedTuple):
    """A choice of one target word for each of some query words."""

    score: float
    places: dict[int, int]  # for each query word that it translates, the place in that word's class
    frequency: int


class SingleWords(NamedTuple):
    """The candidates of a one-word query that pass the filters."""

    places: IntArray
    frequencies: IntArray


def best_combinations(
    scores: FloatArray, places: dict[int, IntArray], frequencies: IntArray, most: int
) -> list[Combination]:
    """Every array has an item for each combination; `places` has one for each query word."""
    return [
        Combination(
            score=scores.item(row),
            places={number: own.item(row) for number, own in places.items()},
            frequency=frequencies.item(row),
        )
        for row in best(scores, most).tolist()
    ]


def single_words(request: Rank, target: Vocabulary) -> SingleWords:
    counts = target.counts[request.chosen.classes[0].ids]
    allowed = allowed_combinations(request, {0: np.arange(len(counts))})
    allowed &= counts >= request.filters.min_frequency
    return SingleWords(allowed.nonzero()[0], counts[allowed])

"""What a ranking method yields, before it is explained."""

from typing import NamedTuple

import numpy as np

from services.ranking.filters import allowed_combinations
from shared.arrays import Array, best
from shared.contracts.ranking import Rank
from shared.pack.vocabulary import Vocabulary


class Combination(NamedTuple):
    score: float
    places: dict[int, int]  # for each query word that it translates, the place in that word's class
    frequency: int


def combinations(
    scores: Array, places: dict[int, Array], frequencies: Array, most: int
) -> list[Combination]:
    top = best(scores, most)
    columns = [[(number, place) for place in each[top].tolist()] for number, each in places.items()]
    chosen = map(dict, zip(*columns, strict=True))
    return list(map(Combination, scores[top].tolist(), chosen, frequencies[top].tolist()))


def single_words(request: Rank, target: Vocabulary) -> tuple[Array, Array]:
    """The places of a one-word query's candidates that pass the filters, and their frequencies."""
    counts = target.counts[request.chosen.classes[0].ids]
    allowed = allowed_combinations(request, {0: np.arange(len(counts))}) & (
        counts >= request.filters.min_frequency
    )
    return allowed.nonzero()[0], counts[allowed]

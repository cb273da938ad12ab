"""The rankings of Babych, Sharoff and Hartley, "ASSIST" (2007), section 2.2, and the dictionary
baseline."""

import numpy as np

from services.ranking.candidates import Candidates
from services.ranking.combinations import Combination, combinations, single_words
from services.ranking.filters import allowed_cells
from shared.arrays import Array
from shared.contracts.query import Channel
from shared.contracts.ranking import Rank
from shared.pack.vocabulary import Vocabulary

# A full translation class can hold thousands of words; the least similar past this are dropped, and
# sooner in a longer query, which sets every class against every other.
LARGEST_CLASS, LONG_QUERY_CLASS = 600, 150


def class_size(words: int) -> int:
    return LARGEST_CLASS if words < 3 else LONG_QUERY_CLASS


def word_weights(candidates: Candidates) -> Array:
    """1 for a dictionary translation, else the best cosine that brought the word in."""
    cosines = candidates.weights[:, [Channel.SIMILAR_SOURCE, Channel.SIMILAR_TARGET]].max(1)
    return np.where(candidates.weights[:, Channel.DIRECT] > 0, 1, cosines)


def rank(request: Rank, target: Vocabulary, most: int) -> list[Combination]:
    """A longer query is split into all its pairs, whose translations are ranked together."""
    classes = request.chosen.classes
    if len(classes) == 1:
        places, counts = single_words(request, target)
        return _ordered(request, classes[0].scores[places], {0: places}, counts, most)
    found = []
    for number, (first, second) in enumerate(request.chosen.pairs):
        rows, columns = allowed_cells(request, number).nonzero()
        weights = classes[first].scores[rows] * classes[second].scores[columns]
        counts = request.verified.crossings[number].counts[rows, columns]
        found += _ordered(request, weights, {first: rows, second: columns}, counts, most)
    return sorted(found, key=lambda each: (-each.score, -each.frequency))[:most]


def _ordered(
    request: Rank, weights: Array, places: dict[int, Array], counts: Array, most: int
) -> list[Combination]:
    order = np.argsort(-counts, kind="stable")  # of equal weights, the commoner comes first
    scores = weights if request.method == "similarity" else counts
    return combinations(
        scores[order].astype(float),
        {n: each[order] for n, each in places.items()},
        counts[order],
        most,
    )

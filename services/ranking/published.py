"""The rankings of Babych, Sharoff and Hartley, "ASSIST" (2007), section 2.2, and their baseline."""

import numpy as np

from services.ranking.combinations import Combination, best_combinations, single_words
from services.ranking.evidence import EvidenceTable
from services.ranking.filters import allowed_cells
from shared.arrays import FloatArray, IntArray
from shared.contracts.query import Channel
from shared.contracts.ranking import Rank
from shared.pack.vocabulary import Vocabulary

# A full translation class can hold thousands of words; the least similar past this are dropped, and
# sooner in a longer query, which sets every class against every other.
CLASS_SIZE = 600
LONG_QUERY_CLASS_SIZE = 150


def class_size(words: int) -> int:
    return CLASS_SIZE if words < 3 else LONG_QUERY_CLASS_SIZE


def word_weights(table: EvidenceTable) -> FloatArray:
    """1 for a dictionary translation, else the best cosine that brought the word in."""
    cosines = table.weights[:, [Channel.SIMILAR_SOURCE, Channel.SIMILAR_TARGET]].max(1)
    return np.where(table.weights[:, Channel.DIRECT] > 0, 1, cosines)


def rank(request: Rank, target: Vocabulary, most: int) -> list[Combination]:
    """A longer query is split into all its pairs, whose translations are ranked together."""
    classes = request.chosen.classes
    if len(classes) == 1:
        words = single_words(request, target)
        weights = classes[0].scores[words.places]
        return _ordered(request, weights, {0: words.places}, words.frequencies, most)
    combinations = []
    for number, (first, second) in enumerate(request.chosen.pairs):
        rows, columns = allowed_cells(request, number).nonzero()
        weights = classes[first].scores[rows] * classes[second].scores[columns]
        counts = request.counts.matrices[number].counts[rows, columns]
        combinations += _ordered(request, weights, {first: rows, second: columns}, counts, most)
    combinations.sort(key=lambda combination: (-combination.score, -combination.frequency))
    return combinations[:most]


def _ordered(
    request: Rank, weights: FloatArray, places: dict[int, IntArray], counts: IntArray, most: int
) -> list[Combination]:
    order = np.argsort(-counts, kind="stable")  # of equal weights, the commoner comes first
    scores = (weights if request.method == "similarity" else counts)[order].astype(float)
    ordered = {number: own[order] for number, own in places.items()}
    return best_combinations(scores, ordered, counts[order], most)

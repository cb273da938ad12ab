"""The learned ranking. A score is the probability that a translator would write those very
words."""

import math

import numpy as np

from services.ranking.combinations import Combination, combinations, single_words
from services.ranking.features import WORD_FEATURES, Shortlist, pair_features
from services.ranking.filters import allowed_cells, allowed_combinations
from shared.arrays import Array, best
from shared.contracts.query import Channel
from shared.contracts.ranking import Rank
from shared.learning.network import Network, log_probabilities
from shared.pack.vocabulary import Vocabulary

# Words kept for each query word. More reaches rarer translations, at a cost that grows with the
# square.
CLASS_SIZE, LONG_QUERY_CLASS_SIZE = 100, 40
# Partial translations of a long query that are carried on to its next word.
BEAM = 400
# What is left of a score if the corpus never has the two words as a phrase; and if one of them is
# of another part of speech than its query word, which makes word salad unless the corpus has it
# often enough. Lower reads better, and costs some recall.
UNATTESTED, SHIFTED, LEAST_SHIFTED = 0.5, 0.3, 4
LEAST_GRAMMAR = 0.3


def class_size(words: int) -> int:
    return 400 if words == 1 else CLASS_SIZE if words == 2 else LONG_QUERY_CLASS_SIZE


def rank(request: Rank, network: Network, target: Vocabulary, most: int) -> list[Combination]:
    classes = request.chosen.classes
    if len(classes) == 1:
        places, counts = single_words(request, target)
        return combinations(
            (np.exp(classes[0].scores) * _alone(request))[places], {0: places}, counts, most
        )
    scored = []
    for number in range(len(classes) - 1):
        allowed = allowed_cells(request, number, whole=len(classes) == 2)
        cells = pair_features(request, number, allowed, target)
        scores = log_probabilities(cells.logits(network)) + np.log(
            _usability(cells, request.words[number].negated)
        )
        scored.append((cells.rows, cells.columns, scores))
    if len(classes) > 2:
        return _chain(request, scored, most)
    rows, columns, scores = scored[0]
    return combinations(
        np.exp(scores),
        {0: rows, 1: columns},
        request.verified.crossings[0].counts[rows, columns],
        most,
    )


def _alone(request: Rank) -> Array:
    """What is left of each word's score when it has to stand by itself."""
    own = request.chosen.classes[0]
    shifted = request.words[0].negated & _is_shifted(
        own.features[:, WORD_FEATURES.index("grammar")]
    )
    usability: Array = np.where(
        np.isin(own.channels, (Channel.GLOSS, Channel.ENTRY)) | shifted, SHIFTED, 1
    )
    return usability


def _usability(cells: Shortlist, negated: bool) -> Array:
    """The network knows which words translators choose, not whether the two make a phrase as they
    stand."""
    shifted = _is_shifted(cells.feature("stronger.grammar")) | _is_shifted(
        cells.feature("weaker.grammar")
    )
    tight = cells.feature("tight_count")
    unattested, doubtful = tight == 0, tight < math.log1p(LEAST_SHIFTED - 0.5)
    usability: Array = np.where(unattested, UNATTESTED, 1) * np.where(
        shifted & (doubtful | negated), SHIFTED, 1
    )
    return usability


def _is_shifted(grammar: Array) -> Array:
    shifted: Array = (grammar < LEAST_GRAMMAR) & (grammar != 0)  # 0 is a word without a vector
    return shifted


def _chain(request: Rank, scored: list[tuple[Array, Array, Array]], most: int) -> list[Combination]:
    """Join the neighbouring pairs on the word that they share: p(a, b, c) = p(a, b) p(b, c) /
    p(b)."""
    rows, columns, scores = scored[0]
    paths = np.stack([rows, columns], axis=1)
    for number, (rows, columns, following) in enumerate(scored[1:], 1):
        kept = best(scores, BEAM)
        paths, scores = paths[kept], scores[kept]
        size = len(request.chosen.classes[number].ids)
        shared = (
            np.bincount(rows, np.exp(following), size)
            + np.bincount(paths[:, -1], np.exp(scores), size)
        ) / 2
        path, cell = (paths[:, -1, None] == rows).nonzero()
        scores = scores[path] + following[cell] - np.log(shared[rows[cell]] + 1e-30)
        paths = np.hstack([paths[path], columns[cell, None]])
    ids = np.sort([each.ids[paths[:, n]] for n, each in enumerate(request.chosen.classes)], axis=0)
    repeats = len(request.words) - len({tuple(word.lemmas[:1]) for word in request.words})
    kept = allowed_combinations(request, dict(enumerate(paths.T))) & (
        (ids[1:] == ids[:-1]).sum(0) <= repeats
    )
    return combinations(
        np.exp(scores[kept]), dict(enumerate(paths[kept].T)), np.zeros(kept.sum(), int), most
    )

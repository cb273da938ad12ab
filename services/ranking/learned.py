"""The learned ranking. A score is the probability that a translator writes those very words."""

import math
from typing import NamedTuple

import numpy as np

from services.ranking.combinations import Combination, best_combinations, single_words
from services.ranking.features import WORD_FEATURES
from services.ranking.filters import allowed_cells, allowed_combinations
from services.ranking.pairs import Shortlist, pair_features
from shared.arrays import BoolArray, FloatArray, IntArray, best
from shared.contracts.query import Channel
from shared.contracts.ranking import Rank
from shared.learning.network import Network, log_probabilities
from shared.pack.vocabulary import Vocabulary

# Words kept for each query word, by the query's length. More reaches rarer translations, at a cost
# that grows with the square.
CLASS_SIZES = {1: 400, 2: 100}
LONG_QUERY_CLASS_SIZE = 40
# Partial translations of a long query that are carried on to its next word.
BEAM = 400
# What is left of a score if the corpus never has the two words as a phrase. Lower reads better, and
# costs some recall.
UNATTESTED = 0.5
# The same if one of them is of another part of speech than its query word, which makes word salad
# unless the corpus has the phrase this often.
SHIFTED = 0.3
LEAST_SHIFTED_COUNT = 4
# Below this cosine of their grammar vectors, two words are of different parts of speech.
LEAST_GRAMMAR = 0.3
_TINY = 1e-30


class _ScoredCells(NamedTuple):
    """Places in two neighbouring classes, with the log-probability of each pair."""

    rows: IntArray
    columns: IntArray
    scores: FloatArray


def class_size(words: int) -> int:
    return CLASS_SIZES.get(words, LONG_QUERY_CLASS_SIZE)


def rank(request: Rank, network: Network, target: Vocabulary, most: int) -> list[Combination]:
    classes = request.chosen.classes
    if len(classes) == 1:
        words = single_words(request, target)
        scores = np.exp(classes[0].scores) * _usability_alone(request)
        return best_combinations(scores[words.places], {0: words.places}, words.frequencies, most)
    pairs = [_score_pairs(request, number, network, target) for number in range(len(classes) - 1)]
    if len(classes) > 2:
        return _chain(request, pairs, most)
    (cells,) = pairs
    frequencies = request.counts.matrices[0].counts[cells.rows, cells.columns]
    places = {0: cells.rows, 1: cells.columns}
    return best_combinations(np.exp(cells.scores), places, frequencies, most)


def _score_pairs(request: Rank, number: int, network: Network, target: Vocabulary) -> _ScoredCells:
    allowed = allowed_cells(request, number, whole=len(request.words) == 2)
    cells = pair_features(request, number, allowed, target)
    usability = _usability(cells, request.words[number].negated)
    scores = log_probabilities(cells.logits(network)) + np.log(usability)
    return _ScoredCells(cells.rows, cells.columns, scores)


def _usability_alone(request: Rank) -> FloatArray:
    """What is left of each word's score when it has to stand by itself."""
    own = request.chosen.classes[0]
    grammar = own.features[:, WORD_FEATURES.index("grammar")]
    shifted = request.words[0].negated & _is_shifted(grammar)
    part_of_phrase = np.isin(own.channels, (Channel.GLOSS, Channel.ENTRY))
    return np.where(part_of_phrase | shifted, SHIFTED, 1)


def _usability(cells: Shortlist, negated: bool) -> FloatArray:
    """The network knows which words translators choose, not whether the two make a phrase."""
    shifted = _is_shifted(cells.feature("stronger.grammar"))
    shifted |= _is_shifted(cells.feature("weaker.grammar"))
    tight = cells.feature("tight_count")
    doubtful = tight < math.log1p(LEAST_SHIFTED_COUNT - 0.5)
    attestation = np.where(tight == 0, UNATTESTED, 1)
    usability: FloatArray = attestation * np.where(shifted & (doubtful | negated), SHIFTED, 1)
    return usability


def _is_shifted(grammar: FloatArray) -> BoolArray:
    shifted: BoolArray = (grammar < LEAST_GRAMMAR) & (grammar != 0)  # 0: a word without a vector
    return shifted


def _chain(request: Rank, pairs: list[_ScoredCells], most: int) -> list[Combination]:
    """Join neighbouring pairs on the word that they share: p(a, b, c) = p(a, b) p(b, c) / p(b)."""
    paths = np.stack([pairs[0].rows, pairs[0].columns], axis=1)
    scores = pairs[0].scores
    for number, following in enumerate(pairs[1:], 1):
        beam = best(scores, BEAM)
        paths = paths[beam]
        scores = scores[beam]
        size = len(request.chosen.classes[number].ids)
        by_following = np.bincount(following.rows, np.exp(following.scores), size)
        by_paths = np.bincount(paths[:, -1], np.exp(scores), size)
        marginal = (by_following + by_paths) / 2
        path, cell = (paths[:, -1, None] == following.rows).nonzero()
        shared = np.log(marginal[following.rows[cell]] + _TINY)
        scores = scores[path] + following.scores[cell] - shared
        paths = np.hstack([paths[path], following.columns[cell, None]])
    kept = allowed_combinations(request, dict(enumerate(paths.T))) & _repeats_no_word(
        request, paths
    )
    frequencies = np.zeros(kept.sum(), int)
    return best_combinations(
        np.exp(scores[kept]), dict(enumerate(paths[kept].T)), frequencies, most
    )


def _repeats_no_word(request: Rank, paths: IntArray) -> BoolArray:
    """A path may repeat words only as often as the query does."""
    classes = request.chosen.classes
    ids = np.sort([own.ids[paths[:, number]] for number, own in enumerate(classes)], axis=0)
    repeats = len(request.words) - len({tuple(word.lemmas[:1]) for word in request.words})
    passing: BoolArray = (ids[1:] == ids[:-1]).sum(0) <= repeats
    return passing

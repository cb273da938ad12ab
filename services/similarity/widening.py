"""Find more candidates for a word among the neighbours of it and of its translations.

Similarity classes follow Sharoff, Babych and Hartley, "Irrefragable answers" (2007), section 2.1.
"""

from dataclasses import replace

import numpy as np

from services.similarity.store import VectorPair, VectorSpace
from shared.arrays import BoolArray, FloatArray, IntArray, best, merge, unit_rows
from shared.contracts.query import Channel, Evidence, ReachedWords, Seeds, SparseVector
from shared.contracts.similarity import WidenedWord

# The papers' cut-off for a list of similar words.
PUBLISHED_NEIGHBOURS = 20
# The likeliest translations whose neighbours become candidates, and the most candidates that they
# may bring. More finds rarer translations, and costs time on every later hop.
WIDENED_TRANSLATIONS = 10
MOST_WIDENED = 120
# A neighbour counts as its cosine to this power: higher trusts only the closest.
SHARPNESS = 4
# A look-alike is surely a relative at this cosine; below it, trust falls with the square, down to
# that of this share of it. One that has no vector gets a middling trust.
SURE_RELATIVE_COSINE = 0.4
LEAST_COSINE_SHARE = 0.1
UNTESTED_RELATIVE_TRUST = 0.4


def widen(spaces: VectorPair, word: Seeds, evidence: Evidence) -> Evidence:
    """Add neighbours in the target language and across the two, and doubt false relatives."""
    translations = word.translations.first(WIDENED_TRANSLATIONS)
    channels: dict[Channel, SparseVector | ReachedWords] = {
        Channel.SIMILAR_TARGET: _neighbours(spaces.target, translations, MOST_WIDENED),
        Channel.CROSS_LINGUAL: _cross_lingual_neighbours(spaces, word.readings),
    }
    checked = _with_relatives_checked(spaces.source, word, evidence)
    return checked.joined(Evidence.from_channels(channels))


def widen_as_published(spaces: VectorPair, word: Seeds) -> WidenedWord:
    """S(q) and S(Tr(q))."""
    of_translations = _similarity_class(spaces.target, word.translations)
    return WidenedWord(
        similar=_similarity_class(spaces.source, word.readings.unweighted()).vector(),
        evidence=Evidence.from_channels({Channel.SIMILAR_TARGET: of_translations}),
    )


def consistent(space: VectorSpace, rows: IntArray) -> BoolArray:
    """Which of each word's top twenty are in the top twenty of another of them: its class."""
    listed = space.neighbours[rows, :PUBLISHED_NEIGHBOURS]
    theirs = space.neighbours[space.rows(listed), :PUBLISHED_NEIGHBOURS]
    theirs = theirs.reshape(len(rows), listed.shape[1] ** 2)
    # The word's number in the high bits keeps the lists apart in one search.
    owners = np.arange(len(rows))[:, None] << 32
    return np.isin(owners | listed, owners | theirs) & (listed > 0)


def _similarity_class(space: VectorSpace, words: SparseVector) -> ReachedWords:
    """The union of the words' classes, each member with its best cosine."""
    rows = space.rows(words.ids)
    which, places = consistent(space, rows).nonzero()
    cosines = space.cosines[rows[which], places] * words.weights[which]
    merged = merge(space.neighbours[rows[which], places], cosines)
    via = words.ids[which[merged.heaviest]]
    return ReachedWords(merged.keys, cosines[merged.heaviest], via)


def _neighbours(space: VectorSpace, words: SparseVector, most: int) -> ReachedWords:
    """The words' neighbours, weighted by both the word and the cosine."""
    rows = space.rows(words.ids)
    weights = np.maximum(space.cosines.take(rows, 0), 0) ** SHARPNESS * words.weights[:, None]
    return _pooled(words.ids, space.neighbours.take(rows, 0), weights, most)


def _cross_lingual_neighbours(spaces: VectorPair, readings: SparseVector) -> SparseVector:
    """Weighted by reciprocal rank."""
    lists = spaces.mapping.neighbours.take(spaces.source.rows(readings.ids), 0)
    width = lists.shape[1]
    weights = readings.weights[:, None] / np.arange(1, width + 1) * (lists > 0)
    return _pooled(readings.ids, lists, weights, width).vector()


def _pooled(owners: IntArray, lists: IntArray, weights: FloatArray, most: int) -> ReachedWords:
    """The weightiest members of the owners' lists, each of which has its weightiest first."""
    if len(lists) == 1:
        size = min(int(np.count_nonzero(weights)), most)
        return ReachedWords(lists[0, :size], weights[0, :size], owners.repeat(size))
    merged = merge(lists.ravel(), weights.ravel())
    kept = best(merged.sums, min(int(np.count_nonzero(merged.sums)), most))
    via = owners.take(merged.heaviest.take(kept) // max(lists.shape[1], 1))
    return ReachedWords(merged.keys.take(kept), merged.sums.take(kept), via)


def _with_relatives_checked(space: VectorSpace, word: Seeds, evidence: Evidence) -> Evidence:
    """A relative by spelling counts in full only if it is used like the word."""
    family = word.relatives.ids
    if not len(family):
        return evidence
    cosines = space.vectors.take(space.rows(family), 0) @ unit_rows(space.mean(word.readings))
    trust = np.array([_trust(cosine) for cosine in cosines.tolist()], np.float32)
    rows = (evidence.channels == Channel.SOURCE_FAMILY).nonzero()[0]
    weights = evidence.weights.copy()
    weights[rows] *= trust.take((evidence.via[rows, None] == family).argmax(1))
    return replace(evidence, weights=weights)


def _trust(cosine: float) -> float:
    if not cosine:
        return UNTESTED_RELATIVE_TRUST
    return min(max(cosine / SURE_RELATIVE_COSINE, LEAST_COSINE_SHARE), 1) ** 2

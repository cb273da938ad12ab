"""Answers from the word vectors.

Similarity classes follow Sharoff, Babych and Hartley, "Irrefragable answers" (2007), section 2.1.
"""

import numpy as np

from services.similarity.store import Bridge, Space, open_bridge, open_space
from shared.arrays import Array, best, merge, unit_rows
from shared.contracts.query import Channel, Evidence, SparseVector, evidence
from shared.contracts.similarity import (
    MEASURES,
    Lookup,
    Measure,
    Measured,
    Neighbour,
    Neighbours,
    Widen,
    Widened,
)
from shared.errors import BadRequest
from shared.pack.home import PackHome
from shared.pack.vocabulary import UNKNOWN, vocabulary

# The papers' cut-off for a list of similar words.
PUBLISHED_NEIGHBOURS = 20
# The likeliest translations whose neighbours become candidates, and the most candidates that they
# may bring.
WIDENED_TRANSLATIONS, MOST_WIDENED = 10, 120
# A neighbour counts as its cosine to this power: higher trusts only the closest.
SHARPNESS = 4
# The cosine at which a look-alike is surely a relative, and the trust in one that has no vector.
TRUE_RELATIVE, UNTESTED_RELATIVE = 0.4, 0.4
_CACHED_VECTORS = 64


def consistent(space: Space, rows: Array) -> Array:
    """Which of each word's top twenty are in its similarity class: those in the top twenty of
    another of them."""
    listed = space.neighbours[rows, :PUBLISHED_NEIGHBOURS]
    theirs = space.neighbours[space.rows(listed), :PUBLISHED_NEIGHBOURS].reshape(
        len(rows), listed.shape[1] ** 2
    )
    apart = np.arange(len(rows))[:, None] << 32
    return np.isin(apart | listed, apart | theirs) & (listed > 0)


class SimilarityService:
    def __init__(self, home: PackHome) -> None:
        self._home = home

    def widen(self, request: Widen) -> Widened:
        source, target, bridge = self._open(request)
        similar, found = [], []
        for readings, translations in zip(request.readings, request.translations, strict=True):
            if request.published:
                similar.append(
                    SparseVector(
                        *_similarity_class(
                            source, SparseVector(readings.ids, np.ones_like(readings.weights))
                        )[:2]
                    )
                )
                found.append(
                    evidence((Channel.SIMILAR_TARGET, *_similarity_class(target, translations)))
                )
            else:
                similar.append(
                    SparseVector(
                        *_spread(source, readings, len(readings.ids), source.neighbours.shape[1])[
                            :2
                        ]
                    )
                )
                found.append(_widen(source, target, bridge, readings, translations))
        families = zip(request.readings, request.relatives, strict=True)
        return Widened(
            similar, found, [_vouch(source, readings, family) for readings, family in families]
        )

    def measure(self, request: Measure) -> Measured:
        source, target, bridge = self._open(request)
        means = np.array(
            [_mean(source.vectors, source, words) for words in (*request.readings, request.context)]
        )
        probes = bridge.probes(means)
        together, values = np.add.reduce(probes[:-1]), []
        for number, (translations, candidates) in enumerate(
            zip(request.translations, request.candidates, strict=True)
        ):
            partner = (together - probes[number]) / max(len(probes) - 2, 1)
            rows, translated = target.rows(candidates), target.rows(translations.ids)
            vectors = target.vectors.take(translated, 0)
            own = probes[number], probes[-1], partner, unit_rows(translations.weights @ vectors)
            cosines = _products(
                np.concatenate([own, vectors[:WIDENED_TRANSLATIONS]]), target.vectors, rows
            )
            cosines[:3] /= bridge.lengths.take(rows)
            seeds = cosines[4:]
            seeds *= np.minimum(translations.weights[: len(seeds), None] * 5, 1) ** 0.25
            seeds *= translations.ids[: len(seeds), None] != candidates
            # The translations' own grammar stands in where the source corpus is too thin to tell.
            grammar = unit_rows(
                _mean(source.grammar, source, request.readings[number]) @ bridge.grammar
            )
            grammar = unit_rows(
                grammar + unit_rows(translations.weights @ target.grammar.take(translated, 0))
            )
            theirs = target.grammar.take(rows, 0)
            columns = {
                "across": cosines[0],
                "hubness": bridge.hubness.take(rows),
                "centroid": cosines[3],
                "nearest": np.maximum.reduce(seeds, initial=0),
                "context": cosines[1],
                "partner": cosines[2],
                "grammar": theirs @ grammar / np.maximum(np.sqrt(np.vecdot(theirs, theirs)), 1e-9),
                "has_vector": rows < len(target.words),
            }
            values.append(np.array([columns[name] for name in MEASURES], np.float32).T)
        return Measured(values)

    def neighbours(self, request: Lookup) -> Neighbours:
        pack = self._home.open(request.pack)
        space, words = pack.store(open_space, request.language), vocabulary(pack, request.language)
        lemma, *others = words.content_ids(request.text)
        if others:
            raise BadRequest(
                "Similar words are listed for one word at a time. Send one.", code="too_many_words"
            )
        rows = space.rows(np.array([lemma]))
        listed = zip(
            space.neighbours[rows[0]],
            space.cosines[rows[0]],
            consistent(space, rows)[0],
            strict=False,
        )
        similar = [
            Neighbour(words.spellings[n], round(float(cosine), 3), bool(kept))
            for n, cosine, kept in listed
            if n
        ]
        return Neighbours(
            request.text.strip() if lemma == UNKNOWN else words.spellings[lemma], similar
        )

    def _open(self, request: Widen | Measure) -> tuple[Space, Space, Bridge]:
        pack = self._home.open(request.pack)
        spaces = pack.store(open_space, request.source), pack.store(open_space, request.target)
        return *spaces, pack.store(open_bridge, request.source, request.target)


def _products(probes: Array, vectors: Array, rows: Array) -> Array:
    """A row a probe. A few vectors are fetched at a time, so that their copies stay in the
    processor's cache."""
    products = np.empty((len(rows), len(probes)), np.float32)
    for low in range(0, len(rows), _CACHED_VECTORS):
        piece = slice(low, low + _CACHED_VECTORS)
        np.dot(vectors.take(rows[piece], 0), probes.T, products[piece])
    return products.T.copy()


def _similarity_class(space: Space, words: SparseVector) -> tuple[Array, Array, Array]:
    """The union of the words' classes, each member with its best cosine and the word that gives
    it."""
    rows = space.rows(words.ids)
    which, places = consistent(space, rows).nonzero()
    cosines = space.cosines[rows[which], places] * words.weights[which]
    members, _, strongest = merge(space.neighbours[rows[which], places], cosines)
    return members, cosines[strongest], words.ids[which[strongest]]


def _spread(space: Space, words: SparseVector, seeds: int, most: int) -> tuple[Array, Array, Array]:
    """The neighbours of the first words, weighted by both the word and the cosine."""
    rows = space.rows(words.ids[:seeds])
    weights = np.maximum(space.cosines.take(rows, 0), 0) ** SHARPNESS * words.weights[:seeds, None]
    members, sums, strongest = _pooled(space.neighbours.take(rows, 0), weights, most)
    return members, sums, words.ids.take(strongest)


def _pooled(lists: Array, weights: Array, most: int) -> tuple[Array, Array, Array]:
    """The weightiest members of lists that are each in that order: with its weight in all, and its
    best list."""
    if len(lists) == 1:
        size = min(int(np.count_nonzero(weights)), most)
        return lists[0, :size], weights[0, :size], np.zeros(size, np.intp)
    members, sums, strongest = merge(lists.ravel(), weights.ravel())
    kept = best(sums, min(int(np.count_nonzero(sums)), most))
    return members.take(kept), sums.take(kept), strongest.take(kept) // max(lists.shape[1], 1)


def _widen(
    source: Space, target: Space, bridge: Bridge, readings: SparseVector, translations: SparseVector
) -> Evidence:
    across = bridge.across.take(source.rows(readings.ids), 0)
    nearness = readings.weights[:, None] / np.arange(1, across.shape[1] + 1) * (across > 0)
    return evidence(
        (
            Channel.SIMILAR_TARGET,
            *_spread(target, translations, WIDENED_TRANSLATIONS, MOST_WIDENED),
        ),
        (Channel.CROSS_LINGUAL, *_pooled(across, nearness, across.shape[1])[:2], 0),
    )


def _vouch(space: Space, readings: SparseVector, family: SparseVector) -> SparseVector:
    """A relative by spelling counts in full only if it is used like the word, or if there is no
    telling."""
    cosines = space.vectors.take(space.rows(family.ids), 0) @ unit_rows(
        _mean(space.vectors, space, readings)
    )
    trust = [
        min(max(each / TRUE_RELATIVE, 0.1), 1) ** 2 if each else UNTESTED_RELATIVE
        for each in cosines.tolist()
    ]
    return SparseVector(family.ids, family.weights * np.array(trust, np.float32))


def _mean(table: Array, space: Space, words: SparseVector) -> Array:
    mean: Array = words.weights @ table.take(space.rows(words.ids), 0)
    return mean

"""The cosines between a query and its candidates, which the ranker sees as features."""

from typing import NamedTuple

import numpy as np

from services.similarity.store import VectorPair
from services.similarity.widening import WIDENED_TRANSLATIONS
from shared.arrays import EPSILON, FloatArray, IntArray, unit_rows
from shared.contracts.query import SparseVector
from shared.contracts.similarity import MEASURES

# A translation counts in full as a candidate's nearest from a probability of one in so many; below
# that, as its share of it to this power. Higher powers trust only the likeliest translations.
SURE_ONE_IN = 5
DOUBT_POWER = 0.25
# Vectors fetched at a time, so that their copies stay in the processor's cache.
VECTORS_A_PIECE = 64


class CandidateWords(NamedTuple):
    """A query word and the target words to measure against it."""

    readings: SparseVector
    translations: SparseVector
    candidates: IntArray


class _Probes(NamedTuple):
    """Source vectors, mapped into the target's space."""

    word: FloatArray
    context: FloatArray
    partner: FloatArray  # the mean of the query's other words


def measure(
    spaces: VectorPair, words: list[CandidateWords], context: SparseVector
) -> list[FloatArray]:
    """For each word, a row a candidate and a column for each of MEASURES."""
    means = [spaces.source.mean(word.readings) for word in words]
    mapped = spaces.mapping.probes(np.array([*means, spaces.source.mean(context)]))
    total = np.add.reduce(mapped[:-1])
    tables = []
    for number, word in enumerate(words):
        partner = (total - mapped[number]) / max(len(words) - 1, 1)
        columns = _columns(spaces, word, _Probes(mapped[number], mapped[-1], partner))
        tables.append(np.array([columns[name] for name in MEASURES], np.float32).T)
    return tables


def _columns(spaces: VectorPair, word: CandidateWords, probes: _Probes) -> dict[str, FloatArray]:
    target = spaces.target
    rows = target.rows(word.candidates)
    vectors = target.vectors.take(target.rows(word.translations.ids), 0)
    centroid = unit_rows(word.translations.weights @ vectors)
    # One pass over the candidates' vectors gives every product.
    stacked = np.concatenate([[*probes, centroid], vectors[:WIDENED_TRANSLATIONS]])
    products = _products(stacked, target.vectors, rows)
    across, context, partner = products[: len(probes)] / spaces.mapping.lengths.take(rows)
    return {
        "across": across,
        "hubness": spaces.mapping.hubness.take(rows),
        "centroid": products[len(probes)],
        "nearest": _nearest(word, products[len(probes) + 1 :]),
        "context": context,
        "partner": partner,
        "grammar": _grammar(spaces, word, rows),
        "has_vector": (rows < len(target.words)).astype(np.float32),
    }


def _nearest(word: CandidateWords, cosines: FloatArray) -> FloatArray:
    """Each candidate's best cosine with a translation other than itself."""
    translations = word.translations.first(len(cosines))
    trust = np.minimum(translations.weights[:, None] * SURE_ONE_IN, 1) ** DOUBT_POWER
    others = translations.ids[:, None] != word.candidates
    nearest: FloatArray = np.maximum.reduce(cosines * trust * others, initial=0)
    return nearest


def _grammar(spaces: VectorPair, word: CandidateWords, rows: IntArray) -> FloatArray:
    """The translations' own grammar stands in where the source corpus is too thin to tell."""
    mapped = unit_rows(spaces.source.mean_grammar(word.readings) @ spaces.mapping.grammar)
    expected = unit_rows(mapped + unit_rows(spaces.target.mean_grammar(word.translations)))
    profiles = spaces.target.grammar.take(rows, 0)
    lengths = np.maximum(np.sqrt(np.vecdot(profiles, profiles)), EPSILON)
    cosines: FloatArray = profiles @ expected / lengths
    return cosines


def _products(probes: FloatArray, vectors: FloatArray, rows: IntArray) -> FloatArray:
    """A row a probe, and a column for each of the vectors in `rows`."""
    products = np.empty((len(rows), len(probes)), np.float32)
    for low in range(0, len(rows), VECTORS_A_PIECE):
        piece = slice(low, low + VECTORS_A_PIECE)
        np.dot(vectors.take(rows[piece], 0), probes.T, products[piece])
    return products.T.copy()

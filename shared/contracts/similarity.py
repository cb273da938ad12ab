"""The similarity service: distributional neighbours and cosines."""

from dataclasses import dataclass
from typing import Protocol

from shared.arrays import FloatArray
from shared.contracts.base import LanguageRequest, PairRequest
from shared.contracts.query import Evidence, Seeds, SparseVector

# The columns of a measurement. Each is a cosine with the candidate, but for `hubness` and
# `has_vector`.
MEASURES = (
    "across",  # the query word, in the space that the languages share
    "hubness",
    "centroid",  # the mean of the word's translations
    "nearest",  # the nearest other translation
    "context",  # the rest of the sentence
    "partner",  # the other words of the query
    "grammar",  # the function words that stand beside the query word's translations
    "has_vector",
)


@dataclass(frozen=True, slots=True)
class Widen(PairRequest):
    """A request for the ASSIST papers' similarity classes."""

    words: list[Seeds]


@dataclass(frozen=True, slots=True)
class WidenedWord:
    """What the vectors add for one query word."""

    similar: SparseVector  # S(q), in the source language
    evidence: Evidence


@dataclass(frozen=True, slots=True)
class Widened:
    """What the vectors add for the whole query."""

    words: list[WidenedWord]


@dataclass(frozen=True, slots=True)
class WordToMeasure:
    """A query word and the candidates that have been found for it so far."""

    seeds: Seeds
    evidence: Evidence


@dataclass(frozen=True, slots=True)
class Measure(PairRequest):
    """A request for more candidates, and for the cosines of them all."""

    words: list[WordToMeasure]
    context: SparseVector


@dataclass(frozen=True, slots=True)
class MeasuredWord:
    """All of a query word's candidates."""

    evidence: Evidence
    # A row for each distinct id of the evidence, in ascending order; a column for each of MEASURES.
    measures: FloatArray


@dataclass(frozen=True, slots=True)
class Measured:
    """The candidates of each query word."""

    words: list[MeasuredWord]


@dataclass(frozen=True, slots=True)
class FindNeighbours(LanguageRequest):
    """A request for the words most like one word."""

    text: str


@dataclass(frozen=True, slots=True)
class Neighbour:
    """A word that is used like another."""

    lemma: str
    cosine: float
    consistent: bool  # in the similarity class: it is near another of the neighbours too


@dataclass(frozen=True, slots=True)
class Neighbours:
    """A word's nearest neighbours, the nearest first."""

    lemma: str
    similar: list[Neighbour]


class Similarity(Protocol):
    """The similarity service's interface."""

    def widen(self, request: Widen) -> Widened:
        """The words like the query's, and like their translations."""

    def measure(self, request: Measure) -> Measured:
        """Add the words that are used like the query's, and say how near each candidate is."""

    def neighbours(self, request: FindNeighbours) -> Neighbours:
        """The twenty words most like one word."""

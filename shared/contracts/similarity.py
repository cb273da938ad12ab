"""The similarity service: distributional neighbours and cosines."""

from dataclasses import dataclass
from typing import Protocol

from shared.arrays import FloatArray, IntArray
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
    """A request for the words that are used like the query's and like their translations."""

    words: list[Seeds]
    published: bool = False  # the ASSIST papers' similarity classes, and nothing else


@dataclass(frozen=True, slots=True)
class WidenedWord:
    """What the vectors add for one query word."""

    similar: SparseVector  # S(q), in the source language
    relatives: SparseVector  # those that only look related now weigh little
    evidence: Evidence


@dataclass(frozen=True, slots=True)
class Widened:
    """What the vectors add for the whole query."""

    words: list[WidenedWord]


@dataclass(frozen=True, slots=True)
class WordToMeasure:
    """A query word and the target words to measure against it."""

    readings: SparseVector
    translations: SparseVector
    candidates: IntArray


@dataclass(frozen=True, slots=True)
class Measure(PairRequest):
    """A request for the cosines of candidates."""

    words: list[WordToMeasure]
    context: SparseVector


@dataclass(frozen=True, slots=True)
class Measured:
    """The cosines of the candidates."""

    values: list[FloatArray]  # for each word, a row a candidate and a column for each of MEASURES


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
        """How near each candidate is to the query."""

    def neighbours(self, request: FindNeighbours) -> Neighbours:
        """The twenty words most like one word."""

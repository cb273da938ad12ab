"""The similarity service: distributional neighbours and cosines."""

from dataclasses import dataclass
from typing import Protocol

from shared.contracts.base import Floats, Ids, LanguageRequest, PairRequest
from shared.contracts.query import Evidence, SparseVector

# The columns of a measurement. Each is a cosine with the candidate, but for `hubness` and
# `has_vector`.
MEASURES = (
    "across",  # the query word, in the space that the languages share
    "hubness",
    "centroid",  # the mean of the word's translations
    "nearest",  # the nearest other translation
    "context",  # the rest of the sentence
    "partner",  # the other words of the query
    "grammar",  # the company of function words that the query word's translations keep
    "has_vector",
)


@dataclass(frozen=True, slots=True)
class Widen(PairRequest):
    readings: list[SparseVector]
    translations: list[SparseVector]
    relatives: list[SparseVector]
    published: bool = False  # the ASSIST papers' similarity classes, and nothing else


@dataclass(frozen=True, slots=True)
class Widened:
    similar: list[SparseVector]  # S(q), in the source language
    evidence: list[Evidence]
    relatives: list[SparseVector]  # those that only look related now weigh little


@dataclass(frozen=True, slots=True)
class Measure(PairRequest):
    readings: list[SparseVector]
    translations: list[SparseVector]
    context: SparseVector
    candidates: list[Ids]


@dataclass(frozen=True, slots=True)
class Measured:
    values: list[Floats]  # for each word, a row a candidate and a column for each of MEASURES


@dataclass(frozen=True, slots=True)
class Lookup(LanguageRequest):
    text: str


@dataclass(frozen=True, slots=True)
class Neighbour:
    lemma: str
    cosine: float
    consistent: bool  # in the similarity class: it is near another of the neighbours too


@dataclass(frozen=True, slots=True)
class Neighbours:
    lemma: str
    similar: list[Neighbour]


class Similarity(Protocol):
    def widen(self, request: Widen) -> Widened:
        """The words like the query's, and like their translations."""

    def measure(self, request: Measure) -> Measured:
        """How near each candidate is to the query."""

    def neighbours(self, request: Lookup) -> Neighbours:
        """The twenty words most like one word."""

"""The dictionary service: it understands queries, and knows what the dictionaries say."""

from dataclasses import dataclass
from typing import Protocol

from shared.contracts.base import Ids, Nothing, PackSummary, PairRequest
from shared.contracts.query import Equivalent, Evidence, SparseVector, Verbatim, Word


@dataclass(frozen=True, slots=True)
class Phrase(PairRequest):
    text: str
    context: str = ""
    contains: str = ""  # a target word that suggestions must hold


@dataclass(frozen=True, slots=True)
class Unknown:
    word: str
    near: list[str]  # known words that are spelled nearly like it


@dataclass(frozen=True, slots=True)
class Query:
    words: list[Word]
    evidence: list[Evidence]  # for each word
    translations: list[SparseVector]  # each word's dictionary translations
    relatives: list[SparseVector]  # each word's derivational family, with how close each member is
    relative_lemmas: list[list[str]]
    equivalents: list[Equivalent]
    verbatim: list[Verbatim]
    negation: str  # the target word for the query's negation
    unknown: list[Unknown]
    context: SparseVector  # the other content words of the sentence
    surroundings: SparseVector  # translations of the nearest of them
    required: list[int]  # the lemmas that `contains` may be
    dictionaries: list[str]


@dataclass(frozen=True, slots=True)
class Relate(PairRequest):
    readings: list[SparseVector]
    similar: list[SparseVector]  # S(q)
    relatives: list[SparseVector]
    translations: list[SparseVector]  # Tr(q), the memory's included
    published: bool = False  # only Tr(S(q)), weighted as the ASSIST papers do


@dataclass(frozen=True, slots=True)
class Related:
    evidence: list[Evidence]


@dataclass(frozen=True, slots=True)
class Translation:
    source: str  # as the dictionary has it
    text: str
    pos: str
    dictionaries: list[str]


@dataclass(frozen=True, slots=True)
class Article:
    lemmas: list[str]
    translations: list[Translation]
    phrases: list[Translation]  # longer entries that hold the word
    examples: list[Translation]
    unknown: list[Unknown]


@dataclass(frozen=True, slots=True)
class Spot(PairRequest):
    texts: list[str]


@dataclass(frozen=True, slots=True)
class Spotted:
    """Stretches of the segments that may be expressions, a row each."""

    segments: Ids
    spans: Ids  # start and end
    listed: Ids  # the number of content words, if a dictionary has it as an entry; else 0
    ends: Ids  # the source lemmas at its two ends
    literal: Ids  # the commonest translations of each of those two, padded with 0


class Dictionary(Protocol):
    def summarise(self, request: Nothing) -> PackSummary:
        """The live pack."""

    def analyse(self, request: Phrase) -> Query:
        """A query's words with their direct translations."""

    def relate(self, request: Relate) -> Related:
        """The words that the dictionaries reach in more than one step."""

    def look_up(self, request: Phrase) -> Article:
        """What the dictionaries say of a word or phrase, in any inflection."""

    def spot(self, request: Spot) -> Spotted:
        """Idioms, and neighbouring content words, in whole segments."""

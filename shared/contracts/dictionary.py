"""The dictionary service: it understands queries, and knows what the dictionaries say."""

from dataclasses import dataclass, field
from typing import Protocol

from shared.arrays import IntArray
from shared.contracts.base import Nothing, PackSummary, PairRequest
from shared.contracts.phrases import Structure
from shared.contracts.query import (
    Evidence,
    PhraseEquivalent,
    QueryWord,
    Seeds,
    SparseVector,
    Stretch,
    Verbatim,
)


@dataclass(frozen=True, slots=True)
class SourcePhrase(PairRequest):
    """A word or phrase as the user gave it."""

    text: str
    context: str = ""
    contains: str = ""  # a target word that suggestions must hold
    learned: bool = False  # whether to find all that the learned method uses


@dataclass(frozen=True, slots=True)
class UnknownWord:
    """A word that neither the dictionaries nor the corpus knows."""

    word: str
    near: list[str]  # known words that are spelled nearly like it


@dataclass(frozen=True, slots=True)
class WordLookup:
    """A query word, and the target words that have been found for it."""

    word: QueryWord
    seeds: Seeds
    relative_lemmas: list[str]  # as `seeds.relatives`
    evidence: Evidence


@dataclass(frozen=True, slots=True)
class Query:
    """A phrase as the dictionaries understand it."""

    lookups: list[WordLookup]  # one for each content word
    equivalents: list[PhraseEquivalent]
    verbatim: list[Verbatim]
    negation: str  # the target word for the query's negation
    unknown: list[UnknownWord]
    context: SparseVector  # the other content words of the sentence
    surroundings: SparseVector  # translations of the nearest of them
    required: list[int]  # the lemmas that `contains` may be
    dictionaries: list[str]
    # Only for the learned method.
    structure: Structure = field(default_factory=lambda: Structure([]))
    stretches: list[Stretch] = field(default_factory=list)

    @property
    def words(self) -> list[QueryWord]:
        return [lookup.word for lookup in self.lookups]


@dataclass(frozen=True, slots=True)
class Relate(PairRequest):
    """A request for Tr(S(q)), weighted as the ASSIST papers do."""

    words: list[Seeds]


@dataclass(frozen=True, slots=True)
class Related:
    """The indirect translations."""

    evidence: list[Evidence]  # for each word


@dataclass(frozen=True, slots=True)
class Translation:
    """One row of an article."""

    source: str  # as the dictionary has it
    text: str
    pos: str
    dictionaries: list[str]


@dataclass(frozen=True, slots=True)
class Article:
    """What all the dictionaries say of a word or phrase."""

    lemmas: list[str]
    translations: list[Translation]
    phrases: list[Translation]  # longer entries that hold the word
    examples: list[Translation]
    unknown: list[UnknownWord]


@dataclass(frozen=True, slots=True)
class Spot(PairRequest):
    """A request to find expressions in whole segments."""

    texts: list[str]


@dataclass(frozen=True, slots=True)
class Spotted:
    """Stretches of the segments that may be expressions, a row each."""

    segments: IntArray
    spans: IntArray  # start and end
    listed: IntArray  # the number of content words, if a dictionary has it as an entry; else 0
    ends: IntArray  # the source lemmas at its two ends
    literal: IntArray  # the commonest translations of each of those two, padded with 0


class Dictionary(Protocol):
    """The dictionary service's interface."""

    def summarise(self, request: Nothing) -> PackSummary:
        """The live pack."""

    def analyse(self, request: SourcePhrase) -> Query:
        """A query's words with their direct translations."""

    def relate(self, request: Relate) -> Related:
        """The translations of the words that are similar to the query's."""

    def look_up(self, request: SourcePhrase) -> Article:
        """What the dictionaries say of a word or phrase, in any inflection."""

    def spot(self, request: Spot) -> Spotted:
        """Idioms, and neighbouring content words, in whole segments."""

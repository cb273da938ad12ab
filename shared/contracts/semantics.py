"""The semantics service: tags of meaning that both languages share, and opposites."""

from dataclasses import dataclass
from typing import Protocol

from shared.arrays import IntArray
from shared.contracts.base import LanguageRequest, PairRequest, Span
from shared.contracts.query import SparseVector

# Bits of what a candidate is to its query word.
SHARES_TAG = 1  # the papers' default filter
OPPOSITE = 2
WANTED = 4  # it has one of the tags that the request gives


@dataclass(frozen=True, slots=True)
class ClassToCompare:
    """A query word and its translation class."""

    readings: SparseVector
    translations: SparseVector
    members: SparseVector  # with the probability of each, or 0


@dataclass(frozen=True, slots=True)
class Compare(PairRequest):
    """A request to set the meaning of candidates against the query's."""

    text: str  # for the multi-word templates; empty to leave them out
    classes: list[ClassToCompare]
    wanted: list[str]


@dataclass(frozen=True, slots=True)
class ComparedClass:
    """What each member of a class is to its query word."""

    relations: IntArray  # the bits above
    tags: list[str]  # the member's main tag, or ""


@dataclass(frozen=True, slots=True)
class Compared:
    """The comparison of every class."""

    classes: list[ComparedClass]


@dataclass(frozen=True, slots=True)
class TagText(LanguageRequest):
    """A request to tag a text."""

    text: str


@dataclass(frozen=True, slots=True)
class Tag:
    """A semantic tag, and what it means."""

    tag: str
    title: str


@dataclass(frozen=True, slots=True)
class TaggedWords:
    """A word or multi-word expression with its tags."""

    text: str
    span: Span
    tags: list[Tag]  # the likeliest first
    opposites: list[str]


@dataclass(frozen=True, slots=True)
class Tagging:
    """The tags of a text."""

    scheme: str  # "usas", "wordnet" or "none"
    words: list[TaggedWords]
    expressions: list[TaggedWords]


class Semantics(Protocol):
    """The semantics service's interface."""

    def compare(self, request: Compare) -> Compared:
        """Each candidate's meaning against its query word's."""

    def tag(self, request: TagText) -> Tagging:
        """The tags of a text's words and multi-word expressions."""

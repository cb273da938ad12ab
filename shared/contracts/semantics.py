"""The semantics service: tags of meaning that both languages share, and opposites."""

from dataclasses import dataclass
from typing import Protocol

from shared.contracts.base import Ids, LanguageRequest, PairRequest, Span
from shared.contracts.query import SparseVector

# Bits of what a candidate is to its query word.
SHARES_TAG = 1  # the papers' default filter
OPPOSITE = 2
WANTED = 4  # it has one of the tags that the request gives


@dataclass(frozen=True, slots=True)
class Compare(PairRequest):
    text: str  # for the multi-word templates; empty to leave them out
    readings: list[SparseVector]
    translations: list[SparseVector]
    classes: list[SparseVector]  # with the probability of each word, or 0
    wanted: list[str]


@dataclass(frozen=True, slots=True)
class Compared:
    relations: list[Ids]  # for each class, the bits of each word
    tags: list[list[str]]  # and its main tag, or ""


@dataclass(frozen=True, slots=True)
class TagText(LanguageRequest):
    text: str


@dataclass(frozen=True, slots=True)
class Tag:
    tag: str
    title: str


@dataclass(frozen=True, slots=True)
class TaggedWords:
    text: str
    span: Span
    tags: list[Tag]  # the likeliest first
    opposites: list[str]


@dataclass(frozen=True, slots=True)
class Tagging:
    scheme: str  # "usas", "wordnet" or "none"
    words: list[TaggedWords]
    expressions: list[TaggedWords]


class Semantics(Protocol):
    def compare(self, request: Compare) -> Compared:
        """Each candidate's meaning against its query word's."""

    def tag(self, request: TagText) -> Tagging:
        """The tags of a text's words and multi-word expressions."""

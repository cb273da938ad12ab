"""The glossary service: each owner's preferred and forbidden terms. It reads no pack."""

from dataclasses import dataclass
from typing import Protocol

from shared.contracts.base import Nothing, Span
from shared.formats.records import Term

NAME_PATTERN = r"^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$"  # safe in an address and as a file name
LONGEST_TERM = 500  # characters
LONGEST_NOTE = 2_000
MOST_ENTRIES = 500_000  # a glossary; an import or export holds them all in memory


@dataclass(frozen=True, slots=True)
class Owner:
    owner: str


@dataclass(frozen=True, slots=True)
class Named:
    owner: str
    name: str


@dataclass(frozen=True, slots=True)
class Summary:
    name: str
    source: str
    target: str
    entries: int
    forbidden: int  # how many of the entries
    version: str  # new on every change, and never used again
    modified: str  # RFC 3339


@dataclass(frozen=True, slots=True)
class Summaries:
    glossaries: list[Summary]


@dataclass(frozen=True, slots=True)
class Change(Named):
    """Goes ahead only if the glossary is at one of `versions`. "*" is any version; None is no
    condition."""

    versions: list[str] | None


@dataclass(frozen=True, slots=True)
class Replacement(Change):
    source: str
    target: str
    terms: list[Term]
    only_if_new: bool = False


@dataclass(frozen=True, slots=True)
class Edit(Change):
    """Removes, then adds. An entry is known by its source and target, so adding it again updates
    it."""

    add: list[Term]
    remove: list[Term]


@dataclass(frozen=True, slots=True)
class Outcome:
    glossary: Summary
    created: bool
    added: int
    updated: int
    removed: int


@dataclass(frozen=True, slots=True)
class Search(Named):
    query: str = ""
    forbidden: bool | None = None
    offset: int = 0
    limit: int = MOST_ENTRIES


@dataclass(frozen=True, slots=True)
class Page:
    glossary: Summary
    total: int
    terms: list[Term]


@dataclass(frozen=True, slots=True)
class Choice:
    """The glossaries that a request obeys, the most important first. No `names` is all the owner's
    for the pair."""

    owner: str
    source: str
    target: str
    names: list[str] | None


@dataclass(frozen=True, slots=True)
class TermRecognition:
    choice: Choice
    texts: list[str]  # in the source language, to find entries in
    phrases: list[str]  # in the target language, to screen and to compare with the entries found
    sentences: list[str]  # in the target language, only to screen


@dataclass(frozen=True, slots=True)
class Hit:
    """A preferred entry found in a text."""

    glossary: str
    term: Term
    span: Span
    whole: bool  # the text has no other words
    lemmas: list[str]  # the content words of the target
    equals: list[str]  # the phrases that are the target, in any inflection


@dataclass(frozen=True, slots=True)
class RecognisedTerms:
    hits: list[list[Hit]]  # for each text, in its order
    forbidden: list[str]  # the phrases and sentences that hold a forbidden term


@dataclass(frozen=True, slots=True)
class Typing:
    choice: Choice
    text: str
    prefix: str
    inserts: list[str]  # the completions on offer


@dataclass(frozen=True, slots=True)
class TermOffer:
    glossary: str
    note: str
    insert: str
    text: str


@dataclass(frozen=True, slots=True)
class TypingAdvice:
    offers: list[TermOffer]
    forbidden: list[str]  # the inserts that would write a forbidden term


class Glossary(Protocol):
    def summarise(self, request: Owner) -> Summaries: ...

    def describe(self, request: Named) -> Summary: ...

    def search(self, request: Search) -> Page: ...

    def replace(self, request: Replacement) -> Outcome: ...

    def edit(self, request: Edit) -> Outcome: ...

    def delete(self, request: Change) -> Nothing: ...

    def consult(self, request: TermRecognition) -> RecognisedTerms: ...

    def complete(self, request: Typing) -> TypingAdvice: ...

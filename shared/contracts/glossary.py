"""The glossary service: each owner's preferred and forbidden terms. It reads no pack."""

from dataclasses import dataclass
from typing import Protocol

from shared.contracts.base import Nothing, Span
from shared.contracts.checks import TranslationCheck, TranslationProblems
from shared.contracts.owned import Change, Choice, Named, Owner
from shared.formats.records import Term

LONGEST_TERM = 500  # characters
LONGEST_NOTE = 2_000
MOST_ENTRIES = 500_000  # a glossary; an import or export holds them all in memory


@dataclass(frozen=True, slots=True)
class GlossarySummary:
    """A glossary's languages, size and version."""

    name: str
    source: str
    target: str
    entries: int
    forbidden: int  # how many of the entries
    version: str  # new on every change, and never used again
    modified: str  # RFC 3339


@dataclass(frozen=True, slots=True)
class GlossaryList:
    """One owner's glossaries, by name."""

    glossaries: list[GlossarySummary]


@dataclass(frozen=True, slots=True)
class GlossaryReplacement(Change):
    """All that a glossary is to hold. It is created if need be."""

    source: str
    target: str
    terms: list[Term]
    only_if_new: bool = False


@dataclass(frozen=True, slots=True)
class EntryEdit(Change):
    """Removes, then adds. An entry with the source and target of an old one updates it."""

    add: list[Term]
    remove: list[Term]


@dataclass(frozen=True, slots=True)
class GlossaryOutcome:
    """What a change did."""

    glossary: GlossarySummary
    created: bool = False
    added: int = 0
    updated: int = 0
    removed: int = 0


@dataclass(frozen=True, slots=True)
class EntrySearch(Named):
    """Asks for the entries with `query` in their source, target or note."""

    query: str = ""
    forbidden: bool | None = None
    offset: int = 0
    limit: int = MOST_ENTRIES


@dataclass(frozen=True, slots=True)
class EntryPage:
    """Entries in alphabetical order of source."""

    glossary: GlossarySummary
    total: int
    terms: list[Term]


@dataclass(frozen=True, slots=True)
class TermRecognition:
    """Asks which entries some texts hold, and which translations are forbidden."""

    choice: Choice
    texts: list[str]  # in the source language, to find entries in
    phrases: list[str]  # in the target language, to screen and to compare with the entries found
    sentences: list[str]  # in the target language, only to screen


@dataclass(frozen=True, slots=True)
class TermHit:
    """A preferred entry found in a text."""

    glossary: str
    term: Term
    span: Span
    whole: bool  # the text has no other words
    lemmas: list[str]  # the content words of the target
    equals: list[str]  # the phrases that are the target, in any inflection
    variant: str = ""  # the glossary's target, if it is of another region than the one asked for


@dataclass(frozen=True, slots=True)
class RecognisedTerms:
    """The answer to a `TermRecognition`."""

    hits: list[list[TermHit]]  # for each text, in its order
    forbidden: list[str]  # the phrases and sentences that hold a forbidden term


@dataclass(frozen=True, slots=True)
class Typing:
    """A translation in progress."""

    choice: Choice
    text: str
    prefix: str
    inserts: list[str]  # the completions on offer


@dataclass(frozen=True, slots=True)
class TermOffer:
    """A completion that writes a glossary's term."""

    glossary: str
    note: str
    insert: str
    text: str
    variant: str = ""  # as of a `TermHit`


@dataclass(frozen=True, slots=True)
class TermCompletions:
    """What the glossaries add to the completions on offer, and what they take away."""

    offers: list[TermOffer]
    forbidden: list[str]  # the inserts that would write a forbidden term


class Glossary(Protocol):
    """The glossary service."""

    def summarise(self, request: Owner) -> GlossaryList: ...

    def describe(self, request: Named) -> GlossarySummary: ...

    def search(self, request: EntrySearch) -> EntryPage: ...

    def replace(self, request: GlossaryReplacement) -> GlossaryOutcome: ...

    def edit(self, request: EntryEdit) -> GlossaryOutcome: ...

    def delete(self, request: Change) -> Nothing: ...

    def recognise(self, request: TermRecognition) -> RecognisedTerms: ...

    def check(self, request: TranslationCheck) -> TranslationProblems: ...

    def complete(self, request: Typing) -> TermCompletions: ...

"""What the client's methods take. The routes' schemas check the values, and hold the defaults."""

from collections.abc import Sequence
from typing import Literal, NotRequired, TypedDict

__all__ = [
    "CheckFields",
    "CompleteFields",
    "ContextDict",
    "EntrySearchFields",
    "GlossaryImportFields",
    "MemoryImportFields",
    "MemorySearchFields",
    "NewEntryDict",
    "NewUnitDict",
    "SegmentFields",
    "SentenceFields",
    "SuggestFields",
    "TranslationDict",
    "UnitSearchFields",
]


class _Named(TypedDict, total=False):
    glossaries: Sequence[str]
    memories: Sequence[str]


class _Paged(TypedDict, total=False):
    limit: int
    offset: int


class ContextDict(TypedDict, total=False):
    """Where a segment stands: its id in its project, and the source segments round it."""

    key: str
    before: str
    after: str


class TranslationDict(TypedDict):
    """A segment and its translation, to be checked."""

    source: str
    target: str
    key: NotRequired[str]


class NewUnitDict(ContextDict):
    """A unit for a live memory."""

    source: str
    target: str
    author: NotRequired[str]
    time: NotRequired[str]
    approved: NotRequired[bool]
    source_language: NotRequired[str]
    target_language: NotRequired[str]


class NewEntryDict(TypedDict):
    """An entry for a glossary. A forbidden one needs no source."""

    source: NotRequired[str]
    target: str
    forbidden: NotRequired[bool]
    note: NotRequired[str]


class SuggestFields(_Named, total=False):
    """The optional fields of /v1/suggest."""

    context: str
    limit: int
    examples: int
    method: str
    translation_class: Literal["reduced", "full"]
    min_frequency: int | None
    contiguous: bool
    semantic_filter: bool
    tags: Sequence[str]
    tags_on: str
    contains: str
    dictionary_word: bool
    wordings: Sequence[str]
    engine: bool


class SegmentFields(_Named, total=False):
    """The optional fields of /v1/segments."""

    expressions: int
    limit: int
    examples: int
    matches: int
    min_match: int
    engine: bool
    contexts: Sequence[ContextDict]


class CompleteFields(_Named, total=False):
    """The optional fields of /v1/complete."""

    prefix: str
    limit: int
    method: str
    lexicon: str
    min_score: float
    steady: bool


class CheckFields(_Named, total=False):
    """The optional fields of /v1/check."""

    ignore: Sequence[str]


class SentenceFields(_Paged, total=False):
    """The optional fields of /v1/concordance."""

    sort: str


class MemorySearchFields(_Paged, total=False):
    """The optional fields of /v1/memory."""

    memories: Sequence[str]


class EntrySearchFields(_Paged, total=False):
    """Which of a glossary's entries to list."""

    text: str
    forbidden: bool


class UnitSearchFields(_Paged, total=False):
    """Which of a live memory's units to list."""

    text: str
    key: str
    approved: bool


class GlossaryImportFields(TypedDict, total=False):
    """How to import a file. A new glossary or memory needs `source` and `target`."""

    source: str
    target: str
    mode: Literal["merge", "replace"]
    format: str
    encoding: str
    delimiter: str
    columns: str
    header: bool
    sheet: str


class MemoryImportFields(GlossaryImportFields, total=False):
    """The same, with the state of the units of which the file does not say."""

    approved: bool

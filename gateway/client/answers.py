"""What the client's methods give: each route's JSON. /openapi.json describes the members."""

from typing import Literal, NotRequired, TypedDict

__all__ = [
    "CheckDict",
    "CheckedSegmentDict",
    "CompletionDict",
    "CompletionsDict",
    "ConcordanceDict",
    "ConcordanceUnitDict",
    "DirectionDict",
    "EntryDict",
    "EntryPageDict",
    "ExampleDict",
    "ExpressionDict",
    "GlossaryChangeDict",
    "GlossaryDict",
    "ImportDict",
    "MatchDict",
    "MemoryChangeDict",
    "MemoryDict",
    "ProblemDict",
    "RenderingDict",
    "SegmentDict",
    "SegmentsDict",
    "SentencesDict",
    "SuggestionDict",
    "SuggestionsDict",
    "UnitDict",
    "UnitPageDict",
    "UnknownWordDict",
    "WordingDict",
]

Spans = list[list[int]]  # starts and ends, in code points


class _FromPack(TypedDict):
    pack: str
    degraded: list[str]
    warnings: NotRequired[list[str]]


class _FromGlossary(TypedDict, total=False):
    glossary: str
    note: str
    variant: str


class _FromLiveMemory(TypedDict, total=False):
    memory: str
    id: str
    approved: bool
    variant: str


class _Collection(TypedDict):
    name: str
    source: str
    target: str
    version: str
    modified: str


class _Counts(TypedDict):
    added: int
    updated: int
    removed: int


class DirectionDict(TypedDict):
    """What the pack holds for translating one way."""

    source: str
    target: str
    source_words: int
    target_words: int
    dictionary_entries: int
    memory_units: int
    thin: bool
    source_variants: list[str]
    target_variants: list[str]
    engine: NotRequired[str]


class ExampleDict(TypedDict):
    """A real sentence with the phrase marked."""

    text: str
    spans: Spans
    source: str
    original: NotRequired[str]
    original_spans: NotRequired[Spans]


class WordingDict(TypedDict):
    """A wording, with its evidence."""

    text: str
    score: float
    attested: bool
    frequency: int
    examples: list[ExampleDict]


class SuggestionDict(WordingDict, _FromGlossary):
    """One equivalent."""

    lemmas: list[str]
    kind: Literal["direct", "indirect", "glossary", "memory"]
    origins: NotRequired[list[str]]
    memory: NotRequired[str]
    via: list[str]
    tags: list[str]


class UnknownWordDict(TypedDict):
    """A word that the pack does not know, and those spelled nearly like it."""

    word: str
    near: list[str]


class SuggestionsDict(_FromPack):
    """The answer of /v1/suggest."""

    suggestions: list[SuggestionDict]
    confident: bool
    wordings: NotRequired[list[WordingDict]]
    unknown: list[UnknownWordDict]


class ExpressionDict(TypedDict):
    """A part of a segment that is worth a look."""

    text: str
    start: int
    end: int
    reason: str
    suggestions: list[SuggestionDict]


class MatchDict(_FromLiveMemory):
    """A unit of a memory that is like the segment."""

    source: str
    target: str
    score: int
    in_context: NotRequired[bool]
    author: NotRequired[str]
    time: NotRequired[str]


class SegmentDict(TypedDict):
    """The help for one segment."""

    text: str
    expressions: list[ExpressionDict]
    matches: list[MatchDict]


class SegmentsDict(_FromPack):
    """The answer of /v1/segments."""

    segments: list[SegmentDict]


class CompletionDict(_FromGlossary):
    """One way to go on typing."""

    insert: str
    text: str
    score: float
    kind: str


class CompletionsDict(_FromPack):
    """The answer of /v1/complete."""

    completions: list[CompletionDict]


class ProblemDict(TypedDict):
    """One thing that is wrong with a translation."""

    code: str
    detail: str
    source_spans: Spans
    target_spans: Spans
    remedy: str | None


class CheckedSegmentDict(TypedDict):
    """A segment with no problem has an empty list."""

    problems: list[ProblemDict]


class CheckDict(TypedDict):
    """The answer of /v1/check."""

    segments: list[CheckedSegmentDict]
    degraded: list[str]


class SentencesDict(_FromPack):
    """The answer of /v1/concordance."""

    total: int
    lines: list[ExampleDict]


class RenderingDict(TypedDict):
    """How a phrase was translated, and how often."""

    text: str
    count: int


class ConcordanceUnitDict(_FromLiveMemory):
    """A unit, with a phrase and its translation marked."""

    source: str
    target: str
    source_spans: Spans
    target_spans: Spans


class ConcordanceDict(TypedDict):
    """The answer of /v1/memory."""

    pack: str
    warnings: NotRequired[list[str]]
    total: int
    translations: list[RenderingDict]
    units: list[ConcordanceUnitDict]


class GlossaryDict(_Collection):
    """A glossary's languages, size and version."""

    entries: int
    forbidden: int


class EntryDict(TypedDict):
    """A preferred or forbidden term."""

    source: str
    target: str
    forbidden: bool
    note: str


class EntryPageDict(TypedDict):
    """A page of a glossary's entries."""

    total: int
    entries: list[EntryDict]


class GlossaryChangeDict(_Counts):
    """What a change did to a glossary."""

    glossary: GlossaryDict
    skipped: NotRequired[dict[str, int]]
    warnings: NotRequired[list[str]]


class MemoryDict(_Collection):
    """A live memory's languages, size and version."""

    units: int
    approved: int


class UnitDict(TypedDict):
    """A stored unit."""

    id: str
    source: str
    target: str
    key: str
    before: str
    after: str
    author: str
    time: str
    approved: bool
    source_language: str
    target_language: str


class UnitPageDict(TypedDict):
    """A page of a live memory's units."""

    total: int
    units: list[UnitDict]


class MemoryChangeDict(_Counts):
    """What a change did to a live memory."""

    memory: MemoryDict
    ids: list[str]


class ImportDict(TypedDict):
    """An import into a live memory."""

    id: str
    name: str
    state: Literal["waiting", "reading", "indexing", "done", "failed"]
    read: int
    progress: float
    added: int
    updated: int
    unchanged: int
    skipped: dict[str, int]
    warnings: list[str]
    status: int | None
    code: str | None
    detail: str | None

"""The memory service: each owner's live translation memories. It reads no pack."""

from dataclasses import dataclass, field
from typing import Protocol

from shared.contracts.base import Nothing, Span
from shared.contracts.owned import Change, Choice, Named, Owner

ID_PATTERN = r"^[0-9a-f]{32}$"  # of a unit and of an import
LONGEST_TEXT = 3_000  # characters in a source, a target, a key or a neighbour
LONGEST_AUTHOR = 200
MOST_UNITS_SENT = 1_000  # in one change; more makes other writers wait longer


@dataclass(slots=True)
class LiveUnit:
    """A segment and its translation, with inline tags as an editor shows them."""

    source: str
    target: str
    key: str = ""  # the string's id in its project
    before: str = ""  # the neighbouring source segments
    after: str = ""
    author: str = ""
    time: str = ""  # as 2024-01-02T10:15:00Z; if empty, the time of storing
    approved: bool | None = None  # None keeps the state of an unchanged unit, else it is False
    source_language: str = ""  # if empty, the memory's
    target_language: str = ""
    id: str = ""  # given by the service


@dataclass(frozen=True, slots=True)
class MemorySummary:
    """A memory's languages, size and version."""

    name: str
    source: str
    target: str
    units: int
    approved: int  # how many of the units
    version: str  # new on every change, and never used again
    modified: str  # RFC 3339


@dataclass(frozen=True, slots=True)
class MemoryList:
    """One owner's memories, by name."""

    memories: list[MemorySummary]


@dataclass(frozen=True, slots=True)
class MemoryPut(Change):
    """Creates a memory if need be. `units`, if given, take the place of all that it holds."""

    source: str
    target: str
    units: list[LiveUnit] | None = None
    only_if_new: bool = False


@dataclass(frozen=True, slots=True)
class UnitEdit(Change):
    """Removes units by id, then adds or updates others."""

    add: list[LiveUnit] = field(default_factory=list)
    remove: list[str] = field(default_factory=list)
    must_exist: bool = False  # whether an unknown id is an error


@dataclass(frozen=True, slots=True)
class MemoryOutcome:
    """What a change did."""

    memory: MemorySummary
    created: bool = False
    added: int = 0
    updated: int = 0
    removed: int = 0
    ids: list[str] = field(default_factory=list)  # of the units sent, in their order


@dataclass(frozen=True, slots=True)
class UnitSearch(Named):
    """Asks for the units that meet every condition given."""

    text: str = ""  # words, in any inflection, all on one side
    key: str = ""
    approved: bool | None = None
    id: str = ""  # an unknown one is an error
    offset: int = 0
    limit: int = 100


@dataclass(frozen=True, slots=True)
class UnitPage:
    """Units, the last stored first."""

    memory: MemorySummary
    total: int
    units: list[LiveUnit]


@dataclass(frozen=True, slots=True)
class UnitScan(Named):
    """Asks for the next part of a whole memory."""

    cursor: str = ""  # from the part before
    approved: bool | None = None


@dataclass(frozen=True, slots=True)
class ScannedUnits:
    """Units in the order of storing."""

    memory: MemorySummary
    units: list[LiveUnit]
    cursor: str  # empty after the last part


@dataclass(frozen=True, slots=True)
class SegmentContext:
    """Where a segment stands."""

    key: str = ""
    before: str = ""
    after: str = ""


@dataclass(frozen=True, slots=True)
class MatchQuery:
    """Asks for the units most like each whole segment."""

    choice: Choice
    texts: list[str]
    contexts: list[SegmentContext] = field(default_factory=list)  # none, or one for each text
    limit: int = 3
    min_score: int = 60


@dataclass(frozen=True, slots=True)
class LiveMatch:
    """A unit as a match for a segment."""

    source: str
    target: str  # with the segment's placeholders for the unit's, where they correspond
    score: int  # 0 to 100, and 100 only for the very same text
    memory: str
    id: str
    approved: bool
    in_context: bool
    author: str
    time: str
    variant: str  # the target's language, if it is of another region than the one asked for


@dataclass(frozen=True, slots=True)
class LiveMatches:
    """For each text, the best first."""

    segments: list[list[LiveMatch]]


@dataclass(frozen=True, slots=True)
class RelatedQuery:
    """Asks for the units that say most about how to translate a sentence."""

    choice: Choice
    text: str
    limit: int = 100


@dataclass(frozen=True, slots=True)
class RelatedUnits:
    """The least trusted first."""

    units: list[LiveUnit]


@dataclass(frozen=True, slots=True)
class PhraseQuery:
    """Asks for the units whose source holds a phrase, in any inflection."""

    choice: Choice
    text: str
    limit: int = 20
    offset: int = 0


@dataclass(frozen=True, slots=True)
class MarkedUnit:
    """A unit with a phrase marked, and its translation if the memory shows which that is."""

    source: str
    target: str
    source_spans: list[Span]
    target_spans: list[Span]
    memory: str
    id: str
    approved: bool
    variant: str  # as of a `LiveMatch`


@dataclass(frozen=True, slots=True)
class LiveRendering:
    """How the memories translate a phrase."""

    text: str
    lemmas: list[str]  # its content words
    count: int  # units, among those looked at
    confidence: float  # 1 for a unit that is the phrase itself
    equals: list[str]  # the candidates that say the same, in any inflection
    examples: list[MarkedUnit]  # at least one


@dataclass(frozen=True, slots=True)
class LiveConcordance:
    """Units with the words in the order given come first, and among them the last stored."""

    total: int
    translations: list[LiveRendering]
    units: list[MarkedUnit]


@dataclass(frozen=True, slots=True)
class RenderingQuery:
    """Asks how the memories translate a phrase."""

    choice: Choice
    text: str
    candidates: list[str]  # translations from elsewhere, which one unit is enough to confirm
    examples: int = 2


@dataclass(frozen=True, slots=True)
class LiveRenderings:
    """The surest first."""

    renderings: list[LiveRendering]


@dataclass(frozen=True, slots=True)
class UploadPart:
    """Bytes of a file to import. The gateway chooses the id, at random."""

    id: str
    offset: int
    content: bytes


@dataclass(frozen=True, slots=True)
class ImportOrder(Change):
    """Starts the import of an uploaded file. The memory is created if need be."""

    id: str
    file_name: str
    source: str
    target: str
    replace: bool = False
    approved: bool | None = None  # for the units of which the file does not say
    options: dict[str, str | bool] = field(default_factory=dict)  # for `ReadOptions.from_table`


@dataclass(frozen=True, slots=True)
class ImportId(Named):
    """One import into a memory."""

    id: str


@dataclass(slots=True)
class ImportJob:
    """How far an import has come. Nothing of it is visible until it is done."""

    id: str
    name: str
    state: str = "waiting"  # then reading, indexing, and done or failed
    read: int = 0  # units
    progress: float = 0.0  # the share of those read that are indexed
    added: int = 0
    updated: int = 0
    unchanged: int = 0
    skipped: dict[str, int] = field(default_factory=dict)  # by reason
    warnings: list[str] = field(default_factory=list)
    # Of a failure, as in a problem document.
    status: int | None = None
    code: str | None = None
    detail: str | None = None

    @property
    def ended(self) -> bool:
        return self.state in ("done", "failed")


class Memory(Protocol):
    """The live-memory service."""

    def summarise(self, request: Owner) -> MemoryList: ...

    def describe(self, request: Named) -> MemorySummary: ...

    def put(self, request: MemoryPut) -> MemoryOutcome: ...

    def edit(self, request: UnitEdit) -> MemoryOutcome: ...

    def delete(self, request: Change) -> Nothing: ...

    def search(self, request: UnitSearch) -> UnitPage: ...

    def scan(self, request: UnitScan) -> ScannedUnits: ...

    def match(self, request: MatchQuery) -> LiveMatches: ...

    def related(self, request: RelatedQuery) -> RelatedUnits: ...

    def concord(self, request: PhraseQuery) -> LiveConcordance: ...

    def render(self, request: RenderingQuery) -> LiveRenderings: ...

    def upload(self, request: UploadPart) -> Nothing: ...

    def discard_upload(self, request: ImportId) -> Nothing: ...

    def start_import(self, request: ImportOrder) -> ImportJob: ...

    def follow_import(self, request: ImportId) -> ImportJob: ...

"""What the translation memories taught. A direction without a memory answers every call with
nothing."""

from dataclasses import dataclass, field
from typing import Protocol

from shared.contracts.base import PairRequest, Span
from shared.contracts.query import Evidence, PhraseEquivalent, Seeds, SparseVector, Stretch


@dataclass(frozen=True, slots=True)
class WordToRecall:
    """A query word. The memory has lemmas of its own, so they travel as text."""

    seeds: Seeds
    lemmas: list[str]  # folded, as `seeds.readings`
    relative_lemmas: list[str]  # as `seeds.relatives`


@dataclass(frozen=True, slots=True)
class Recall(PairRequest):
    """A request for what the memory knows of a query's words, alone and together."""

    words: list[WordToRecall]
    stretches: list[Stretch] = field(default_factory=list)
    links: list[str] = field(default_factory=list)  # the query's prepositions


@dataclass(frozen=True, slots=True)
class RecalledWord:
    """What the memory adds for one query word."""

    translations: SparseVector  # the dictionaries' and the memory's together, the likeliest first
    evidence: Evidence
    count: float  # the word's occurrences in the memory


@dataclass(frozen=True, slots=True)
class PhraseTableEntry:
    """How translators rendered a stretch of the query."""

    equivalent: PhraseEquivalent  # with the commonest wording
    sentence: str  # a translation that has that wording
    span: Span


@dataclass(frozen=True, slots=True)
class MemoryLookup:
    """What the memory knows of a query."""

    words: list[RecalledWord]
    phrases: list[PhraseTableEntry]
    links: dict[str, SparseVector]  # what each preposition is aligned with


@dataclass(frozen=True, slots=True)
class Parallel:
    """A unit, with the words of interest marked on both sides."""

    source: str
    target: str
    source_spans: list[Span]
    target_spans: list[Span]


@dataclass(frozen=True, slots=True)
class Search(PairRequest):
    """Asks for a page of the units or terms that hold a text."""

    text: str
    limit: int
    offset: int = 0


@dataclass(frozen=True, slots=True)
class Rendering:
    """How a phrase was translated, and how often."""

    text: str
    count: int


@dataclass(frozen=True, slots=True)
class Parallels:
    """A page of the units that hold a phrase."""

    total: int
    translations: list[Rendering]  # the commonest highlights among a sample of all the units found
    units: list[Parallel]


@dataclass(frozen=True, slots=True)
class Segments(PairRequest):
    """Asks for the units most like each whole segment."""

    texts: list[str]
    limit: int = 3
    min_score: int = 60
    variant: str = ""  # the target as it was asked for, if some units are of another region


@dataclass(frozen=True, slots=True)
class Match:
    """A unit as a match for a segment."""

    source: str
    target: str  # with the segment's placeholders for the unit's, where they correspond
    score: int  # 0 to 100, and 100 only for the very same text
    variant: str = ""  # the target's language, if of another region than was asked for


@dataclass(frozen=True, slots=True)
class Matches:
    """The matches of each segment."""

    segments: list[list[Match]]  # for each text, the best first


@dataclass(frozen=True, slots=True)
class Equivalent:
    """One translation of a term."""

    text: str
    count: int  # times that it translates the term
    score: float  # on the method's own scale; by default the share of the term's occurrences


@dataclass(frozen=True, slots=True)
class TermEntry:
    """A term learned from a memory."""

    text: str
    count: int
    termhood: float
    translations: list[Equivalent]
    example: Parallel  # of the first translation


@dataclass(frozen=True, slots=True)
class TermPage:
    """A page of terms."""

    total: int
    terms: list[TermEntry]
    # False if either language has no tagger, and its terms are chunks between function words.
    tagged: bool


class Terminology(Protocol):
    """The terminology service."""

    def recall(self, request: Recall) -> MemoryLookup:
        """All that the memory knows of a query's words."""

    def concord(self, request: Search) -> Parallels:
        """The units whose source holds a phrase in any inflection, the closest wording first."""

    def match(self, request: Segments) -> Matches:
        """The units most like each whole segment."""

    def terms(self, request: Search) -> TermPage:
        """The terms that hold the text, or all if it is empty, the most term-like first."""

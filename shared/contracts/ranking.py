"""The ranking service: it cuts the evidence down to translation classes, then orders their
combinations."""

from dataclasses import dataclass, field
from typing import Protocol

from shared.contracts.base import Floats, Ids, PairRequest
from shared.contracts.bigrams import PairCounts, Weighed
from shared.contracts.dictionary import Spotted
from shared.contracts.query import Candidate, Equivalent, Evidence, SparseVector, Word
from shared.contracts.semantics import Compared

METHODS = ("learned", "similarity", "frequency", "dictionary")
REASONS = ("idiom", "rare_literal", "collocation")
TAG_PLACES = ("both", "either", "first", "second")
# The ASSIST papers count only pairs that occur this often.
PUBLISHED_FREQUENCY = 4


@dataclass(frozen=True, slots=True)
class Choose(PairRequest):
    method: str
    words: list[Word]
    evidence: list[Evidence]
    measures: list[Floats] | None  # a row for each distinct id of the evidence, in ascending order
    memory_counts: list[float]  # each word's occurrences in the memory
    required: list[int]


@dataclass(frozen=True, slots=True)
class TranslationClass:
    """The target words for one query word, the best first."""

    ids: Ids
    scores: Floats  # learned: the log of a probability; else the papers' weight
    features: Floats
    channels: Ids  # the way that best explains each word
    via: Ids


@dataclass(frozen=True, slots=True)
class Chosen:
    classes: list[TranslationClass]
    pairs: list[tuple[int, int]]  # the classes to verify against each other


@dataclass(frozen=True, slots=True)
class Filters:
    semantic: bool = False
    tags_on: str = ""  # one of TAG_PLACES, if tags were given
    required: list[int] = field(default_factory=list)
    dictionary_word: bool = False
    min_frequency: int = 0


@dataclass(frozen=True, slots=True)
class Rank(PairRequest):
    method: str
    words: list[Word]
    chosen: Chosen
    verified: PairCounts
    compared: Compared | None
    surroundings: SparseVector
    equivalents: list[Equivalent]
    dictionaries: list[str]
    filters: Filters
    limit: int


@dataclass(frozen=True, slots=True)
class Ranked:
    candidates: list[Candidate]
    lemmas: list[list[str]]  # of each candidate


@dataclass(frozen=True, slots=True)
class Select:
    spotted: Spotted
    weighed: Weighed
    most: int  # a segment


@dataclass(frozen=True, slots=True)
class Expression:
    segment: int
    start: int
    end: int
    reason: str  # one of REASONS


@dataclass(frozen=True, slots=True)
class Selected:
    expressions: list[Expression]  # in the order of the text, none overlapping


class Ranking(Protocol):
    def choose(self, request: Choose) -> Chosen:
        """A translation class for each query word."""

    def rank(self, request: Rank) -> Ranked:
        """The best combinations, a few more than the limit."""

    def select(self, request: Select) -> Selected:
        """The stretches of whole segments that are worth help."""

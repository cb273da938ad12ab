"""The ranking service: it cuts evidence down to translation classes, then orders combinations."""

from dataclasses import dataclass, field
from typing import Protocol

from shared.arrays import FloatArray, IntArray
from shared.contracts.base import PairRequest
from shared.contracts.bigrams import PairCounts, Setness, Weighed
from shared.contracts.dictionary import Spotted
from shared.contracts.phrases import Choices
from shared.contracts.query import Candidate, Evidence, PhraseEquivalent, QueryWord, SparseVector
from shared.contracts.semantics import Compared
from shared.contracts.syntax import Node

ASSIST_METHODS = ("similarity", "frequency")
METHODS = ("learned", *ASSIST_METHODS, "dictionary")
REASONS = ("idiom", "rare_literal", "collocation")
TAG_PLACES = ("both", "either", "first", "second")
# The ASSIST papers count only pairs that occur this often.
PUBLISHED_FREQUENCY = 4


@dataclass(frozen=True, slots=True)
class WordEvidence:
    """All that is known of one query word's candidates."""

    word: QueryWord
    evidence: Evidence
    # A row for each distinct id of the evidence, in ascending order; a column for each of MEASURES.
    measures: FloatArray | None = None
    memory_count: float = 0.0  # the word's occurrences in the memory
    node: Node | None = None  # its place in the query's tree
    has_object: bool = False


@dataclass(frozen=True, slots=True)
class Choose(PairRequest):
    """A request for each query word's translation class."""

    method: str
    words: list[WordEvidence]
    required: list[int]


@dataclass(frozen=True, slots=True)
class TranslationClass:
    """The target words for one query word, the best first."""

    ids: IntArray
    scores: FloatArray  # learned: the log of a probability; else the papers' weight
    features: FloatArray
    channels: IntArray  # the way that best explains each word
    via: IntArray


@dataclass(frozen=True, slots=True)
class Chosen:
    """The translation classes, one for each query word."""

    classes: list[TranslationClass]
    pairs: list[tuple[int, int]]  # the classes to verify against each other


@dataclass(frozen=True, slots=True)
class Filters:
    """What a combination must satisfy."""

    semantic: bool = False
    tags_on: str = ""  # one of TAG_PLACES, if tags were given
    required: list[int] = field(default_factory=list)
    dictionary_word: bool = False
    min_frequency: int = 0


@dataclass(frozen=True, slots=True)
class Rank(PairRequest):
    """A request to order the combinations of the classes."""

    method: str
    words: list[QueryWord]
    chosen: Chosen
    counts: PairCounts
    compared: Compared | None
    surroundings: SparseVector
    equivalents: list[PhraseEquivalent]
    dictionaries: list[str]
    filters: Filters
    limit: int


@dataclass(frozen=True, slots=True)
class RankedCandidate:
    """A candidate with its content words spelled out."""

    candidate: Candidate
    lemmas: list[str]


@dataclass(frozen=True, slots=True)
class Ranked:
    """The best combinations, the best first."""

    candidates: list[RankedCandidate]


@dataclass(slots=True)
class PhraseToRank:
    """A draft, without what only its wording needs."""

    ids: list[int]  # its content words
    choices: list[int]  # empty if only the caller proposed it


@dataclass(frozen=True, slots=True)
class RankPhrases(PairRequest):
    """A request to score the learned method's phrases, of every length and origin."""

    classes: list[TranslationClass]
    choices: Choices
    phrases: list[PhraseToRank]
    measures: FloatArray  # a row a phrase, a column for each of DRAFT_MEASURES
    setness: Setness
    has_context: bool
    unknown_words: int  # those of the query's that nothing could be made of
    edge_words: int  # the function words that the query has at its two ends


@dataclass(frozen=True, slots=True)
class RankedPhrases:
    """The chance of each phrase that translators would accept it."""

    scores: list[float]  # in the order of the request
    order: list[int]  # those that are worth showing, the best first
    confident: bool  # whether the best is more than a poor guess


@dataclass(frozen=True, slots=True)
class Select:
    """A request to choose among the spotted stretches."""

    spotted: Spotted
    weighed: Weighed
    most: int  # a segment


@dataclass(frozen=True, slots=True)
class Expression:
    """A stretch of a segment that is worth help."""

    segment: int
    start: int
    end: int
    reason: str  # one of REASONS


@dataclass(frozen=True, slots=True)
class Selected:
    """The expressions of all the segments."""

    expressions: list[Expression]  # in the order of the text, none overlapping


class Ranking(Protocol):
    """The ranking service's interface."""

    def choose(self, request: Choose) -> Chosen:
        """A translation class for each query word."""

    def rank(self, request: Rank) -> Ranked:
        """The best combinations by a published method, a few more than the limit."""

    def combine(self, request: Rank) -> Choices:
        """The choices of words that the learned method is to put into phrases."""

    def rank_phrases(self, request: RankPhrases) -> RankedPhrases:
        """The learned method's one ranking of whole phrases."""

    def select(self, request: Select) -> Selected:
        """The stretches of whole segments that are worth help."""

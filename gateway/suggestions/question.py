"""What a suggestion starts from, and what it ends in."""

from dataclasses import dataclass, field
from typing import TypedDict

from gateway.services import Services
from shared.contracts.base import Direction
from shared.contracts.concordance import Example
from shared.contracts.dictionary import UnknownWord
from shared.contracts.engine import EngineSummary, PreferredTerm, Proposal


@dataclass(frozen=True)
class Question:
    """The fields of /v1/suggest that the cached answer depends on, but for the languages."""

    text: str
    context: str = ""
    limit: int = 30
    examples: int = 2
    method: str = "learned"
    translation_class: str = "reduced"
    min_frequency: int | None = None
    contiguous: bool = False
    semantic_filter: bool = False
    tags: list[str] = field(default_factory=list)
    tags_on: str = "both"
    contains: str = ""
    dictionary_word: bool = False
    engine: EngineSummary | None = None  # the one to ask, if any
    terms: list[PreferredTerm] = field(default_factory=list)  # the caller's, for that engine
    wordings: list[str] = field(default_factory=list)


class PairFields(TypedDict):
    """The fields that every `PairRequest` starts with."""

    pack: str
    source: str
    target: str


@dataclass(frozen=True)
class SuggestionRequest:
    """A question, with the services, pack and direction that are to answer it."""

    services: Services
    pack: str
    direction: Direction
    question: Question
    proposals: list[Proposal] | None = None  # the engine's, if it has been asked already

    @property
    def pair(self) -> PairFields:
        return {"pack": self.pack, "source": self.direction.source, "target": self.direction.target}


class Suggestion(TypedDict):
    """One equivalent, as `SuggestionSchema` describes it."""

    text: str
    lemmas: list[str]
    score: float
    frequency: int
    attested: bool
    kind: str
    origins: list[str]
    via: list[str]
    tags: list[str]
    examples: list[Example]


class CheckedWording(TypedDict):
    """One of the caller's own wordings, as `WordingSchema` describes it."""

    text: str
    score: float
    attested: bool
    frequency: int
    examples: list[Example]


@dataclass(frozen=True)
class SuggestionList:
    """The equivalents, the best first, and the query's words that the pack does not know."""

    suggestions: list[Suggestion]
    unknown: list[UnknownWord]
    confident: bool  # whether the best is more than a poor guess
    wordings: list[CheckedWording] = field(default_factory=list)

"""The concordance service: real sentences, and the wording that they give a phrase."""

from dataclasses import dataclass
from typing import Protocol

from shared.contracts.base import LanguageRequest, Span
from shared.contracts.phrases import DraftPhrases, FinishPhrases, PhraseDrafts
from shared.contracts.query import Candidate, QueryWord, Verbatim

SORTS = ("corpus", "left", "right")


@dataclass(slots=True)
class Example:
    """A sentence with a phrase marked in it."""

    text: str
    spans: list[Span]
    source: str


@dataclass(frozen=True, slots=True)
class Realise(LanguageRequest):
    """A request to put candidates into words."""

    candidates: list[Candidate]
    verbatim: list[Verbatim]
    negation: str  # for a negated candidate that the corpus has only without one
    words: list[QueryWord]  # of the query
    limit: int
    examples: int


@dataclass(slots=True)
class Realisation:
    """A candidate as it is shown."""

    candidate: int
    text: str
    score: float
    frequency: int
    attested: bool  # the corpus has these very words
    examples: list[Example]


@dataclass(frozen=True, slots=True)
class Realised:
    """The phrases to show."""

    phrases: list[Realisation]  # the best first, without near-duplicates


@dataclass(frozen=True, slots=True)
class FinishedPhrases:
    """The learned method's phrases as they are shown. Their scores are the ranker's to give."""

    phrases: list[Realisation]  # in the order of the drafts, without duplicates
    wordings: list[Realisation]  # one for each of the caller's


@dataclass(frozen=True, slots=True)
class Concord(LanguageRequest):
    """A request for a page of concordance lines."""

    text: str
    limit: int
    offset: int = 0
    sort: str = "corpus"


@dataclass(frozen=True, slots=True)
class ConcordanceLines:
    """One page, and the number of occurrences in the whole corpus."""

    total: int
    lines: list[Example]


class Concordance(Protocol):
    """The concordance service's interface."""

    def realise(self, request: Realise) -> Realised:
        """Put a published method's candidates into words, with examples."""

    def draft(self, request: DraftPhrases) -> PhraseDrafts:
        """Give choices of words their order and their prepositions."""

    def finish(self, request: FinishPhrases) -> FinishedPhrases:
        """Inflect the best drafts, and find sentences with those very phrases."""

    def lines(self, request: Concord) -> ConcordanceLines:
        """A page of the occurrences of a word, a pair or a phrase, in any inflection."""

"""The completion service: what a translator is about to type."""

from dataclasses import dataclass, field
from typing import Protocol

from shared.contracts.base import PairRequest, Span

METHODS = ("learned", "transtype")
# TransType's unit lexicons: simple noun phrases, distributionally salient sequences, or words only.
LEXICONS = ("snp", "dist", "none")
KINDS = ("word", "phrase", "copy", "memory", "unit", "glossary")


@dataclass(frozen=True, slots=True)
class PreferredTerm:
    """A glossary entry whose source term occurs in the sentence."""

    span: Span
    target: str
    glossary: str
    note: str = ""


@dataclass(frozen=True, slots=True)
class KeyPress(PairRequest):
    text: str  # the source sentence
    prefix: str  # all that has been typed so far
    limit: int = 1
    method: str = METHODS[0]
    lexicon: str = LEXICONS[0]
    min_score: float = 0.0
    steady: bool = False  # keep an offer in its place while the translator types through it
    preferred: list[PreferredTerm] = field(default_factory=list)
    forbidden: list[str] = field(default_factory=list)  # target terms, never offered in any inflection


@dataclass(frozen=True, slots=True)
class Offer:
    insert: str  # exactly what to append to the prefix
    text: str  # the same, from the start of the word being typed
    score: float
    kind: str
    glossary: str | None = None
    note: str | None = None


@dataclass(frozen=True, slots=True)
class Offers:
    offers: list[Offer]


class Completion(Protocol):
    def complete(self, request: KeyPress) -> Offers:
        """The best continuations of the prefix, best first."""

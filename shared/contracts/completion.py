"""The completion service: what a translator is about to type."""

from dataclasses import dataclass
from typing import Protocol

from shared.contracts.base import PairRequest

METHODS = ("learned", "transtype")
# TransType's unit lexicons: simple noun phrases, distributionally salient sequences, or words only.
LEXICONS = ("snp", "dist", "none")
KINDS = ("word", "phrase", "copy", "memory", "unit")


@dataclass(frozen=True, slots=True)
class KeyPress(PairRequest):
    """The state of an editor after one key."""

    text: str  # the source sentence
    prefix: str  # all that has been typed so far
    limit: int = 1
    method: str = METHODS[0]
    lexicon: str = LEXICONS[0]
    min_score: float = 0.0
    steady: bool = False  # keep an offer in its place while the translator types through it
    spare: int = 0  # further offers after the `limit`, to stand in for any that a glossary forbids


@dataclass(frozen=True, slots=True)
class Offer:
    """One way to go on."""

    insert: str  # exactly what to append to the prefix
    text: str  # the same, from the start of the word being typed
    score: float
    kind: str


@dataclass(frozen=True, slots=True)
class Offers:
    """The offers for one key press, best first."""

    offers: list[Offer]


class Completion(Protocol):
    """The completion service's calls."""

    def complete(self, request: KeyPress) -> Offers:
        """The best continuations of the prefix, best first."""

"""The completion service: what a translator is about to type."""

from dataclasses import dataclass, field
from typing import Protocol

from shared.contracts.base import PairRequest

METHODS = ("learned", "transtype")
# TransType's unit lexicons: simple noun phrases, distributionally salient sequences, or words only.
LEXICONS = ("snp", "dist", "none")
KINDS = ("word", "phrase", "copy", "memory", "unit")
# Units of live memories that are learned from for a sentence: more saves a few more keys, and
# holds up its first one.
MOST_RECENT_UNITS = 100


@dataclass(frozen=True, slots=True)
class RecentUnit:
    """A unit of a live memory."""

    source: str
    target: str


@dataclass(frozen=True, slots=True)
class KeyPress(PairRequest):
    """The state of an editor after one key. `pack` is empty if no pack has the pair."""

    text: str  # the source sentence
    prefix: str  # all that has been typed so far
    limit: int = 1
    method: str = METHODS[0]
    lexicon: str = LEXICONS[0]
    min_score: float = 0.0
    steady: bool = False  # keep an offer in its place while the translator types through it
    spare: int = 0  # further offers after the `limit`, to stand in for any that a glossary forbids
    # What live memories hold that bears on the sentence, the most trusted last.
    recent: list[RecentUnit] = field(default_factory=list)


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

"""The engine service: machine translation proposes wordings. It is optional, and reads no pack."""

from dataclasses import dataclass, field
from typing import Protocol

from shared.contracts.base import Nothing

# Proposals for one phrase. More lengthens every later step, and the last are seldom right.
MOST_PROPOSALS = 10


@dataclass(frozen=True, slots=True)
class EngineSummary:
    """The engine of one direction."""

    source: str
    target: str
    name: str  # for people to read
    # Differs whenever its proposals may: with the weights, the prompt or the way of decoding.
    fingerprint: str
    reads_terms: bool  # whether glossary terms make any difference to it


@dataclass(frozen=True, slots=True)
class EngineSummaries:
    """Every direction that has an engine."""

    engines: list[EngineSummary]


@dataclass(frozen=True, slots=True)
class PreferredTerm:
    """A glossary's translation of something in a phrase or its sentence."""

    source: str
    target: str


@dataclass(frozen=True, slots=True)
class PhraseToTranslate:
    """A phrase, with what may help to translate it."""

    text: str
    sentence: str = ""
    terms: list[PreferredTerm] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Propose:
    """A request for wordings from one engine, as `summarise` described it."""

    engine: EngineSummary
    phrases: list[PhraseToTranslate]


@dataclass(frozen=True, slots=True)
class Proposal:
    """One wording: a single line of plain text."""

    text: str
    log_probability: float | None = None  # natural, of the whole text; None if the engine has none


@dataclass(frozen=True, slots=True)
class Proposed:
    """What an engine made of a batch."""

    engine: str  # its name
    phrases: list[list[Proposal]]  # for each phrase, distinct wordings, the best first
    complete: bool = True  # False if some phrases have none because the engine failed or was slow


class Engine(Protocol):
    """The engine service's interface."""

    def summarise(self, request: Nothing) -> EngineSummaries:
        """The engines that it runs."""

    def propose(self, request: Propose) -> Proposed:
        """Wordings for as many of the phrases as there is time for."""

"""The bigram service: how often content words occur within five words of each other."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from shared.contracts.base import Floats, Ids, LanguageRequest, PairRequest

# A pair's shape holds three shares of its occurrences, a byte each, from 0 to SHARE: those with the
# words in the order given, next to each other, and with nothing but function words between.
FORWARD, ADJACENT, TIGHT = range(3)
SHARE = 255


def share(shapes: Ids, trait: int) -> Floats:
    return np.divide((shapes >> 8 * trait).astype(np.uint8), SHARE, dtype=np.float32)


def one_share(shape: int, trait: int) -> float:
    return (shape >> 8 * trait & SHARE) / SHARE


@dataclass(frozen=True, slots=True)
class Verify(PairRequest):
    classes: list[Ids]  # target words, for each query word
    pairs: list[tuple[int, int]]  # the classes to set against each other
    surroundings: Ids  # target words to count every class against
    # Count only the stored expressions that begin and end with the two words.
    contiguous: bool = False


@dataclass(frozen=True, slots=True)
class CooccurrenceMatrix:
    """A row for each word of the first class, a column for each of the second."""

    counts: Ids
    shapes: Ids


@dataclass(frozen=True, slots=True)
class PairCounts:
    crossings: list[CooccurrenceMatrix]
    surroundings: list[Ids]  # for each class, a row a surrounding word


@dataclass(frozen=True, slots=True)
class Weigh(PairRequest):
    pairs: Ids  # of source lemmas, a row each
    literal: Ids  # for each row, some translations of each of the two


@dataclass(frozen=True, slots=True)
class Weighed:
    counts: Ids
    association: Floats  # pointwise mutual information, in nats
    literal_ratio: Floats  # the rate of the literal translations over the rate of the source pair


@dataclass(frozen=True, slots=True)
class Collocate(LanguageRequest):
    text: str  # one word, or two
    min_frequency: int
    limit: int
    sort: str = "frequency"


@dataclass(frozen=True, slots=True)
class Collocation:
    lemmas: list[str]  # in their usual order
    frequency: int
    pmi: float | None = None


@dataclass(frozen=True, slots=True)
class Collocations:
    pairs: list[Collocation]
    expressions: list[Collocation]


class Bigrams(Protocol):
    def verify(self, request: Verify) -> PairCounts:
        """Count class against class."""

    def weigh(self, request: Weigh) -> Weighed:
        """How fixed source pairs are, and how rare their literal translations."""

    def collocates(self, request: Collocate) -> Collocations:
        """The pairs and contiguous expressions that a word is in, or that two words make."""

"""The bigram service: how often content words occur within five words of each other."""

from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from shared.arrays import FloatArray, IntArray
from shared.contracts.base import LanguageRequest, PairRequest

# A pair's shape holds three shares of its occurrences, a byte each, from 0 to SHARE: those with the
# words in the order given, next to each other, and with nothing but function words between.
FORWARD = 0
ADJACENT = 1
TIGHT = 2
SHARE = 255


def share(shapes: IntArray, trait: int) -> FloatArray:
    """One of the three shares of each shape, from 0 to 1."""
    return np.divide((shapes >> 8 * trait).astype(np.uint8), SHARE, dtype=np.float32)


def one_share(shape: int, trait: int) -> float:
    """As `share`, without the cost of an array."""
    return (shape >> 8 * trait & SHARE) / SHARE


@dataclass(frozen=True, slots=True)
class Verify(PairRequest):
    """A request to count translation classes against each other."""

    classes: list[IntArray]  # target words, for each query word
    pairs: list[tuple[int, int]]  # the classes to set against each other
    surroundings: IntArray  # target words to count every class against
    # Count only the stored expressions that begin and end with the two words.
    contiguous: bool = False
    query: list[int] = field(default_factory=list)  # the query's own words, in the source language


@dataclass(frozen=True, slots=True)
class CooccurrenceMatrix:
    """A row for each word of the first class, a column for each of the second."""

    counts: IntArray
    shapes: IntArray


@dataclass(frozen=True, slots=True)
class Setness:
    """How set a phrase the query is in its own language, by its weakest pair of words."""

    count: int = 0
    association: float = 0.0


@dataclass(frozen=True, slots=True)
class PairCounts:
    """What the corpus says of the classes."""

    matrices: list[CooccurrenceMatrix]  # one for each pair of classes
    surroundings: list[IntArray]  # for each class, a row a surrounding word
    setness: Setness = Setness()


@dataclass(frozen=True, slots=True)
class Weigh(PairRequest):
    """A request to measure pairs of source words."""

    pairs: IntArray  # of source lemmas, a row each
    literal: IntArray  # for each row, some translations of each of the two


@dataclass(frozen=True, slots=True)
class Weighed:
    """The measures of source pairs, an item a pair."""

    counts: IntArray
    association: FloatArray  # pointwise mutual information, in nats
    literal_ratio: (
        FloatArray  # the rate of the literal translations over the rate of the source pair
    )


@dataclass(frozen=True, slots=True)
class Collocate(LanguageRequest):
    """A request for the collocations of a word or two."""

    text: str  # one word, or two
    min_frequency: int
    limit: int
    sort: str = "frequency"


@dataclass(frozen=True, slots=True)
class Collocation:
    """Words that occur together."""

    lemmas: list[str]  # in their usual order
    frequency: int
    pmi: float | None = None


@dataclass(frozen=True, slots=True)
class Collocations:
    """Pairs within the window, and contiguous expressions."""

    pairs: list[Collocation]
    expressions: list[Collocation]


class Bigrams(Protocol):
    """The bigram service's interface."""

    def verify(self, request: Verify) -> PairCounts:
        """Count class against class."""

    def weigh(self, request: Weigh) -> Weighed:
        """How fixed source pairs are, and how rare their literal translations."""

    def collocates(self, request: Collocate) -> Collocations:
        """The pairs and contiguous expressions that a word is in, or that two words make."""

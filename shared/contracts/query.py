"""A query as the dictionary service understands it, and the evidence that other services add on its
way."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from shared.contracts.base import Floats, Ids


class Channel(IntEnum):
    """A way from a query word q to a target word t. Tr is translation by the dictionaries, S the
    similar words."""

    DIRECT = 0  # p(t | q) by the dictionaries
    REVERSE = 1  # p(q | t)
    DICTIONARIES = 2  # how many of them agree
    PROMINENCE = 3  # how early t comes under q
    BACK_PROMINENCE = 4  # how early q comes under t
    GLOSS = 5  # t answers to q inside longer entries and example phrases
    ENTRY = 6  # t is in the translation of a multi-word entry that the query holds
    NEGATED_ANTONYM = 7  # t with a negation translates q, or t alone translates q with one
    COGNATE = 8
    SOURCE_FAMILY = 9  # Tr of q's derivational family
    TARGET_FAMILY = 10  # the families of Tr(q)
    ROUND_TRIP = 11  # Tr of the words that share a translation with q
    SIMILAR_SOURCE = 12  # Tr(S(q))
    SIMILAR_TARGET = 13  # S(Tr(q))
    CROSS_LINGUAL = 14  # near q in the space that the two languages share
    MEMORY = 15  # p(t | q) by the translation memory
    MEMORY_REVERSE = 16
    MEMORY_LINKS = 17  # expected number of links
    MEMORY_FAMILY = 18  # the memory's translations of q's family


@dataclass(frozen=True, slots=True)
class SparseVector:
    ids: Ids
    weights: Floats


@dataclass(frozen=True, slots=True)
class Evidence:
    """Candidates for one query word, a row a candidate and channel."""

    ids: Ids
    channels: NDArray[np.int8]
    weights: Floats
    via: Ids  # the word that the way leads through; for DIRECT, a bit for each dictionary


@dataclass(frozen=True, slots=True)
class Word:
    """A content word of the query."""

    text: str
    lemmas: list[str]
    readings: SparseVector  # source ids, as `lemmas`
    negated: bool
    joint: str  # what joins it to the word before: "", "preposition", "conjunction" or "other"
    # "active" or "passive" for a participle; "genitive" as in "lack of evidence"; "head" as in "oil
    # price".
    role: str = ""


@dataclass(frozen=True, slots=True)
class Verbatim:
    """A name or number that passes into the suggestion."""

    text: str
    before: int  # the query word that it stands before; past the last if it ends the query


@dataclass(frozen=True, slots=True)
class Equivalent:
    """A ready translation of some of the query's words, in which words do not answer one to one."""

    words: list[int]  # consecutive
    text: str
    ids: list[int]  # its content words
    share: float  # of those words' translations from the same origin
    origin: str  # "dictionary", "example" or "memory"
    via: str
    count: int = 0  # in the memory


@dataclass(slots=True)
class Candidate:
    """A ranked translation, not yet put into words."""

    ids: list[int]  # content words, in the order of the query words that they translate
    score: float
    direct: bool
    via: list[str]
    tags: list[str]
    negated: int = -1  # the word that needs a negation, if any
    text: str = ""  # a dictionary's or the memory's wording
    fixed: bool = False  # whether that wording is the only right one
    listed: bool = False  # whether it is a dictionary's, and so the best if the corpus has it
    frequency: int = 0  # where the bigram service has counted it
    verified: int = 0  # how often its two words occur with only function words between
    tentative: bool = False  # worth offering only if the corpus has it


NO_WORDS = SparseVector(np.zeros(0, np.int32), np.zeros(0, np.float32))
Rows = tuple[Channel, NDArray[np.integer], NDArray[np.floating], NDArray[np.integer] | int]


def evidence(*parts: Rows) -> Evidence:
    """Evidence from (channel, ids, weights, via) parts."""
    channels, ids, weights, vias = zip(
        *parts or [(Channel.DIRECT, NO_WORDS.ids, NO_WORDS.weights, 0)], strict=True
    )
    sizes = list(map(len, ids))
    via, start = np.zeros(sum(sizes), np.int32), 0
    for size, own in zip(sizes, vias, strict=True):
        if isinstance(own, np.ndarray) or own:
            via[start : start + size] = own
        start += size
    return Evidence(
        np.concatenate(ids, dtype=np.int32),
        np.frombuffer(bytes(channels), np.int8).repeat(sizes),
        np.concatenate(weights, dtype=np.float32),
        via,
    )


def joined(*parts: Evidence) -> Evidence:
    return Evidence(
        np.concatenate([part.ids for part in parts]),
        np.concatenate([part.channels for part in parts]),
        np.concatenate([part.weights for part in parts]),
        np.concatenate([part.via for part in parts]),
    )

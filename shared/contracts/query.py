"""A query as the dictionary service understands it, and what other services add on its way."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from shared.arrays import FloatArray, IntArray


class Channel(IntEnum):
    """A way from a query word q to a target word t.

    Tr is translation by the dictionaries, S the similar words.
    """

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
    """Lemma ids, each with a weight."""

    ids: IntArray
    weights: FloatArray

    @classmethod
    def from_weights(cls, weights: Mapping[int, float]) -> "SparseVector":
        return cls(np.array(list(weights), np.int32), np.array(list(weights.values()), np.float32))

    def first(self, count: int) -> "SparseVector":
        return SparseVector(self.ids[:count], self.weights[:count])

    def unweighted(self) -> "SparseVector":
        return SparseVector(self.ids, np.ones_like(self.weights))


NO_WORDS = SparseVector(np.zeros(0, np.int32), np.zeros(0, np.float32))


@dataclass(frozen=True, slots=True)
class ReachedWords:
    """Lemma ids, each with a weight and the word that its best path leads through."""

    ids: IntArray
    weights: FloatArray
    via: IntArray

    def first(self, count: int) -> "ReachedWords":
        return ReachedWords(self.ids[:count], self.weights[:count], self.via[:count])

    def vector(self) -> SparseVector:
        return SparseVector(self.ids, self.weights)


@dataclass(frozen=True, slots=True)
class Evidence:
    """Candidates for one query word, a row a candidate and channel."""

    ids: IntArray
    channels: IntArray
    weights: FloatArray
    via: IntArray  # the word that the path leads through; for DIRECT, a bit for each dictionary

    @classmethod
    def from_channels(cls, channels: Mapping[Channel, SparseVector | ReachedWords]) -> "Evidence":
        parts = list(channels.values())
        sizes = [len(part.ids) for part in parts]
        via = np.zeros(sum(sizes), np.int32)
        start = 0
        for part, size in zip(parts, sizes, strict=True):
            if isinstance(part, ReachedWords):
                via[start : start + size] = part.via
            start += size
        return cls(
            ids=np.concatenate([part.ids for part in parts], dtype=np.int32),
            channels=np.array(list(channels), np.int8).repeat(sizes),
            weights=np.concatenate([part.weights for part in parts], dtype=np.float32),
            via=via,
        )

    def joined(self, *others: "Evidence") -> "Evidence":
        parts = (self, *others)
        return Evidence(
            ids=np.concatenate([part.ids for part in parts]),
            channels=np.concatenate([part.channels for part in parts]),
            weights=np.concatenate([part.weights for part in parts]),
            via=np.concatenate([part.via for part in parts]),
        )

    def only(self, channel: Channel) -> "Evidence":
        kept = self.channels == channel
        return Evidence(self.ids[kept], self.channels[kept], self.weights[kept], self.via[kept])


NO_EVIDENCE = Evidence.from_channels({Channel.DIRECT: NO_WORDS})


@dataclass(frozen=True, slots=True)
class QueryWord:
    """A content word of the query."""

    text: str
    lemmas: list[str]
    readings: SparseVector  # source ids, as `lemmas`
    negated: bool
    joint: str  # what joins it to the word before: "", "preposition", "conjunction" or "other"
    # "active" or "passive" for a participle; "genitive" as in "lack of evidence"; "head" as in
    # "oil price".
    role: str = ""


@dataclass(frozen=True, slots=True)
class Seeds:
    """The words from which one query word's candidates are sought."""

    readings: SparseVector
    translations: SparseVector  # Tr(q), the likeliest first
    relatives: SparseVector = NO_WORDS  # q's derivational family, with how close each member is
    similar: SparseVector = NO_WORDS  # S(q)


@dataclass(frozen=True, slots=True)
class Verbatim:
    """A name or number that passes into the suggestion."""

    text: str
    before: int  # the query word that it stands before; past the last if it ends the query


@dataclass(frozen=True, slots=True)
class Stretch:
    """A run of the query's words, as a phrase table would list it."""

    words: list[int]
    lemmas: list[int]  # of all its words but articles and the like
    opens: bool  # whether it starts with a function word
    closes: bool
    text: str


@dataclass(frozen=True, slots=True)
class PhraseEquivalent:
    """A ready translation of some of the query's words, in which words do not answer one to one."""

    words: list[int]  # consecutive
    text: str
    ids: list[int]  # its content words
    share: float  # of those words' translations from the same origin
    origin: str  # "dictionary", "example", "memory", "engine", or "user" for the caller's own
    via: str
    count: int = 0  # the times in the memory, the dictionaries that give it, or an engine's rank
    # Whether its source has the query's very words, in their order; of an engine's, whether it has.
    exact: bool = False
    # Whether it takes in the function word before those words, and the one after them.
    opens: bool = False
    closes: bool = False
    reverse_share: float = 0.0  # of its uses in the memory, those that translate these words
    linked_share: float = 0.0  # of the content words on both sides, those that are aligned
    # Whether its source is the whole query, down to the numerals and function words.
    complete: bool = False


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

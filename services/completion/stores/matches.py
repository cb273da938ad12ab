"""The memory's fuzzy matches for a sentence, and what they say after the words typed so far."""

from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Indel

from services.completion.stores.files import ModelFiles
from services.completion.stores.ngrams import BOUNDARY
from services.completion.stores.rows import HashedRows, Hashes, row_keys
from services.completion.stores.tables import LexiconTable, SourceHashes, sentence_hashes, with_next
from shared.arrays import FloatArray, IntArray, ranges, run_starts
from shared.matching.retrieval import shortlist

# Units compared word by word, and units kept: more finds better matches, and slows the first key of
# a sentence.
COMPARED = 40
KEPT = 10
# How strongly a closer match outvotes a looser one.
SHARPNESS = 8.0
_WHOLE_PREFIX = 1000  # longer than any run of words


class MatchRule(NamedTuple):
    """When a word of a match's translation gets a vote."""

    name: str
    run: int  # how many words before it must be the last ones typed
    needs_support: bool = False  # it must not translate a word that this sentence lacks


MATCH_RULES = (
    MatchRule("anywhere", 0),
    MatchRule("after_one", 1),
    MatchRule("after_two", 2),
    MatchRule("after_three", 3),
    MatchRule("whole", _WHOLE_PREFIX),
    MatchRule("supported_anywhere", 0, needs_support=True),
    MatchRule("supported_after_one", 1, needs_support=True),
)
_RUNS = np.array([[rule.run] for rule in MATCH_RULES])
_NEEDS_SUPPORT = np.array([[rule.needs_support] for rule in MATCH_RULES])


def write_units(
    files: ModelFiles, source: SourceHashes, offsets: IntArray, target: IntArray, linked: IntArray
) -> None:
    """`linked` is the source token that each target token translates, or -1."""
    origins = np.where(linked >= 0, source.lemmas[linked], 0)
    target_offsets = np.append(0, np.flatnonzero(target == BOUNDARY) + 1)
    files.put_array("memory.source", source.forms.astype(np.uint32))
    files.put_array("memory.target", target.astype(np.int32))
    files.put_array("memory.origins", origins.astype(np.uint32))
    files.put_array("memory.offsets", np.stack([offsets, target_offsets]))


class ClosestUnits(NamedTuple):
    """The closest first, and the latest first among equals."""

    units: IntArray
    similarity: FloatArray


class StoredUnits:
    """A memory's units end to end: hashes of source words, and ids of target forms."""

    def __init__(self, files: ModelFiles, lexicon: HashedRows) -> None:
        self.source: IntArray = files.array("memory.source")
        self.target: IntArray = files.array("memory.target")
        # For each target word, the hash of the lemma that it translates, or 0.
        self.origins: IntArray = files.array("memory.origins")
        offsets = files.array("memory.offsets")
        self.source_offsets: IntArray = offsets[0]
        self.target_offsets: IntArray = offsets[1]
        self.translations = files.strings("memory.translations")
        self._lexicon = lexicon

    def closest(self, sentence: SourceHashes) -> ClosestUnits:
        units = self._shortlist(sentence)
        words = sentence.forms.astype(np.uint32).tolist()
        similarity = np.array(
            [Indel.normalized_similarity(words, self._words(unit)) for unit in units.tolist()]
        )
        order = np.argsort(similarity, stable=True)[::-1][:KEPT]
        return ClosestUnits(units[order], similarity[order])

    def _shortlist(self, sentence: SourceHashes) -> IntArray:
        length = len(sentence.forms)
        whole = sentence_hashes(sentence.forms, np.array([0, length]))
        identical = self._lexicon.fetch(row_keys(LexiconTable.POSTINGS, whole)).words
        terms = np.unique(np.concatenate([sentence.lemmas, with_next(sentence.lemmas)]))
        postings = self._lexicon.fetch(row_keys(LexiconTable.POSTINGS, terms))
        # Every entry of a term has its rarity, and all the terms together stand for the sentence.
        all_terms = postings.values[run_starts(postings.rows)].sum()
        weights = postings.values * length / all_terms
        units = shortlist(postings.words, weights, self._lengths, length, COMPARED)
        return np.union1d(units, identical[-KEPT:])

    def _lengths(self, units: IntArray) -> IntArray:
        return np.asarray(self.source_offsets[units + 1] - self.source_offsets[units])

    def _words(self, unit: int) -> list[int]:
        start, end = self.source_offsets[unit : unit + 2]
        words: list[int] = self.source[start:end].tolist()
        return words


class MatchVotes:
    """The translations of the closest units, end to end.

    Each of their words has a *run*: how many of the words before it have just been typed.
    """

    def __init__(self, memory: StoredUnits | None, sentence: SourceHashes) -> None:
        self.words: IntArray = np.zeros(0, np.int32)
        self.similarity = 0.0  # of the closest unit
        self.exact = ""  # the latest translation of this very sentence
        self._weights: FloatArray = np.zeros((len(MATCH_RULES), 0), np.float32)
        if memory is not None:
            self._gather(memory, memory.closest(sentence), sentence.lemmas)
        self.first_runs: IntArray = np.where(np.roll(self.words, 1) == BOUNDARY, _WHOLE_PREFIX, 0)

    def advance(self, runs: IntArray, word: int) -> IntArray:
        """The runs after one more word is typed."""
        following = np.zeros_like(runs)
        following[1:] = (runs[:-1] + 1) * (self.words[:-1] == word)
        return following

    def votes(self, runs: IntArray) -> FloatArray:
        """A row for each of MATCH_RULES, and a column for each of `words`."""
        return np.asarray((runs >= _RUNS) * self._weights)

    def _gather(self, memory: StoredUnits, closest: ClosestUnits, lemmas: Hashes) -> None:
        if not len(closest.units):
            return
        starts = memory.target_offsets[closest.units]
        lengths = memory.target_offsets[closest.units + 1] - starts
        places = ranges(starts, lengths)
        self.words = memory.target[places]
        self.similarity = float(closest.similarity[0])
        odds = np.exp(SHARPNESS * (closest.similarity - self.similarity))
        weights = np.repeat(odds / odds.sum(), lengths).astype(np.float32)
        present = np.append(lemmas, np.uint64(0)).astype(np.uint32)
        supported = (memory.origins[places][:, None] == present).any(axis=1)
        self._weights = (supported | ~_NEEDS_SUPPORT) * weights
        if self.similarity == 1:
            self.exact = memory.translations[closest.units[0]]

"""Closed compounds are aligned by their parts, which the memory has seen far more often than the
whole."""

import math
from dataclasses import dataclass

import numpy as np

from services.terminology.learning.side import BitextSide
from shared.alignment.sentences import Sentences
from shared.arrays import IntArray, ranges, starts_of
from shared.compounds import CompoundSplitter

# Shorter parts are mostly prefixes, suffixes and accidents.
SHORTEST_PART = 4
# A word this frequent is aligned whole: the memory knows it well enough.
KNOWN_WHOLE = 25
# Longer tokens are addresses and noise.
LONGEST_COMPOUND = 50
# The count of a part that is new to the memory, or a compound in its turn: more splits more.
UNSEEN_COUNT = 0.1


@dataclass(frozen=True)
class SplitText:
    """A side's lemmas, with each rare compound replaced by its parts."""

    sentences: Sentences
    words: list[str]
    tokens: IntArray  # by part: the token that it is of
    counts: IntArray  # by token: its number of parts


def split_compounds(side: BitextSide) -> SplitText:
    frequencies = np.bincount(side.lemmas.ids[side.is_content], minlength=side.lemmas.size)
    lemma_counts = dict(zip(side.lemma_strings, frequencies.tolist(), strict=True))
    splitter = _LemmaSplitter(lemma_counts, side.rules.compound_links)
    parts, words = Sentences.intern(map(splitter.split, side.lemma_strings))
    counts = parts.lengths[side.lemmas.ids]
    ids = parts.ids[ranges(parts.offsets[side.lemmas.ids], counts)]
    sentences = Sentences(ids, starts_of(counts)[side.offsets], parts.size)
    return SplitText(sentences, words, np.repeat(np.arange(len(side)), counts), counts)


class _LemmaSplitter:
    """Halves a word while the geometric mean of the halves' counts is above its own count."""

    def __init__(self, counts: dict[str, int], links: tuple[str, ...]) -> None:
        self._counts = counts
        self._splitter = CompoundSplitter(self._log_count, links, SHORTEST_PART, most_parts=2)

    def split(self, word: str) -> list[str]:
        is_word = word[0].isalnum() and len(word) <= LONGEST_COMPOUND
        if not is_word or self._counts[word] >= KNOWN_WHOLE:
            return [word]
        return [part for member in word.split("-") if member for part in self._parts(member)]

    def _parts(self, word: str) -> list[str]:
        count = self._counts.get(word, 0)
        halves = self._splitter.split(word) if count < KNOWN_WHOLE else None
        # Rounded, since a sum of logarithms must not win a tie by its last digit.
        if halves is None or round(math.exp(halves.score / 2), 6) <= max(count, 1):
            return [word]
        return [part for half in halves.parts for part in self._parts(half)]

    def _log_count(self, part: str) -> float | None:
        """None for a function word."""
        count = self._counts.get(part, UNSEEN_COUNT)
        return math.log(count) if count else None

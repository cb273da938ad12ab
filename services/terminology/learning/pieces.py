"""Closed compounds are aligned by their parts, which the memory has seen far more often than the
whole.

The split with the highest geometric mean of its parts' counts wins, as in Koehn and Knight (2003).
"""

import math
from dataclasses import dataclass

import numpy as np

from services.terminology.learning.side import Side
from shared.alignment.sentences import Sentences
from shared.arrays import Array, ranges, starts_of

# Shorter parts are mostly prefixes, suffixes and accidents.
SHORTEST_PART = 4
# A word this frequent is aligned whole: the memory knows it well enough.
KNOWN_WHOLE = 25
LONGEST_COMPOUND = 50


@dataclass(frozen=True)
class Pieces:
    sentences: Sentences
    words: list[str]
    tokens: Array  # the token that each piece is of
    counts: Array  # by token: its number of pieces


def pieces(side: Side) -> Pieces:
    content = np.bincount(side.lemmas.ids[side.is_content], minlength=side.lemmas.size)
    splitter = _Splitter(
        dict(zip(side.lemma_strings, content.tolist(), strict=True)), side.rules.compound_links
    )
    parts, words = Sentences.intern(map(splitter.split, side.lemma_strings))
    counts = parts.lengths[side.lemmas.ids]
    ids = parts.ids[ranges(parts.offsets[side.lemmas.ids], counts)]
    sentences = Sentences(ids, starts_of(counts)[side.offsets], parts.size)
    return Pieces(sentences, words, np.repeat(np.arange(len(side)), counts), counts)


class _Splitter:
    def __init__(self, counts: dict[str, int], joints: tuple[str, ...]) -> None:
        self._counts, self._joints = counts, joints

    def split(self, word: str) -> list[str]:
        if (
            self._counts[word] >= KNOWN_WHOLE
            or not word[0].isalnum()
            or len(word) > LONGEST_COMPOUND
        ):
            return [word]
        return [part for member in word.split("-") if member for part in self._parts(member)]

    def _parts(self, word: str) -> list[str]:
        best, parts = float(self._counts.get(word, 0)), [word]
        for cut in (
            range(SHORTEST_PART, len(word) - SHORTEST_PART + 1)
            if self._joints and best < KNOWN_WHOLE
            else ()
        ):
            front, head = word[:cut], word[cut:]
            for first in (front.removesuffix(joint) for joint in self._joints):
                # One part may be new to the memory, or a compound in its turn.
                score = math.sqrt(self._counts.get(first, 0.1) * self._counts.get(head, 0.1))
                if len(first) >= SHORTEST_PART and score > max(best, 1):
                    best, parts = score, [first, head]
        return (
            parts if len(parts) == 1 else [piece for part in parts for piece in self._parts(part)]
        )

"""Words that look alike across languages: names, numbers, loans and cognates."""

from collections.abc import Sequence

import numpy as np
from rapidfuzz.distance import LCSseq
from rapidfuzz.process import cpdist

from shared.arrays import FloatArray, IntArray
from shared.text.transliteration import rough_spelling

# Lower finds more cognates, and more words that are alike by chance.
LEAST_LIKENESS = 0.55
# Shorter words are alike by chance, unless they are the same.
SHORTEST_COGNATE = 4
_LETTER_BITS = 32


def likeness(
    source_words: Sequence[str], target_words: Sequence[str], sources: IntArray, targets: IntArray
) -> FloatArray:
    """For each pair of ids, from 0 (nothing alike) to 1 (spelt the same)."""
    source = _RoughSpellings(source_words)
    target = _RoughSpellings(target_words)
    alike: FloatArray = (source.hashes[sources] == target.hashes[targets]).astype(np.float32)
    # Most pairs share too few letters to be worth comparing.
    source_letters = source.letters[sources]
    target_letters = target.letters[targets]
    in_both = np.bitwise_count(source_letters & target_letters)
    in_either = np.bitwise_count(source_letters | target_letters)
    close = np.flatnonzero(2 * in_both >= np.maximum(in_either, SHORTEST_COGNATE))
    if len(close):
        scores = cpdist(
            source.spellings[sources[close]],
            target.spellings[targets[close]],
            scorer=LCSseq.normalized_similarity,
            score_cutoff=LEAST_LIKENESS,
            dtype=np.float32,
        )
        alike[close] = np.maximum(0, scores - LEAST_LIKENESS) / (1 - LEAST_LIKENESS)
    return alike


class _RoughSpellings:
    def __init__(self, words: Sequence[str]) -> None:
        spellings = [rough_spelling(word) for word in words]
        self.spellings = np.array(spellings, object)
        self.hashes = np.array([hash(word) for word in spellings], np.int64)
        self.letters = np.array([_letters(word) for word in spellings], np.uint32)


def _letters(word: str) -> int:
    """A bit for each letter; none for a word that must match exactly."""
    if len(word) < SHORTEST_COGNATE or not word[0].isalpha():
        return 0
    return sum({1 << ord(letter) % _LETTER_BITS for letter in word})

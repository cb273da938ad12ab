"""Words that look alike across languages: names, numbers, loans and cognates."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np
from rapidfuzz.distance import LCSseq
from rapidfuzz.process import cpdist

from shared.arrays import Array

# Lower finds more cognates, and more words that are alike by chance.
LEAST_LIKENESS = 0.55
# Shorter words are alike by chance, unless they are the same.
SHORTEST_COGNATE = 4

_LETTERS = "абвгдезиклмнопрстуфыэіїєґјαβγδεζηικλμνξοπρσςτυφωcqywjz"
_LATIN = "abvgdesiklmnoprstufieiiegiavgdesiiklmnxoprsstifokkivis"
_ROMANISED = str.maketrans(
    dict(zip(_LETTERS, _LATIN, strict=True))
    | {
        "ж": "sh",
        "х": "h",
        "ц": "k",
        "ч": "kh",
        "ш": "sh",
        "щ": "sh",
        "ю": "iu",
        "я": "ia",
        "θ": "t",
        "χ": "h",
    }
    | {"ß": "s", "x": "ks", "ъ": "", "ь": ""}
)
_SILENT = re.compile(r"[\u0300-\u036f]|(?<=t)h|([^\W\d])(?=\1)|(?<=\d)[.,](?=\d)")


def skeleton(word: str) -> str:
    """A folded word in rough Latin letters, without the differences that are only conventions of
    spelling."""
    return _SILENT.sub(
        "", unicodedata.normalize("NFD", word).replace("ph", "f").translate(_ROMANISED)
    )


def likeness(
    source_words: Sequence[str], target_words: Sequence[str], sources: Array, targets: Array
) -> Array:
    """For each pair of ids, from 0 (nothing alike) to 1 (spelt the same)."""
    left, right = _Spellings(source_words), _Spellings(target_words)
    found: Array = (left.hashes[sources] == right.hashes[targets]).astype(np.float32)
    # Most pairs share too few letters to be worth comparing.
    first, second = left.letters[sources], right.letters[targets]
    close = np.flatnonzero(
        2 * np.bitwise_count(first & second) > np.maximum(np.bitwise_count(first | second), 4) - 1
    )
    if len(close):
        one, other = left.skeletons[sources[close]], right.skeletons[targets[close]]
        scores = cpdist(
            one,
            other,
            scorer=LCSseq.normalized_similarity,
            score_cutoff=LEAST_LIKENESS,
            dtype=np.float32,
        )
        found[close] = np.maximum(0, scores - LEAST_LIKENESS) / (1 - LEAST_LIKENESS)
    return found


class _Spellings:
    def __init__(self, words: Sequence[str]) -> None:
        skeletons = [skeleton(word) for word in words]
        self.skeletons = np.array(skeletons, object)
        self.hashes = np.array([hash(word) for word in skeletons], np.int64)
        self.letters = np.array([_letters(word) for word in skeletons], np.uint32)


def _letters(word: str) -> int:
    """A bit for each letter; none for a word that must match exactly."""
    if len(word) < SHORTEST_COGNATE or not word[0].isalpha():
        return 0
    return sum({1 << ord(letter) % 32 for letter in word})

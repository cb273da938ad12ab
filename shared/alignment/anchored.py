"""Sentence alignment by length and by shared words, which holds its place where a passage was left
untranslated.

A first pass is anchored by names, numbers and cognates. The second adds the word pairs that the
first one teaches.
"""

import re
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from scipy.sparse import csr_array

from shared.alignment.gale_church import Bead, Shape, by_length, cheapest_path
from shared.alignment.sentences import Sentences
from shared.alignment.spelling import skeleton
from shared.arrays import Array
from shared.text import fold

# Letters that stand for a word, so that its inflections and cognates meet.
STEM_LETTERS = 5
# What a nat of shared words is worth against a nat of length: more trusts the words.
WORD_WEIGHT = 0.5
# The cost of a sentence without a translation, whatever its length. By length alone, a long one is
# never skipped.
SKIP_COST = 4.0
# A learned pair must meet this often, and reach this Dice coefficient.
LEAST_MEETINGS = 3
LEAST_DICE = 0.4
_WORD = re.compile(r"\d+|[^\W\d_]{2,}")


def align(source: Sequence[str], target: Sequence[str]) -> list[Bead]:
    both, _ = Sentences.intern(_stems(text) for text in (*source, *target))
    incidence = both.incidence().astype(np.float32)
    ones, others = incidence[: len(source)], incidence[len(source) :]
    beads = _align(source, target, ones, others)
    return _align(source, target, (ones + ones @ _learn(beads, ones, others)).sign(), others)


def _stems(text: str) -> list[str]:
    return [
        word if word.isdigit() else skeleton(word)[:STEM_LETTERS]
        for word in _WORD.findall(fold(text))
    ]


def _learn(beads: list[Bead], ones: csr_array, others: csr_array) -> csr_array:
    simple = np.array(
        [
            (bead.source[0], bead.target[0])
            for bead in beads
            if len(bead.source) == len(bead.target) == 1
        ],
        int,
    )
    ones, others = ones[simple.reshape(-1, 2)[:, 0]], others[simple.reshape(-1, 2)[:, 1]]
    met = (ones.T @ others).tocoo()
    dice = 2 * met.data / (ones.sum(axis=0)[met.row] + others.sum(axis=0)[met.col])
    kept = (met.data >= LEAST_MEETINGS) & (dice >= LEAST_DICE)
    return csr_array((np.ones(kept.sum(), np.float32), (met.row[kept], met.col[kept])), met.shape)


def _align(
    source: Sequence[str], target: Sequence[str], ones: csr_array, others: csr_array
) -> list[Bead]:
    length = by_length(source, target)
    shares = others.sum(axis=0) / max(len(target), 1)
    surprise = -np.log(np.maximum(np.maximum(shares, ones.sum(axis=0) / max(len(source), 1)), 1e-9))
    by_word = others.T.tocsr()
    # Sentences are numbered from 1 here, after two that share nothing, for beads that would start
    # before the first.
    sizes = np.concatenate([[0, 0], others.sum(axis=1)]) / max(
        others.sum() / max(len(target), 1), 1
    )

    @lru_cache(4)
    def shared(row: int, up: int) -> tuple[Array, Array]:
        """The surprise of the words that these source sentences share with each target sentence,
        and with each two."""
        words = np.unique(ones.indices[ones.indptr[row - up] : ones.indptr[row]])
        hits = by_word[words]
        word_of, sentence = np.repeat(words, np.diff(hits.indptr)), hits.indices
        single = (
            np.bincount(sentence + 2, surprise[word_of], len(sizes))
            - sizes * (surprise * shares)[words].sum()
        )
        twice = np.flatnonzero((np.diff(sentence) == 1) & (np.diff(word_of) == 0))
        repeated = np.bincount(sentence[twice] + 3, surprise[word_of[twice]], len(sizes))
        return single[1:], single[1:] + single[:-1] - repeated[1:]

    def cost(shape: Shape, row: int, columns: Array) -> Array:
        if not all(shape):
            return np.full(len(columns), SKIP_COST)
        return np.asarray(
            length(shape, row, columns) - WORD_WEIGHT * shared(row, shape[0])[shape[1] - 1][columns]
        )

    return cheapest_path(len(source), len(target), cost)

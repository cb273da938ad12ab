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
from shared.arrays import FloatArray, IntArray
from shared.text import fold
from shared.text.transliteration import rough_spelling

# Letters that stand for a word, so that its inflections and cognates meet.
STEM_LETTERS = 5
# What a nat of shared words is worth against a nat of length: more trusts the words.
WORD_WEIGHT = 0.5
# The cost of a sentence without a translation, whatever its length. By length alone, a long one is
# never skipped.
SKIP_COST = 4.0
# A learned pair must meet this often, and reach this Dice coefficient: lower learns more anchors,
# and more false ones.
LEAST_MEETINGS = 3
LEAST_DICE = 0.4

_WORD = re.compile(r"\d+|[^\W\d_]{2,}")
# Target sentences are numbered after two that share nothing, for beads that would start before the
# first.
_PADDING = 2
_TINY = 1e-9


def align(source: Sequence[str], target: Sequence[str]) -> list[Bead]:
    both, _ = Sentences.intern(_stems(text) for text in (*source, *target))
    incidence = both.incidence().astype(np.float32)
    source_stems = incidence[: len(source)]
    target_stems = incidence[len(source) :]
    beads = _align(source, target, source_stems, target_stems)
    translated = source_stems @ _learn_pairs(beads, source_stems, target_stems)
    return _align(source, target, (source_stems + translated).sign(), target_stems)


def _stems(text: str) -> list[str]:
    return [
        word if word.isdigit() else rough_spelling(word)[:STEM_LETTERS]
        for word in _WORD.findall(fold(text))
    ]


def _learn_pairs(beads: list[Bead], source_stems: csr_array, target_stems: csr_array) -> csr_array:
    """Source stems by target stems: 1 for those that keep meeting in one-to-one beads."""
    simple = [bead for bead in beads if len(bead.source) == len(bead.target) == 1]
    sources = source_stems[np.array([bead.source[0] for bead in simple], int)]
    targets = target_stems[np.array([bead.target[0] for bead in simple], int)]
    met = (sources.T @ targets).tocoo()
    dice = 2 * met.data / (sources.sum(axis=0)[met.row] + targets.sum(axis=0)[met.col])
    kept = (met.data >= LEAST_MEETINGS) & (dice >= LEAST_DICE)
    return csr_array((np.ones(kept.sum(), np.float32), (met.row[kept], met.col[kept])), met.shape)


def _align(
    source: Sequence[str], target: Sequence[str], source_stems: csr_array, target_stems: csr_array
) -> list[Bead]:
    length_cost = by_length(source, target)
    source_shares = source_stems.sum(axis=0) / max(len(source), 1)
    target_shares = target_stems.sum(axis=0) / max(len(target), 1)
    surprise = -np.log(np.maximum(np.maximum(target_shares, source_shares), _TINY))
    sentences_by_stem = target_stems.T.tocsr()
    mean_size = max(target_stems.sum() / max(len(target), 1), 1)
    sizes = np.concatenate([np.zeros(_PADDING), target_stems.sum(axis=1)]) / mean_size

    @lru_cache(4)
    def shared_surprise(row: int, sentences: int) -> dict[int, FloatArray]:
        """Of the stems that the source sentences before `row` share with each target sentence,
        and with each two."""
        bounds = source_stems.indptr
        stems = np.unique(source_stems.indices[bounds[row - sentences] : bounds[row]])
        hits = sentences_by_stem[stems]
        hit_stems = np.repeat(stems, np.diff(hits.indptr))
        columns = hits.indices + _PADDING
        by_chance = sizes * (surprise * target_shares)[stems].sum()
        single = np.bincount(columns, surprise[hit_stems], len(sizes)) - by_chance
        twice = np.flatnonzero((np.diff(columns) == 1) & (np.diff(hit_stems) == 0))
        repeated = np.bincount(columns[twice] + 1, surprise[hit_stems[twice]], len(sizes))
        return {1: single[1:], 2: single[1:] + single[:-1] - repeated[1:]}

    def cost(shape: Shape, row: int, columns: IntArray) -> FloatArray:
        if not shape.source or not shape.target:
            return np.full(len(columns), SKIP_COST)
        shared = shared_surprise(row, shape.source)[shape.target][columns]
        return np.asarray(length_cost(shape, row, columns) - WORD_WEIGHT * shared)

    return cheapest_path(len(source), len(target), cost)

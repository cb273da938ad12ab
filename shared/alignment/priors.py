"""What the aligner believes of a word pair before, and beside, the pair's own links."""

from collections.abc import Sequence

import numpy as np

from shared.alignment.grid import Grid
from shared.alignment.sentences import Sentences
from shared.alignment.spelling import likeness
from shared.arrays import Array

# Pseudocounts. Every pair gets the first, so that two words met once can still link by their
# positions.
ANY_PAIR = 0.001
SAME_SPELLING = 1.0
SAME_STEMS = 0.5
# A small vocabulary shares this much out instead: counts tell little there, and positions must do
# more.
SPREAD = 4.0
# Taken off every co-occurrence count at the start, so that one meeting proves little.
CHANCE_MEETING = 0.8
# Letters that stand for a word's stem: fewer pools more forms and derivations, and more strangers.
STEM_LETTERS = 4


class Priors:
    def __init__(
        self, grid: Grid, source_words: Sequence[str], target_words: Sequence[str]
    ) -> None:
        self.grid = grid
        pairs = grid.pairs
        alike = likeness(source_words, target_words, pairs.sources, pairs.targets)
        self._fixed = max(ANY_PAIR, SPREAD / min(pairs.shape)) + SAME_SPELLING * alike**2
        source, target = (
            Sentences.intern([(w[:STEM_LETTERS] for w in ws)])[0]
            for ws in (source_words, target_words)
        )
        keys = source.ids[pairs.sources].astype(np.int64) * target.size + target.ids[pairs.targets]
        _, families, sizes = np.unique(keys, return_inverse=True, return_counts=True)
        self._related = np.flatnonzero(sizes[families] > 1)
        self._families = families[self._related]
        source_counts = np.bincount(source.ids, grid.source.frequencies())[
            source.ids[pairs.sources[self._related]]
        ]
        target_counts = np.bincount(target.ids, grid.target.frequencies())[
            target.ids[pairs.targets[self._related]]
        ]
        self._family_counts = np.sqrt(source_counts * target_counts)

    def first_guess(self) -> Array:
        """Link counts from co-occurrence alone, which saves the slow first rounds of EM."""
        pairs, sentences = self.grid.pairs, len(self.grid.source)
        source = self.grid.source.incidence().sum(axis=0).astype(np.float32)[pairs.sources]
        target = self.grid.target.incidence().sum(axis=0).astype(np.float32)[pairs.targets]
        excess = np.maximum(
            pairs.together - CHANCE_MEETING - source * target / (sentences + 1), 0
        ).astype(np.float32)
        return np.asarray(excess * excess / np.maximum(source, target))

    def pseudocounts(self, counts: Array) -> Array:
        own = counts[self._related]
        others = np.bincount(self._families, own)[self._families] - own
        found: Array = self._fixed.copy()
        found[self._related] += SAME_STEMS * np.maximum(others, 0) / self._family_counts
        return found

"""What the aligner believes of a word pair before, and beside, the pair's own links."""

from collections.abc import Sequence

import numpy as np

from shared.alignment.grid import Grid
from shared.alignment.sentences import Sentences
from shared.alignment.spelling import likeness
from shared.arrays import FloatArray

# The pseudocount of every pair, so that two words met once can still link by their positions.
ANY_PAIR = 0.001
# That of words spelt alike, and of words whose relatives link: more trusts these over the counts.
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
    """Pseudocounts by pair, from spelling and from the links of words with the same stems."""

    def __init__(
        self, grid: Grid, source_words: Sequence[str], target_words: Sequence[str]
    ) -> None:
        self.grid = grid
        pairs = grid.pairs
        alike = likeness(source_words, target_words, pairs.sources, pairs.targets)
        self._fixed = max(ANY_PAIR, SPREAD / min(pairs.shape)) + SAME_SPELLING * alike**2
        source, _ = Sentences.intern([(word[:STEM_LETTERS] for word in source_words)])
        target, _ = Sentences.intern([(word[:STEM_LETTERS] for word in target_words)])
        source_stems = source.ids[pairs.sources]
        target_stems = target.ids[pairs.targets]
        keys = source_stems.astype(np.int64) * target.size + target_stems
        _, families, sizes = np.unique(keys, return_inverse=True, return_counts=True)
        self._related = np.flatnonzero(sizes[families] > 1)
        self._families = families[self._related]
        source_counts = np.bincount(source.ids, grid.source.frequencies())[source_stems]
        target_counts = np.bincount(target.ids, grid.target.frequencies())[target_stems]
        self._family_counts = np.sqrt(source_counts[self._related] * target_counts[self._related])

    def first_guess(self) -> FloatArray:
        """Link counts from co-occurrence alone, which saves the slow first rounds of EM."""
        pairs = self.grid.pairs
        source = self.grid.source.incidence().sum(axis=0).astype(np.float32)[pairs.sources]
        target = self.grid.target.incidence().sum(axis=0).astype(np.float32)[pairs.targets]
        expected = source * target / (len(self.grid.source) + 1)
        excess = np.maximum(pairs.together - CHANCE_MEETING - expected, 0).astype(np.float32)
        return np.asarray(excess * excess / np.maximum(source, target))

    def pseudocounts(self, counts: FloatArray) -> FloatArray:
        own = counts[self._related]
        others = np.bincount(self._families, own)[self._families] - own
        pseudocounts: FloatArray = self._fixed.copy()
        pseudocounts[self._related] += SAME_STEMS * np.maximum(others, 0) / self._family_counts
        return pseudocounts

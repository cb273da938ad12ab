"""IBM models 1 and 2: Brown, Della Pietra, Della Pietra and Mercer (1993), "The mathematics of
statistical machine translation". As in TransType, positions do not depend on the target's length,
which is unknown while it is typed.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from shared.alignment.grid import Block, Grid
from shared.alignment.sentences import Sentences
from shared.arrays import FloatArray, IntArray

# Longer sentences are not trained on: the table of positions grows with the cube of this.
LONGEST = 100
# How sharply the prior on positions favours the diagonal, and what it leaves to the empty word.
DIAGONAL_TENSION = 4.0
EMPTY_SHARE = 0.08
# The prior counts as this many observations: more steadies rare lengths, and blurs common ones.
PRIOR_WEIGHT = 20.0
_TINY = np.float32(1e-20)


@dataclass(frozen=True)
class IbmModel:
    """The translation table and the table of positions."""

    table: csr_array  # source × target: t(target | source)
    empty: FloatArray  # t(target | the empty word)
    # Each source id's expected links, so that `table * counts[:, None]` is expected link counts.
    counts: FloatArray
    # a(i | j, source length) as positions[length, j, i]: j counts from 0; i = 0 is the empty word,
    # then the source.
    positions: FloatArray


def diagonal(length: int, position: int, ratio: float) -> FloatArray:
    """The prior for `positions[length, position]`, for a target that is `ratio` times as long as
    its source."""
    return np.asarray(_diagonals(length, np.array([position]), ratio)[0])


def _diagonals(length: int, positions: IntArray, ratio: float) -> FloatArray:
    expected = np.minimum((positions[:, None] + 0.5) / ratio, length)
    closeness = np.exp(-DIAGONAL_TENSION * np.abs(np.arange(length) + 0.5 - expected) / length)
    priors = np.full((len(positions), length + 1), EMPTY_SHARE)
    priors[:, 1:] = (1 - EMPTY_SHARE) * closeness / closeness.sum(axis=1, keepdims=True)
    return priors


def train(
    source: Sentences, target: Sentences, model1: int = 4, model2: int = 4, floor: float = 1e-4
) -> IbmModel:
    """Run `model1` rounds of EM with even positions, then `model2` that learn them. Entries under
    `floor` go."""
    trainer = _IbmTrainer(Grid(source, target, LONGEST))
    for _ in range(model1):
        trainer.round(learn_positions=False)
    if model2:
        trainer.positions = trainer.prior
    for _ in range(model2):
        trainer.round(learn_positions=True)
    pairs = trainer.grid.pairs
    table = trainer.table[:-1]
    kept = table >= floor
    matrix = csr_array((table[kept], (pairs.sources[kept], pairs.targets[kept])), pairs.shape)
    return IbmModel(matrix, trainer.empty[:-1], trainer.counts, trainer.positions)


class _IbmTrainer:
    """Tables end with a zero, for padding."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.table = np.append(np.ones(len(grid.pairs), np.float32), np.float32(0))
        self.empty = np.append(np.ones(grid.target.size, np.float32), np.float32(0))
        self.counts = np.zeros(grid.source.size, np.float32)
        self.positions = np.zeros((LONGEST + 1, LONGEST, LONGEST + 1), np.float32)
        self.prior = self.positions.copy()
        ratio = (len(grid.target.ids) + 1) / (len(grid.source.ids) + 1)
        for length in range(1, LONGEST + 1):
            self.positions[length, :, : length + 1] = 1 / (length + 1)
            self.prior[length, :, : length + 1] = _diagonals(length, np.arange(LONGEST), ratio)

    def round(self, learn_positions: bool) -> None:
        links = np.zeros(len(self.table))
        unlinked = np.zeros(len(self.empty))
        places = PRIOR_WEIGHT * self.prior
        for block in self.grid.blocks:
            cells = block.cells.astype(np.intp)  # once, or numpy would for each use
            shares = self._shares(block, cells)
            np.add.at(unlinked, block.target.ids.ravel(), shares[0].ravel().astype(float))
            np.add.at(links, cells.ravel(), shares[1:].ravel().astype(float))
            if not learn_positions:
                continue
            for length in np.unique(block.source.lengths):
                seen = shares @ (block.source.lengths == length).astype(np.float32)
                places[length, : seen.shape[1], : len(seen)] += seen.T
        sources = self.grid.pairs.sources
        self.counts = np.bincount(sources, links[:-1], self.grid.source.size).astype(np.float32)
        self.table[:-1] = links[:-1] / (self.counts[sources] + _TINY)
        self.empty = (unlinked / (unlinked.sum() + _TINY)).astype(np.float32)
        if learn_positions:
            self.positions = places / (places.sum(axis=2, keepdims=True) + _TINY)

    def _shares(self, block: Block, cells: IntArray) -> FloatArray:
        """How each target token divides between the empty word and the source tokens."""
        shares = np.empty((len(cells) + 1, *cells.shape[1:]), np.float32)
        self.empty.take(block.target.ids, out=shares[0], mode="clip")
        self.table.take(cells, out=shares[1:], mode="clip")
        shares *= self.positions[block.source.lengths, : shares.shape[1], : len(shares)].T
        shares /= shares.sum(axis=0) + _TINY
        return shares

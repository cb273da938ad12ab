"""The default aligner: an HMM in each direction, trained to agree (Liang, Taskar and Klein 2006).

Two things keep rare words from collecting their neighbours, which is what spoils a lexicon. A token
is judged on the counts of all other tokens, never on its own; and where those are few, on its
spelling and on words of the same stem.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from threadpoolctl import threadpool_limits

from shared.alignment.chain import Jumps, posteriors
from shared.alignment.grid import Block, Grid
from shared.alignment.priors import Priors
from shared.alignment.sentences import Sentences
from shared.arrays import Array

# Longer sentences get no links: the work grows with the cube of the length.
LONGEST = 400
# Rounds with a fixed preference for the diagonal, then with learned jumps. More add little but
# time.
WARM_ROUNDS = 1
ROUNDS = 4
# With this many tokens, the counts settle a round sooner.
LARGE_TEXT = 1_000_000
# How sharply the first rounds favour the diagonal.
TENSION = 3.0
# The odds that a word has no counterpart: higher gives fewer and surer links.
EMPTY_ODDS = 0.1
# Links weaker in the two directions together are dropped, which keeps memory in proportion to the
# tokens.
LEAST_LINK = 0.08
# Added to the links of every word: more makes a rare word slower to claim another.
SMOOTHING = 2.0
_TINY = np.float32(1e-20)


@dataclass(frozen=True)
class Links:
    """Soft links between tokens, by their places in `Sentences.ids`, sorted by source and then by
    target."""

    source: Array
    target: Array
    forward: Array  # the probability that the target token comes from the source token
    backward: Array  # and that the source token comes from the target token

    @property
    def strength(self) -> Array:
        """High only where both directions agree."""
        return np.asarray(np.sqrt(self.forward * self.backward))

    def where(self, kept: Array) -> "Links":
        return Links(self.source[kept], self.target[kept], self.forward[kept], self.backward[kept])

    def origins(self, target_tokens: int) -> Array:
        """For every target token, the source token that it more likely than not comes from, or
        -1."""
        found = np.full(target_tokens, -1, np.int64)
        likely = self.where(self.forward > 0.5)
        found[likely.target] = likely.source
        return found

    def reverse(self) -> "Links":
        return Links(self.target, self.source, self.backward, self.forward).where(
            np.argsort(self.target, stable=True)
        )


def align(
    source: Sentences, target: Sentences, source_words: Sequence[str], target_words: Sequence[str]
) -> Links:
    """Link the tokens of a parallel text. The words are each id's spelling, folded."""
    grid = Grid(source, target, LONGEST)
    if not grid.blocks:
        return Links(
            np.zeros(0, np.int64),
            np.zeros(0, np.int64),
            np.zeros(0, np.float32),
            np.zeros(0, np.float32),
        )
    trainer = _Trainer(grid, Priors(grid, source_words, target_words))
    # The matrices are too small to gain from threads, and one thread always adds in the same order.
    with threadpool_limits(1):
        for number in range(WARM_ROUNDS + ROUNDS - (len(source.ids) >= LARGE_TEXT)):
            trainer.round(learn_jumps=number >= WARM_ROUNDS)
    parts = [
        (*block.tokens(found.cells), found.forward, found.backward)
        for block, found in zip(grid.blocks, trainer.found, strict=True)
    ]
    links = Links(*(np.concatenate(column) for column in zip(*parts, strict=True)))
    return links.where(np.argsort(links.source * len(target.ids) + links.target))


@dataclass(frozen=True)
class _Found:
    """A block's links, by flat index."""

    cells: Array
    forward: Array
    backward: Array

    @property
    def counts(self) -> Array:
        return np.asarray(np.sqrt(self.forward * self.backward))


class _Trainer:
    """Both directions read one table of link counts. Arrays by id or by pair end with an entry for
    padding."""

    def __init__(self, grid: Grid, priors: Priors) -> None:
        self.grid, self.priors = grid, priors
        self.jumps = Jumps(), Jumps()
        self.found: list[_Found] = []
        self.frequencies = [
            np.append(side.frequencies(), 1).astype(np.float32)
            for side in (grid.source, grid.target)
        ]
        self._tabulate(priors.first_guess())

    def round(self, learn_jumps: bool) -> None:
        earlier: Sequence[_Found | None] = self.found or [None for _ in self.grid.blocks]
        self.found = [
            self._link(block, own, learn_jumps)
            for block, own in zip(self.grid.blocks, earlier, strict=True)
        ]
        pairs = [
            block.cells.take(found.cells)
            for block, found in zip(self.grid.blocks, self.found, strict=True)
        ]
        weights = np.concatenate([found.counts for found in self.found])
        self._tabulate(
            np.bincount(np.concatenate(pairs), weights, len(self.grid.pairs)).astype(np.float32)
        )
        for jumps in self.jumps:
            jumps.update()

    def _tabulate(self, counts: Array) -> None:
        pairs = self.grid.pairs
        self.counts = np.append(counts + self.priors.pseudocounts(counts), np.float32(0))
        self.totals, self.empty = [], []
        for ids, frequencies in zip((pairs.sources, pairs.targets), self.frequencies, strict=True):
            linked = np.bincount(ids, counts, len(frequencies))
            self.totals.append((linked + SMOOTHING).astype(np.float32))
            unlinked = np.maximum(frequencies - linked, 0) + _TINY if self.found else frequencies
            self.empty.append(
                np.append(EMPTY_ODDS * unlinked[:-1] / unlinked[:-1].sum(), 1).astype(np.float32)
            )

    def _link(self, block: Block, own: _Found | None, learn_jumps: bool) -> _Found:
        counts = self.counts.take(block.cells)
        source_totals, target_totals = (
            self.totals[0].take(block.source.ids),
            self.totals[1].take(block.target.ids),
        )
        if own is not None:
            rows, columns, sentences = np.unravel_index(own.cells, counts.shape)
            weights = own.counts
            np.put(counts, own.cells, np.maximum(counts.take(own.cells) - weights, 1e-7))
            np.subtract.at(source_totals.ravel(), rows * counts.shape[2] + sentences, weights)
            np.subtract.at(target_totals.ravel(), columns * counts.shape[2] + sentences, weights)
        source_empty, target_empty = (
            self.empty[0].take(block.source.ids),
            self.empty[1].take(block.target.ids),
        )
        if not learn_jumps:
            counts *= _diagonal(block)
        forward, backward = (
            (counts / source_totals[:, None]).transpose(1, 0, 2),
            counts / target_totals,
        )
        if learn_jumps:
            forward = posteriors(forward, target_empty, block.source.real, self.jumps[0])
            backward = posteriors(backward, source_empty, block.target.real, self.jumps[1])
        else:
            forward /= forward.sum(axis=1, keepdims=True) + target_empty[:, None] * len(
                source_empty
            )
            backward /= backward.sum(axis=1, keepdims=True) + source_empty[:, None] * len(
                target_empty
            )
        forward = np.ascontiguousarray(forward.transpose(1, 0, 2))
        cells = np.flatnonzero(forward + backward > LEAST_LINK)
        return _Found(cells.astype(np.int32), forward.take(cells), backward.take(cells))


def _diagonal(block: Block) -> Array:
    source, target = (
        ((np.arange(len(rows.ids))[:, None] + 0.5) / rows.lengths).astype(np.float32)
        for rows in (block.source, block.target)
    )
    return np.asarray(np.exp(TENSION * (0.25 - np.abs(source[:, None] - target))))

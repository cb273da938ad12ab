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
from shared.alignment.grid import LENGTH_RATIO, Block, Grid, PaddedSentences
from shared.alignment.priors import Priors
from shared.alignment.sentences import Sentences
from shared.arrays import BoolArray, FloatArray, IntArray

# Longer sentences get no links: the work grows with the cube of the length.
LONGEST = 400
# Rounds with a fixed preference for the diagonal, then with learned jumps. More add little but
# time.
WARM_ROUNDS = 1
ROUNDS = 4
# With this many tokens, the counts settle a round sooner.
LARGE_TEXT = 1_000_000
# How sharply the first rounds favour the diagonal, and the distance from it at which they neither
# favour a link nor oppose it.
TENSION = 3.0
NEUTRAL_DISTANCE = 0.25
# The odds that a word has no counterpart: higher gives fewer and surer links.
EMPTY_ODDS = 0.1
# Links weaker in the two directions together are dropped, which keeps memory in proportion to the
# tokens.
LEAST_LINK = 0.08
# Added to the links of every word: more makes a rare word slower to claim another.
SMOOTHING = 2.0
# A link above this is more likely than not.
LIKELY = 0.5

_TINY = np.float32(1e-20)
_LEAST_COUNT = 1e-7


@dataclass(frozen=True)
class TokenLinks:
    """Soft links between tokens, by their places in `Sentences.ids`, sorted by source and then by
    target."""

    source: IntArray
    target: IntArray
    forward: FloatArray  # the probability that the target token comes from the source token
    backward: FloatArray  # and that the source token comes from the target token

    @property
    def strength(self) -> FloatArray:
        """High only where both directions agree."""
        return np.asarray(np.sqrt(self.forward * self.backward))

    def where(self, kept: BoolArray | IntArray) -> "TokenLinks":
        return TokenLinks(
            self.source[kept], self.target[kept], self.forward[kept], self.backward[kept]
        )

    def reverse(self) -> "TokenLinks":
        swapped = TokenLinks(self.target, self.source, self.backward, self.forward)
        return swapped.where(np.argsort(self.target, stable=True))


@dataclass(frozen=True)
class AlignmentEffort:
    """How much work the aligner does."""

    warm_rounds: int = WARM_ROUNDS
    rounds: int = ROUNDS
    longest: int = LONGEST
    length_ratio: float = LENGTH_RATIO


THOROUGH = AlignmentEffort()


def align(
    source: Sentences,
    target: Sentences,
    source_words: Sequence[str],
    target_words: Sequence[str],
    effort: AlignmentEffort = THOROUGH,
) -> TokenLinks:
    """Link the tokens of a parallel text. The words are each id's spelling, folded."""
    grid = Grid(source, target, effort.longest, effort.length_ratio)
    if not grid.blocks:
        no_tokens = np.zeros(0, np.int64)
        no_weights = np.zeros(0, np.float32)
        return TokenLinks(no_tokens, no_tokens, no_weights, no_weights)
    trainer = _HmmTrainer(grid, Priors(grid, source_words, target_words))
    rounds = effort.warm_rounds + effort.rounds - (len(source.ids) >= LARGE_TEXT)
    # The matrices are too small to gain from threads, and one thread always adds in the same order.
    with threadpool_limits(1):
        for number in range(rounds):
            trainer.round(learn_jumps=number >= effort.warm_rounds)
    tokens = [linked.block.tokens(linked.cells) for linked in trainer.links]
    links = TokenLinks(
        source=np.concatenate([sources for sources, _ in tokens]),
        target=np.concatenate([targets for _, targets in tokens]),
        forward=np.concatenate([linked.forward for linked in trainer.links]),
        backward=np.concatenate([linked.backward for linked in trainer.links]),
    )
    return links.where(np.argsort(links.source * len(target.ids) + links.target))


@dataclass(frozen=True)
class _BlockLinks:
    """A block's links, by flat index."""

    block: Block
    cells: IntArray
    forward: FloatArray
    backward: FloatArray

    @property
    def counts(self) -> FloatArray:
        return np.asarray(np.sqrt(self.forward * self.backward))


class _WordTotals:
    """What is known of one side's words. Arrays by id end with an entry for padding."""

    def __init__(self, side: Sentences, ids_by_pair: IntArray) -> None:
        self._frequencies = np.append(side.frequencies(), 1).astype(np.float32)
        self._ids_by_pair = ids_by_pair
        self.jumps = Jumps()  # among this side's positions

    def tabulate(self, pair_counts: FloatArray, is_guess: bool) -> None:
        linked = np.bincount(self._ids_by_pair, pair_counts, len(self._frequencies))
        self.links = (linked + SMOOTHING).astype(np.float32)
        unlinked = self._frequencies[:-1]
        if not is_guess:
            unlinked = np.maximum(unlinked - linked[:-1], 0) + _TINY
        self.empty = np.append(EMPTY_ODDS * unlinked / unlinked.sum(), 1).astype(np.float32)


class _HmmTrainer:
    """Both directions read one table of link counts, which ends with an entry for padding."""

    def __init__(self, grid: Grid, priors: Priors) -> None:
        self._grid = grid
        self._priors = priors
        self._source = _WordTotals(grid.source, grid.pairs.sources)
        self._target = _WordTotals(grid.target, grid.pairs.targets)
        self.links: list[_BlockLinks] = []
        self._tabulate(priors.first_guess())

    def round(self, learn_jumps: bool) -> None:
        self.links = [
            self._link(block, self.links[number] if self.links else None, learn_jumps)
            for number, block in enumerate(self._grid.blocks)
        ]
        pairs = np.concatenate([linked.block.cells.take(linked.cells) for linked in self.links])
        weights = np.concatenate([linked.counts for linked in self.links])
        self._tabulate(np.bincount(pairs, weights, len(self._grid.pairs)).astype(np.float32))
        self._source.jumps.update()
        self._target.jumps.update()

    def _tabulate(self, counts: FloatArray) -> None:
        self._counts: FloatArray = np.append(
            counts + self._priors.pseudocounts(counts), np.float32(0)
        )
        self._source.tabulate(counts, is_guess=not self.links)
        self._target.tabulate(counts, is_guess=not self.links)

    def _link(self, block: Block, own: _BlockLinks | None, learn_jumps: bool) -> _BlockLinks:
        """`own` is what the block itself added to the counts in the round before."""
        counts = self._counts.take(block.cells)
        source_totals = self._source.links.take(block.source.ids)
        target_totals = self._target.links.take(block.target.ids)
        if own is not None:
            rows, columns, sentences = np.unravel_index(own.cells, counts.shape)
            weights = own.counts
            np.put(counts, own.cells, np.maximum(counts.take(own.cells) - weights, _LEAST_COUNT))
            np.subtract.at(source_totals.ravel(), rows * counts.shape[2] + sentences, weights)
            np.subtract.at(target_totals.ravel(), columns * counts.shape[2] + sentences, weights)
        source_empty = self._source.empty.take(block.source.ids)
        target_empty = self._target.empty.take(block.target.ids)
        if not learn_jumps:
            counts *= _diagonal(block)
        forward = (counts / source_totals[:, None]).transpose(1, 0, 2)
        backward = counts / target_totals
        if learn_jumps:
            forward = posteriors(forward, target_empty, block.source.real, self._source.jumps)
            backward = posteriors(backward, source_empty, block.target.real, self._target.jumps)
        else:
            _normalise(forward, target_empty)
            _normalise(backward, source_empty)
        forward = np.ascontiguousarray(forward.transpose(1, 0, 2))
        cells = np.flatnonzero(forward + backward > LEAST_LINK)
        return _BlockLinks(block, cells.astype(np.int32), forward.take(cells), backward.take(cells))


def _normalise(emissions: FloatArray, empty: FloatArray) -> None:
    """Turn emissions into posteriors in place, each word on its own."""
    positions = emissions.shape[1]
    emissions /= emissions.sum(axis=1, keepdims=True) + empty[:, None] * positions


def _diagonal(block: Block) -> FloatArray:
    distances = np.abs(_relative_places(block.source)[:, None] - _relative_places(block.target))
    return np.asarray(np.exp(TENSION * (NEUTRAL_DISTANCE - distances)))


def _relative_places(side: PaddedSentences) -> FloatArray:
    middles = np.arange(len(side.ids))[:, None] + 0.5
    return np.asarray(middles / side.lengths, np.float32)

"""Every source token against every target token of its translation, in blocks that array code can
sweep."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from shared.alignment.sentences import Sentences
from shared.arrays import BoolArray, IntArray

# Cells a block: more spends less time in Python, fewer stays in the processor's cache.
BLOCK_CELLS = 300_000
# Lengths within this ratio share a block: wider makes fewer blocks, and more padding in each.
LENGTH_RATIO = 1.18
# Hash slots for each pair, at least: more makes fewer collisions, in more memory.
SLOTS_A_PAIR = 3
_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


class WordPairs:
    """The pairs of ids that share a sentence pair, sorted and numbered. The number `len(pairs)`
    means none."""

    def __init__(self, source: Sentences, target: Sentences) -> None:
        matrix = (target.incidence().T.tocsr() @ source.incidence()).T.tocsr()
        matrix.sort_indices()
        self.shape = source.size, target.size
        self.together: IntArray = matrix.data  # sentence pairs that hold both
        self.targets: IntArray = matrix.indices.astype(np.int32)
        self.sources: IntArray = np.repeat(
            np.arange(source.size, dtype=np.int32), np.diff(matrix.indptr)
        )
        self._keys = np.append(self._key(self.sources, self.targets), -1)
        self._bits = max(4, (SLOTS_A_PAIR * len(self)).bit_length())
        self._slots = np.full(1 << self._bits, len(self), np.int32)
        self._fill()

    def __len__(self) -> int:
        return len(self.targets)

    def find(self, sources: IntArray, targets: IntArray) -> IntArray:
        """The numbers of these pairs, by open addressing: several times faster than a binary
        search."""
        keys = self._key(sources, targets)
        shape = keys.shape
        keys = keys.ravel()
        slots = self._slot(keys)
        numbers: IntArray = self._slots.take(slots)
        waiting = np.flatnonzero((self._keys.take(numbers) != keys) & (numbers != len(self)))
        slots = slots[waiting]
        while len(waiting):
            slots = (slots + 1) & (len(self._slots) - 1)
            probed = self._slots.take(slots)
            numbers[waiting] = probed
            wrong = (self._keys.take(probed) != keys[waiting]) & (probed != len(self))
            waiting = waiting[wrong]
            slots = slots[wrong]
        return numbers.reshape(shape)

    def _key(self, sources: IntArray, targets: IntArray) -> IntArray:
        # Room for one more target id than there is, so that padding matches no pair.
        return sources.astype(np.int64) * (self.shape[1] + 1) + targets

    def _slot(self, keys: IntArray) -> IntArray:
        return ((keys.view(np.uint64) * _GOLDEN) >> np.uint64(64 - self._bits)).view(np.int64)

    def _fill(self) -> None:
        waiting = np.arange(len(self), dtype=np.int32)
        slots = self._slot(self._keys[:-1])
        while len(waiting):
            free = self._slots[slots] == len(self)
            self._slots[slots[free]] = waiting[free]
            lost = self._slots[slots] != waiting
            waiting = waiting[lost]
            slots = (slots[lost] + 1) & (len(self._slots) - 1)


@dataclass(frozen=True)
class PaddedSentences:
    """One side of a block. Sentences run along the last axis, and are padded with the id `size`."""

    ids: IntArray  # position × sentence
    starts: IntArray  # where each sentence starts in `Sentences.ids`
    lengths: IntArray

    @classmethod
    def of(cls, side: Sentences, numbers: IntArray) -> "PaddedSentences":
        starts = side.offsets[numbers]
        lengths = side.offsets[numbers + 1] - starts
        positions = np.arange(lengths.max())[:, None]
        ids = side.ids.take(starts + positions, mode="clip")
        return cls(np.where(positions < lengths, ids, side.size), starts, lengths)

    @property
    def real(self) -> BoolArray:
        """False for padding."""
        return np.arange(len(self.ids))[:, None] < self.lengths


@dataclass(frozen=True)
class Block:
    """Sentence pairs of about the same lengths."""

    source: PaddedSentences
    target: PaddedSentences
    cells: IntArray  # source position × target position × sentence: the pair's number

    def tokens(self, cells: IntArray) -> tuple[IntArray, IntArray]:
        """The places in `Sentences.ids` of the two tokens of these cells, given as flat indices."""
        rows, columns, sentences = np.unravel_index(cells, self.cells.shape)
        return self.source.starts[sentences] + rows, self.target.starts[sentences] + columns


class Grid:
    """Sentence pairs with an empty side, or with more than `longest` tokens on one, are in no
    block."""

    def __init__(
        self, source: Sentences, target: Sentences, longest: int, length_ratio: float = LENGTH_RATIO
    ) -> None:
        if len(source) != len(target):
            raise ValueError(
                f"{len(source)} source sentences against {len(target)} target sentences"
            )
        lengths = np.stack([source.lengths, target.lengths])
        usable = (lengths.min(axis=0) > 0) & (lengths.max(axis=0) <= longest)
        self.source = source
        self.target = target
        self.pairs = WordPairs(
            source.keep(usable[source.owners()]), target.keep(usable[target.owners()])
        )
        groups = _by_length(lengths, np.flatnonzero(usable), length_ratio)
        self.blocks = [self._block(numbers) for numbers in groups]

    def _block(self, numbers: IntArray) -> Block:
        source = PaddedSentences.of(self.source, numbers)
        target = PaddedSentences.of(self.target, numbers)
        return Block(source, target, self.pairs.find(source.ids[:, None], target.ids[None]))


def _by_length(lengths: IntArray, numbers: IntArray, ratio: float) -> Iterator[IntArray]:
    if not len(numbers):
        return
    bands = (np.log(lengths[:, numbers]) / np.log(ratio)).astype(int)
    order = np.lexsort((*lengths[:, numbers], *bands))
    edges = np.flatnonzero(np.diff(bands[:, order]).any(axis=0)) + 1
    for group in np.split(numbers[order], edges):
        cells = int(lengths[:, group].max(axis=1).prod()) * len(group)
        yield from np.array_split(group, min(len(group), -(-cells // BLOCK_CELLS)))

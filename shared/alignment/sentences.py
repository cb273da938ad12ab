"""One side of a parallel text, as ids."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count
from typing import TYPE_CHECKING

import numpy as np

from shared.arrays import BoolArray, IntArray

if TYPE_CHECKING:
    from scipy.sparse import csr_array


@dataclass(frozen=True)
class Sentences:
    """Sentence `n` is `ids[offsets[n] : offsets[n + 1]]`. An id stands for any kind of token, and
    is below `size`."""

    ids: IntArray
    offsets: IntArray
    size: int

    @classmethod
    def intern(cls, sentences: Iterable[Iterable[str]]) -> tuple["Sentences", list[str]]:
        """Number tokens in order of first appearance. Returns the sentences and each id's token."""
        numbers: dict[str, int] = defaultdict(count().__next__)
        ids: list[int] = []
        offsets = [0]
        for sentence in sentences:
            ids.extend(map(numbers.__getitem__, sentence))
            offsets.append(len(ids))
        numbered = cls(np.array(ids, np.int32), np.array(offsets, np.int64), len(numbers))
        return numbered, list(numbers)

    @classmethod
    def gather(cls, owners: IntArray, ids: IntArray, sentences: int, size: int) -> "Sentences":
        """From tokens and the sentence that each belongs to, in ascending order of sentence."""
        return cls(ids, np.searchsorted(owners, np.arange(sentences + 1)), size)

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, number: int) -> IntArray:
        return self.ids[self.offsets[number] : self.offsets[number + 1]]

    @property
    def lengths(self) -> IntArray:
        return np.diff(self.offsets)

    def owners(self) -> IntArray:
        """The sentence of every token."""
        return np.repeat(np.arange(len(self), dtype=np.int32), self.lengths)

    def frequencies(self) -> IntArray:
        return np.bincount(self.ids, minlength=self.size)

    def keep(self, tokens: BoolArray) -> "Sentences":
        """Only the tokens flagged."""
        kept_before = np.concatenate([[0], np.cumsum(tokens)])
        return Sentences(self.ids[tokens], kept_before[self.offsets], self.size)

    def incidence(self) -> "csr_array":
        """Sentences by ids: 1 where the id occurs, however often."""
        from scipy.sparse import csr_array

        ones = np.ones(len(self.ids), np.int32)
        matrix = csr_array((ones, self.ids, self.offsets), (len(self), self.size), copy=True)
        matrix.sum_duplicates()
        matrix.data[:] = 1
        return matrix

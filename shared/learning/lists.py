"""What a network learns from: lists of candidates, with the right ones marked."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shared.arrays import BoolArray, FloatArray, IntArray, best, ranges, starts_of

# Negative sampling keeps the most promising candidates of a list, then a sample that stands for
# the rest. More of either gives steadier gradients, and takes memory and time in proportion.
PROMISING = 50
SAMPLED = 30
_BEFORE_ALL_OTHERS = 1e3


@dataclass(frozen=True)
class Lists:
    """Many lists, with their candidates end to end. No list is empty."""

    rows: FloatArray  # the features of each candidate, in half precision
    merits: FloatArray  # 1 for a right candidate, 0 for a wrong one, or anything between
    offsets: FloatArray  # the log of how many candidates each one stands for
    shared: FloatArray  # for each list, the features that all its candidates have in common
    sizes: IntArray

    def __len__(self) -> int:
        return len(self.sizes)

    @classmethod
    def one(
        cls,
        rows: FloatArray,
        merits: FloatArray | BoolArray,
        shared: FloatArray | None = None,
        offsets: FloatArray | None = None,
    ) -> "Lists":
        """A single list. Any number of its candidates may be right. An empty one is left out."""
        count = min(len(rows), 1)
        common = np.zeros(0) if shared is None else shared
        return cls(
            rows=rows.astype(np.float16, order="C"),
            merits=merits.astype(np.float32),
            offsets=(np.zeros(len(rows)) if offsets is None else offsets).astype(np.float32),
            shared=np.tile(common.astype(np.float32), (count, 1)),
            sizes=np.full(count, len(rows)),
        )

    @classmethod
    def join(cls, parts: Sequence["Lists"]) -> "Lists":
        return cls(
            rows=np.concatenate([part.rows for part in parts]),
            merits=np.concatenate([part.merits for part in parts]),
            offsets=np.concatenate([part.offsets for part in parts]),
            shared=np.concatenate([part.shared for part in parts]),
            sizes=np.concatenate([part.sizes for part in parts]),
        )

    def starts(self) -> IntArray:
        """Where each list's candidates begin."""
        return starts_of(self.sizes)[:-1]

    def answered(self) -> BoolArray:
        """Whether each list has a right candidate."""
        return np.add.reduceat(self.merits, self.starts()) > 0

    def take(self, numbers: IntArray, starts: IntArray | None = None) -> "Lists":
        """Some of the lists. A caller that takes many times may pass `starts()` in."""
        starts = self.starts() if starts is None else starts
        sizes = self.sizes[numbers]
        places = ranges(starts[numbers], sizes)
        return Lists(
            rows=self.rows[places],
            merits=self.merits[places],
            offsets=self.offsets[places],
            shared=self.shared[numbers],
            sizes=sizes,
        )


def sample_negatives(
    rows: FloatArray, right: BoolArray, promise: FloatArray, random: np.random.Generator
) -> Lists:
    """One long list, cut short in a way that keeps the expected sum under the softmax.

    `promise` is any rough score: the candidates that it puts first are all kept.
    """
    order = best(promise + _BEFORE_ALL_OTHERS * right, len(promise))
    rest = order[PROMISING:]
    sample = random.permutation(rest)[:SAMPLED]
    kept = np.append(order[:PROMISING], sample)
    offsets = np.zeros(len(kept))
    offsets[PROMISING:] = np.log(max(len(rest), 1) / max(len(sample), 1))
    return Lists.one(rows[kept], right[kept], offsets=offsets)

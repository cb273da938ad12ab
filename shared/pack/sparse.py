"""Sparse tables from lemma id to lemma ids, with a value for each link."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from shared.arrays import Array, IntArray, ranges, starts_of
from shared.pack.stores import load_array


def write_links(
    path: Path,
    size: int,
    sources: IntArray,
    targets: IntArray,
    values: Array,
    most: int | None = None,
) -> None:
    """`values` has an item or a row a link. Each source keeps its `most` links by their first
    value, best first."""
    first_values = values if values.ndim == 1 else values[:, 0]
    order = np.lexsort((targets, -first_values, sources))
    if most is not None:
        firsts = starts_of(np.bincount(sources, minlength=size))
        ranks = np.arange(len(order)) - firsts[sources[order]]
        order = order[ranks < most]
    starts = starts_of(np.bincount(sources[order], minlength=size))
    np.save(f"{path}.starts.npy", starts.astype(np.int32))
    np.save(f"{path}.targets.npy", targets[order].astype(np.int32))
    np.save(f"{path}.values.npy", values[order].astype(np.float32))


class FollowedLinks(NamedTuple):
    """An item for each link."""

    numbers: IntArray  # its index in the table's `targets` and `values`
    which: IntArray  # the index of its source among those asked for


class Links:
    """A table from `write_links`. A source's links are consecutive, the best first."""

    def __init__(self, path: Path) -> None:
        self.starts = load_array(Path(f"{path}.starts.npy"))
        self.targets = load_array(Path(f"{path}.targets.npy"))
        self.values = load_array(Path(f"{path}.values.npy"))
        self._starts = self.starts.data  # single items come out of a memoryview faster

    def row(self, source: int) -> slice:
        if not 0 <= source < len(self._starts) - 1:
            return slice(0, 0)
        return slice(self._starts[source], self._starts[source + 1])

    def follow(self, sources: IntArray, most: int | None = None) -> FollowedLinks:
        """The best `most` links from each source."""
        if len(sources) == 1:
            row = self.row(sources.item())
            numbers = np.arange(row.start, row.stop)[:most]
            return FollowedLinks(numbers, np.zeros(len(numbers), np.intp))
        # Lemmas added after the table was made have no links.
        starts = self.starts.take(sources, mode="clip")
        lengths = self.starts.take(sources + 1, mode="clip") - starts
        if most is None:
            return FollowedLinks(ranges(starts, lengths), np.arange(len(sources)).repeat(lengths))
        which, places = (lengths[:, None] > np.arange(most, dtype=np.int32)).nonzero()
        return FollowedLinks(starts.take(which) + places, which)

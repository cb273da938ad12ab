"""Sparse tables from lemma id to lemma ids, with a value for each link."""

from pathlib import Path

import numpy as np

from shared.arrays import Array, ranges, starts_of
from shared.pack.stores import load_array


def write_links(
    path: Path, size: int, sources: Array, targets: Array, values: Array, most: int | None = None
) -> None:
    """`values` has an item or a row a link. Each source keeps its `most` links by their first
    value, best first."""
    order = np.lexsort((targets, -(values if values.ndim == 1 else values[:, 0]), sources))
    if most is not None:
        rank = (
            np.arange(len(order)) - starts_of(np.bincount(sources, minlength=size))[sources[order]]
        )
        order = order[rank < most]
    np.save(
        f"{path}.starts.npy",
        starts_of(np.bincount(sources[order], minlength=size)).astype(np.int32),
    )
    np.save(f"{path}.targets.npy", targets[order].astype(np.int32))
    np.save(f"{path}.values.npy", values[order].astype(np.float32))


class Links:
    def __init__(self, path: Path) -> None:
        self.starts, self.targets, self.values = (
            load_array(Path(f"{path}.{part}.npy")) for part in ("starts", "targets", "values")
        )
        self._starts = self.starts.data  # single items come out of a memoryview faster

    def row(self, source: int) -> slice:
        return (
            slice(self._starts[source], self._starts[source + 1])
            if 0 <= source < len(self._starts) - 1
            else slice(0, 0)
        )

    def follow(self, sources: Array, most: int | None = None) -> tuple[Array, Array]:
        """The best `most` links from each source: each link's number, and the index of its source
        in `sources`."""
        if len(sources) == 1:
            row = self.row(sources.item())
            numbers = np.arange(row.start, row.stop)[:most]
            return numbers, np.zeros(len(numbers), np.intp)
        # Lemmas added after the table was made have no links.
        starts = self.starts.take(sources, mode="clip")
        lengths = self.starts.take(sources + 1, mode="clip") - starts
        if most is None:
            return ranges(starts, lengths), np.arange(len(sources)).repeat(lengths)
        which, places = (lengths[:, None] > np.arange(most, dtype=np.int32)).nonzero()
        return starts.take(which) + places, which

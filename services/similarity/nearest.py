"""Exact nearest-neighbour search by dot product, for the builds."""

from typing import NamedTuple

import numpy as np

from shared.arrays import Array, FloatArray, IntArray

# Queries multiplied at a time. More takes memory, and gains little speed.
ROWS_A_PIECE = 1024
# Columns that `largest` screens by their maximum.
GROUP_SIZE = 16


class NearestRows(NamedTuple):
    """A row a query: the offered rows with the largest products, largest first."""

    rows: IntArray
    products: FloatArray


def nearest(queries: FloatArray, offered: FloatArray, count: int) -> NearestRows:
    count = min(count, len(offered))
    rows = np.zeros((len(queries), count), np.int32)
    products = np.zeros((len(queries), count), np.float32)
    for low in range(0, len(queries) if count else 0, ROWS_A_PIECE):
        piece = slice(low, low + ROWS_A_PIECE)
        all_products = queries[piece] @ offered.T
        top = largest(all_products, count)
        values = np.take_along_axis(all_products, top, 1)
        order = np.argsort(-values, axis=1, kind="stable")
        rows[piece] = np.take_along_axis(top, order, 1)
        products[piece] = np.take_along_axis(values, order, 1)
    return NearestRows(rows, products)


def largest(rows: FloatArray, count: int) -> IntArray:
    """The columns of each row's largest values.

    They lie in the groups with the largest maxima, so only those groups are searched: several times
    faster than partitioning whole rows.
    """
    groups, left_over = divmod(rows.shape[1], GROUP_SIZE)
    if groups < 2 * count:
        return _partitioned(rows, count)
    grouped = groups * GROUP_SIZE
    maxima = rows[:, :grouped].reshape(len(rows), GROUP_SIZE, groups).max(1)
    members = _partitioned(maxima, count)[:, None, :] + groups * np.arange(GROUP_SIZE)[:, None]
    rest = np.broadcast_to(np.arange(grouped, rows.shape[1]), (len(rows), left_over))
    columns = np.hstack([members.reshape(len(rows), -1), rest])
    inner = _partitioned(np.take_along_axis(rows, columns, 1), count)
    return np.take_along_axis(columns, inner, 1)


def _partitioned(rows: FloatArray, count: int) -> IntArray:
    return np.argpartition(rows, -count, axis=1)[:, -count:]


def padded(table: Array) -> Array:
    """With the row of zeros that stands for every word without a vector."""
    return np.pad(table, ((0, 1), (0, 0)))

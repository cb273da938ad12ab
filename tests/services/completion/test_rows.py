import numpy as np

from services.completion.stores.files import DiskFiles
from services.completion.stores.rows import (
    HashedRows,
    TableEntries,
    entry_keys,
    hashes,
    mix,
    mix_one,
    row_key,
    row_keys,
    write_rows,
)


def test_rows_of_several_tables_come_back_in_the_order_asked(tmp_path):
    cat, dog, owl = hashes(["cat", "dog", "owl"])
    counted = TableEntries.tally(
        entry_keys(0, np.array([cat, dog, cat, cat]), np.array([7, 3, 7, 2]))
    )
    added = TableEntries.add(
        entry_keys(15, np.array([cat, cat]), np.array([5, 5])), np.array([0.25, 0.5])
    )
    write_rows(DiskFiles(tmp_path), "rows", [counted, added])
    fetched = HashedRows(DiskFiles(tmp_path), "rows").fetch(
        row_keys(np.array([15, 0, 0, 0]), np.array([cat, owl, dog, cat]))
    )
    assert list(zip(*(part.tolist() for part in fetched), strict=True)) == [
        (0, 5, 0.75),
        (2, 3, 1),
        (3, 2, 1),
        (3, 7, 2),
    ]


def test_a_count_too_large_for_half_precision_stays_finite(tmp_path):
    context = hashes(["the"])
    write_rows(
        DiskFiles(tmp_path),
        "rows",
        [TableEntries(entry_keys(0, context, np.array([1])), np.array([1e6]))],
    )
    assert HashedRows(DiskFiles(tmp_path), "rows").fetch(row_keys(0, context)).values.tolist() == [
        60_000
    ]


def test_one_context_hashes_as_it_does_among_many():
    many = row_keys(3, mix([np.array([9, 4_000_000]), np.array([0, 77])], 4))
    assert row_key(3, mix_one([4_000_000, 77], 4)) == many[1] != many[0]

import json
import os
import resource
import sys
from contextlib import contextmanager
from pathlib import Path

import lmdb
import numpy as np
import pytest

from shared.errors import PackError
from shared.pack.home import PackHome
from shared.pack.pack import Pack
from shared.pack.sparse import Links, write_links
from shared.pack.stores import (
    ArrayWriter,
    Strings,
    load_array,
    open_table,
    write_strings,
    write_table,
)


def test_an_array_written_in_pieces_reads_back_whole(tmp_path):
    with ArrayWriter(tmp_path / "a.npy", np.int32) as writer:
        writer.append([1, 2])
        writer.append(np.arange(100_000))
    assert load_array(tmp_path / "a.npy").tolist() == [1, 2, *range(100_000)]


@pytest.mark.parametrize("strings", [[], ["", "ёж", "a b"]])
def test_strings_are_found_by_number(tmp_path, strings):
    write_strings(tmp_path / "s.txt", strings)
    table = Strings(tmp_path / "s.txt")
    assert [table[number] for number in range(len(table))] == table.all() == strings


def test_a_table_survives_keys_that_lmdb_cannot_hold_and_being_linked_twice(tmp_path):
    write_table(tmp_path / "t.lmdb", [(b"", b"0"), (b"a", b"1"), (b"b" * 600, b"2")])
    os.link(tmp_path / "t.lmdb", tmp_path / "twin.lmdb")
    table, twin = open_table(tmp_path / "t.lmdb"), open_table(tmp_path / "twin.lmdb")
    assert [table.get(b"a"), twin.get(b"a"), table.get(b""), table.get(b"b" * 600)] == [
        b"1",
        b"1",
        None,
        None,
    ]


@contextmanager
def address_space(spare_bytes):
    """As under `ulimit -v`, with so much more than this process has now."""
    if sys.platform != "linux":
        pytest.skip("Only Linux enforces the limit")
    in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    soft, hard = resource.getrlimit(resource.RLIMIT_AS)
    resource.setrlimit(resource.RLIMIT_AS, (in_use + spare_bytes, hard))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_AS, (soft, hard))


def megabytes(count):
    return ((bytes([number]), bytes([number]) * (1 << 20)) for number in range(count))


def test_a_table_outgrows_its_first_map_within_a_limit_on_address_space(tmp_path):
    with address_space(1 << 30):
        write_table(tmp_path / "t.lmdb", megabytes(70))
        table = open_table(tmp_path / "t.lmdb")
        assert all(table.get(key) == value for key, value in megabytes(70))


def test_a_file_beyond_that_limit_is_not_called_damaged(tmp_path):
    write_table(tmp_path / "t.lmdb", megabytes(120))
    np.save(tmp_path / "a.npy", np.zeros(120 << 20, np.uint8))
    attempts = [
        lambda: open_table(tmp_path / "t.lmdb"),
        lambda: load_array(tmp_path / "a.npy"),
        lambda: write_table(tmp_path / "other.lmdb", megabytes(120)),
    ]
    for attempt in attempts:
        with address_space(100 << 20), pytest.raises(PackError, match="Raise `ulimit -v`"):
            attempt()


def test_links_come_best_first_and_later_lemmas_have_none(tmp_path):
    write_links(
        tmp_path / "l",
        3,
        np.array([1, 1, 1, 2]),
        np.array([7, 8, 9, 7]),
        np.array([0.1, 0.7, 0.2, 1]),
        most=2,
    )
    links = Links(tmp_path / "l")
    numbers, which = links.follow(np.array([2, 1, 50, -1]))
    assert (links.targets[numbers].tolist(), which.tolist()) == ([7, 8, 9], [0, 1, 1])


def test_a_truncated_array_names_the_file_and_the_remedy(tmp_path):
    np.save(tmp_path / "a.npy", np.arange(1000))
    os.truncate(tmp_path / "a.npy", 500)
    with pytest.raises(PackError, match=r"a\.npy cannot be read.*motjuste verify"):
        load_array(tmp_path / "a.npy")


def test_a_newer_format_is_refused_with_both_versions(tmp_path):
    (tmp_path / "manifest.json").write_text(json.dumps({"format": 99}))
    with pytest.raises(PackError, match="format 99, and this release reads format 1"):
        Pack(tmp_path)


def test_a_pack_id_cannot_leave_the_directory(small_pack):
    with pytest.raises(PackError, match="is not in"):
        PackHome(small_pack).open("../steps")


def test_a_table_stays_open_until_its_last_user_has_gone(tmp_path):
    path = tmp_path / "table.lmdb"
    write_table(path, [(b"key", b"value")])
    first = open_table(path)
    second = open_table(path)
    environment = first.environment
    del first
    assert second.get(b"key") == b"value"
    del second
    with pytest.raises(lmdb.Error, match="closed"):
        environment.begin()
    assert open_table(path).get(b"key") == b"value"

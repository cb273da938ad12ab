import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

from services.glossary.kind import GLOSSARIES
from shared.storage import database as module
from shared.storage.database import MEGABYTE, open_database

# Writes a value of so many megabytes, with so many more of address space than it has at first.
WRITER = """
import resource, sys
from pathlib import Path
from services.glossary.kind import GLOSSARIES
from shared.errors import MotJusteError
from shared.storage.database import open_database

database = open_database(Path(sys.argv[1]), GLOSSARIES)
value = bytes(int(sys.argv[2]) << 20)
used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + (int(sys.argv[3]) << 20), resource.RLIM_INFINITY))
for content in (value, b"small"):
    try:
        database.write(lambda txn: txn.put(content[:1], content, db=database.tables["entries"]))
        print("written")
    except MotJusteError as error:
        print(error.code)
"""


def write_elsewhere(folder, megabytes, spare):
    command = [sys.executable, "-c", WRITER, folder, str(megabytes), str(spare)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()


def size_of(database, key):
    with database.reading() as transaction:
        return len(transaction.get(key, b"", db=database.tables["entries"]))


def test_the_map_grows_under_threads_that_read(tmp_path, monkeypatch):
    monkeypatch.setattr(module, "MAP_MARGIN", MEGABYTE)
    database = open_database(tmp_path, GLOSSARIES)
    table = database.tables["entries"]

    def write_and_read(number):
        key = b"%d" % number
        database.write(lambda transaction: transaction.put(key, bytes(MEGABYTE), db=table))
        return {size_of(database, key) for _ in range(20)}

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(write_and_read, range(12))) == [{MEGABYTE}] * 12


def test_a_reader_follows_a_store_that_another_process_has_grown(tmp_path, monkeypatch):
    monkeypatch.setattr(module, "MAP_MARGIN", MEGABYTE)
    database = open_database(tmp_path, GLOSSARIES)
    assert write_elsewhere(tmp_path, megabytes=8, spare=1000) == ["written", "written"]
    assert size_of(database, b"\0") == 8 * MEGABYTE


def test_a_map_that_may_not_grow_is_named_and_the_store_goes_on(tmp_path):
    assert write_elsewhere(tmp_path, megabytes=70, spare=20) == ["out_of_address_space", "written"]

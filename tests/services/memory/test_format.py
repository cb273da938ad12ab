import json
from pathlib import Path

import lmdb

from services.memory.bulk.maintenance import maintain
from services.memory.kind import MEMORIES
from services.memory.service import MemoryService
from shared.contracts.memory import LiveUnit
from shared.storage.database import open_database
from tests.support.live_memories import add, matches, units_of

# Format 1 in hexadecimal, less its postings and the zeros that end a row of states.
# Never make this again: users hold such folders.
FORMAT_1 = json.loads(Path(__file__).with_name("format-1.json").read_text())


def lay_down(folder):
    with lmdb.open(str(folder), max_dbs=8) as environment, environment.begin(write=True) as writing:
        for name, rows in FORMAT_1.items():
            table = environment.open_db(name.encode(), writing)
            for key, value in rows.items():
                padded = bytes.fromhex(value).ljust(4000 if name == "states" else 0, b"\0")
                writing.put(bytes.fromhex(key), padded, db=table)


def test_a_folder_in_format_1_is_read_matched_and_edited(tmp_path):
    lay_down(tmp_path)
    service = MemoryService(tmp_path)
    maintain(open_database(tmp_path, MEMORIES))
    assert [(unit.key, unit.before, unit.author, unit.approved) for unit in units_of(service)] == [
        ("open", "", "", False),
        ("", "First.", "ann", True),
    ]
    assert matches(service, "Close the window.")[0].target == "Закройте окна."
    outcome = add(service, LiveUnit("Close the windows.", "Закрой окна.", before="First."))
    assert (outcome.updated, outcome.memory.units) == (1, 2)

import pytest
from click.testing import CliRunner

from motjuste.cli import main
from services.memory.service import MemoryService
from shared.contracts.memory import LiveUnit
from tests.support.live_memories import add, matches, pairs_of, put, units_of

UNIT = LiveUnit("Open <b>it</b>.", "Откройте <b>его</b>.", "open", time="2024-01-02T10:15:00Z")
# Never change it: users hold such files.
FORMAT_1 = """\
{"kind":"motjuste-memories","format":1}
{"memory":"job","owner":"ann","source":"en","target":"ru"}
{"source":"Open <b>it</b>.","target":"Откройте <b>его</b>.","key":"open","before":"","after":"",\
"author":"","time":"2024-01-02T10:15:00Z","approved":false,"source_language":"en",\
"target_language":"ru","id":"88395449f89cc1bfe2375961b8092d62"}
{"memory":"job","owner":"bob","source":"en","target":"ru"}
{"end":{"memories":2,"units":1}}
"""


@pytest.fixture
def service(tmp_path):
    return MemoryService(tmp_path / "memories")


@pytest.fixture
def backup(tmp_path):
    return tmp_path / "backup.jsonl"


def run(action, file, *flags):
    return CliRunner().invoke(
        main, ["memory", action, str(file), "--data", str(file.parent), *flags]
    )


def test_a_backup_holds_every_owners_memories(service, backup):
    put(service, UNIT)
    put(service, owner="bob")
    assert "2 memories with 1 unit" in run("backup", backup).output
    assert backup.read_text(encoding="utf-8") == FORMAT_1


def test_a_restore_overwrites_only_when_told_and_spares_other_memories(service, backup):
    backup.write_text(FORMAT_1, encoding="utf-8")
    put(service, ("Quit", "Выход"))
    put(service, ("Help", "Справка"), name="newer")
    assert "--replace" in run("restore", backup).output
    assert pairs_of(service) == [("Quit", "Выход")]
    assert run("restore", backup, "--replace").exit_code == 0
    assert pairs_of(service) == [(UNIT.source, UNIT.target)]
    assert matches(service, UNIT.source, key="open")[0].in_context
    assert add(service, UNIT).added == 0
    assert (len(units_of(service, name="newer")), units_of(service, owner="bob")) == (1, [])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (FORMAT_1.rsplit("{", 2)[0], "incomplete"),
        (FORMAT_1.replace('"key":"open"', '"key":7'), "line 3: is damaged"),
        (FORMAT_1.replace('"format":1', '"format":2'), "Upgrade"),
        (FORMAT_1.replace("motjuste-memories", "motjuste-glossaries"), "motjuste memory backup"),
    ],
    ids=["cut", "damaged", "newer", "of glossaries"],
)
def test_a_bad_backup_restores_nothing(service, backup, content, cause):
    put(service, ("Quit", "Выход"))
    backup.write_text(content, encoding="utf-8")
    assert cause in run("restore", backup, "--replace").output
    assert pairs_of(service) == [("Quit", "Выход")]

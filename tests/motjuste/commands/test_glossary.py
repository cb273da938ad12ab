import pytest
from click.testing import CliRunner

from motjuste.cli import main
from services.glossary.service import GlossaryService
from shared.formats.records import Term
from tests.support.glossaries import forbid, put, terms_in, terms_of

# What the first release wrote. Never change it: users hold such files.
FORMAT_1 = """\
{"kind":"motjuste-glossaries","format":1}
{"glossary":"house","owner":"ann","source":"ru","target":"en"}
{"source":"ответ","target":"reply","forbidden":false,"note":"letters"}
{"source":"","target":"answer","forbidden":true,"note":""}
{"glossary":"house","owner":"bob","source":"en","target":"ru"}
{"end":{"glossaries":2,"entries":2}}
"""


@pytest.fixture
def service(tmp_path):
    return GlossaryService(tmp_path / "glossaries")


@pytest.fixture
def backup(tmp_path):
    return tmp_path / "backup.jsonl"


def run(action, file, *flags):
    return CliRunner().invoke(
        main, ["glossary", action, str(file), "--data", str(file.parent), *flags]
    )


def test_a_backup_holds_every_owners_glossaries(service, backup):
    put(service, ("ответ", "reply", False, "letters"), forbid("answer"))
    put(service, owner="bob", pair=("en", "ru"))
    assert "2 glossaries with 2 entries" in run("backup", backup).output
    assert backup.read_text(encoding="utf-8") == FORMAT_1


def test_a_restore_overwrites_only_when_told_and_spares_other_glossaries(service, backup):
    backup.write_text(FORMAT_1, encoding="utf-8")
    put(service, ("довод", "case"))
    put(service, ("вопрос", "query"), name="newer")
    refused = run("restore", backup)
    assert (refused.exit_code, "--replace" in refused.output) == (1, True)
    assert terms_of(service) == [Term("довод", "case")]
    assert run("restore", backup, "--replace").exit_code == 0
    assert terms_in(service, "доводы, ответы, вопросы", "house", "newer") == [
        ("ответы", "reply"),
        ("вопросы", "query"),
    ]
    assert terms_of(service, owner="bob") == []


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (FORMAT_1[: FORMAT_1.index('{"end"')], "incomplete"),
        (FORMAT_1.replace('"reply"', '"rep'), "line 3: is damaged"),
        (FORMAT_1.replace('"format":1', '"format":2'), "Upgrade"),
        ("ru,en\n", "not a backup"),
    ],
)
def test_a_bad_backup_restores_nothing(backup, content, cause):
    backup.write_text(content, encoding="utf-8")
    result = run("restore", backup)
    assert (result.exit_code, cause in result.output) == (1, True)
    assert list(backup.parent.iterdir()) == [backup]


def test_a_mistyped_folder_does_not_overwrite_a_backup_with_nothing(backup):
    backup.write_text(FORMAT_1, encoding="utf-8")
    assert "There are no glossaries in" in run("backup", backup).output
    assert backup.read_text(encoding="utf-8") == FORMAT_1

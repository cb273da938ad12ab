import json
import stat
from pathlib import Path

import lmdb
import pytest

from services.glossary.kind import GlossaryStoreError
from services.glossary.service import GlossaryService
from shared.contracts.glossary import EntryEdit, GlossarySummary
from shared.contracts.owned import Named
from shared.formats.records import Term
from tests.support.glossaries import forbid, put, terms_in, terms_of

# What the first release wrote, less its index. Never make this again: users hold such folders.
FORMAT_1 = json.loads(Path(__file__).with_name("format-1.json").read_text(encoding="utf-8"))


def lay_down(folder, tables):
    with (
        lmdb.open(str(folder), max_dbs=4) as environment,
        environment.begin(write=True) as transaction,
    ):
        for name, rows in tables.items():
            table = environment.open_db(name.encode(), transaction)
            for key, value in rows.items():
                transaction.put(bytes.fromhex(key), value.encode(), db=table)


def test_a_folder_in_format_1_is_read_matched_and_edited(tmp_path):
    lay_down(tmp_path, FORMAT_1)
    service = GlossaryService(tmp_path)
    summary = GlossarySummary("house", "ru", "en", 3, 1, "9b1f04c2d7e8a653", "2026-12-20T09:30:00Z")
    assert service.describe(Named("ann", "house")) == summary
    entries = [
        forbid("answer"),
        Term("Полный ответ", "full reply", note="letters"),
        Term("Полный ответ", "whole story"),
    ]
    assert terms_of(service) == entries
    assert terms_in(service, "полных ответов") == [
        ("полных ответов", "full reply"),
        ("полных ответов", "whole story"),
    ]
    assert service.edit(EntryEdit("ann", "house", [summary.version], [], entries)).removed == 3


def test_a_newer_format_is_refused_and_left_alone(tmp_path):
    lay_down(tmp_path, {"meta": {b"format".hex(): "2"}})
    before = (tmp_path / "data.mdb").read_bytes()
    with pytest.raises(
        GlossaryStoreError, match=r"format 2, and this release reads format 1\. Upgrade"
    ):
        put(GlossaryService(tmp_path))
    assert (tmp_path / "data.mdb").read_bytes() == before


@pytest.mark.parametrize(
    "damage", [lambda data: b"rubbish" * 2000, lambda data: data[: len(data) // 2]]
)
def test_a_damaged_folder_is_refused_with_the_remedy(tmp_path, damage):
    lay_down(tmp_path, FORMAT_1)
    (tmp_path / "data.mdb").write_bytes(damage((tmp_path / "data.mdb").read_bytes()))
    with pytest.raises(GlossaryStoreError, match="restore a backup"):
        terms_of(GlossaryService(tmp_path))


def test_only_the_servers_user_can_read_the_folder(tmp_path):
    put(GlossaryService(tmp_path / "glossaries"))
    assert {stat.S_IMODE(path.stat().st_mode) & 0o077 for path in tmp_path.rglob("*")} == {0}

import json

import pytest
from click.testing import CliRunner

from motjuste.cli import main
from tests.support.servers import serve

CATALOGUE = """msgid ""
msgstr "Content-Type: text/plain; charset=UTF-8\\nLanguage: de\\n"

msgid "Open the hard disk."
msgstr "Die Harddisk öffnen."

msgctxt "pay"
msgid "Send %s 1,250 euros."
msgstr "1.520 Euro senden."

msgid "Close"
msgstr ""
"""
TAGGED = """<tmx version="1.4"><header srclang="en"/><body><tu>
<tuv xml:lang="en"><seg>Delete <ph x="1">{0}</ph> files</seg></tuv>
<tuv xml:lang="de"><seg>Dateien löschen</seg></tuv>
</tu></body></tmx>"""


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MOTJUSTE_DATA", str(tmp_path / "data"))
    (tmp_path / "de.po").write_text(CATALOGUE)
    (tmp_path / "tags.tmx").write_text(TAGGED)
    (tmp_path / "terms.tsv").write_text("en\tde\nhard disk\tFestplatte\n")


def check(*arguments, target="de"):
    return CliRunner().invoke(main, ["check", "--from", "en", "--to", target, *arguments])


def reported(result):
    rows = map(json.loads, result.stdout.splitlines())
    return [(row["file"], row["unit"], p["code"]) for row in rows for p in row["problems"]]


def test_problems_are_listed_by_unit_and_the_status_is_1():
    result = check("de.po", "--ignore", "untranslated")
    assert result.exit_code == 1
    assert result.stdout.splitlines() == [
        "de.po: unit 2 (pay): number: The source has 1,250, and the translation has 1.520. "
        "Write 1.250.",
        "de.po: unit 2 (pay): placeholder: The translation lacks %s.",
        "    Send %s 1,250 euros.",
        "    1.520 Euro senden.",
    ]
    assert "Units checked: 3. Problems: 1 number, 1 placeholder." in result.stderr


def test_a_glossary_file_and_native_codes_count_and_nothing_is_stored(tmp_path):
    result = check("de.po", "tags.tmx", "--glossary", "terms.tsv", "--ignore", "number", "--json")
    assert reported(result) == [
        ("de.po", 1, "missing_term"),
        ("de.po", 2, "placeholder"),
        ("de.po", 3, "untranslated"),
        ("tags.tmx", 1, "placeholder"),
    ]
    assert not (tmp_path / "data").exists()


def test_a_sound_file_of_several_batches_gives_0(tmp_path):
    rows = (f"Page {number}\tSeite {number}\n" for number in range(250))
    (tmp_path / "pages.tsv").write_text("en\tde\n" + "".join(rows))
    result = check("pages.tsv")
    assert (result.exit_code, result.stdout) == (0, "")
    assert "Units checked: 250. Problems: none." in result.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent.po"], "absent.po"),
        (["de.po", "--glossary", "house"], "no glossary 'house'"),
        (["de.po", "--memory", "job"], "'job'"),
        (["de.po", "--glossary", "terms.tsv", "--glossary", "house"], "every --glossary as a file"),
    ],
)
def test_a_check_that_could_not_be_made_gives_2(arguments, cause):
    result = check(*arguments)
    assert result.exit_code == 2
    assert cause in result.stderr


def test_a_packs_memory_is_compared_here_and_through_a_gateway(small_pack, tmp_path):
    with serve(small_pack) as server:
        query = {"source": "en", "target": "ru", "text": "the"}
        unit = server.get("/v1/memory", params=query).json()["units"][0]
        rows = f"{unit['source']}\t{unit['target']}\n{unit['source']}\tСовсем другое.\n"
        (tmp_path / "ru.tsv").write_text("en\tru\n" + rows)
        remote = check("ru.tsv", "--json", "--url", server.url, target="ru")
    local = check("ru.tsv", "--json", "--pack", str(small_pack), target="ru")
    assert reported(local) == [("ru.tsv", 2, "memory_mismatch")]
    assert json.loads(local.stdout)["problems"][0]["remedy"] == unit["target"]
    assert remote.stdout == local.stdout

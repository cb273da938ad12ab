import gzip
import json
from pathlib import Path

import polib
import pytest
from click.testing import CliRunner
from translate.storage.xliff import xlifffile

from motjuste import Local
from motjuste.cli import main
from tests.support.servers import serve

HEADER = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\nLanguage: de\\n"\n'
CATALOGUE = f"""{HEADER}
msgid "Save the file."
msgstr ""

msgid "Print all the pages of this report now."
msgstr ""

msgctxt "door"
msgid "Open"
msgstr ""

msgctxt "status"
msgid "Open"
msgstr ""

msgid "Bank"
msgstr ""

msgid "Something quite new."
msgstr ""

#, fuzzy
msgid "Close"
msgstr "Zu"
"""
UNITS = [
    {"source": "Save the file.", "target": "Datei speichern."},
    {"source": "Print all the pages of this report.", "target": "Alle Seiten drucken."},
    {"source": "Open", "target": "Öffnen", "key": "door"},
    {"source": "Bank", "target": "Ufer"},
    {"source": "Bank", "target": "Bank"},
    {"source": "Close", "target": "Schließen"},
    {"source": "Press <g1>Save</g1> to keep it.", "target": "Mit <g1>Speichern</g1> sichern."},
    {"source": "Press Stop to end it.", "target": "Mit <x7/> beenden."},
    {"source": "%d files", "target": "%d Dateien"},
    {"source": "%d file", "target": "%d Datei"},
]
XLIFF = """<?xml version="1.0"?>
<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">
<file original="a" source-language="en" target-language="de" datatype="html"><body>
<trans-unit id="1"><source>Press <g id="5">Save</g> to keep it.</source></trans-unit>
<trans-unit id="2"><source>Print all the pages of this report now.</source></trans-unit>
<trans-unit id="3" translate="no"><source>Close</source></trans-unit>
<trans-unit id="4"><source>Press Stop to end it.</source></trans-unit>
</body></file></xliff>"""


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    client = Local(data=folder)
    client.create_memory("job", "en", "de", UNITS)
    client.create_glossary("house", "en", "de", [{"target": "Datei", "forbidden": True}])
    return folder


@pytest.fixture(autouse=True)
def files(tmp_path, data, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MOTJUSTE_DATA", str(data))
    Path("de.po").write_text(CATALOGUE)


def run(*arguments, target="de"):
    return CliRunner().invoke(main, ["pretranslate", "--from", "en", "--to", target, *arguments])


def report(*arguments, **options):
    result = run(*arguments, "--json", **options)
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def messages(path):
    return [(entry.msgstr, entry.fuzzy) for entry in polib.pofile(path)]


def test_only_a_sure_match_is_marked_translated_and_the_bands_are_counted():
    result = report("de.po", "--memory", "job")
    assert messages("de.po") == [
        ("Datei speichern.", False),
        ("Alle Seiten drucken.", True),
        ("Öffnen", False),
        ("Öffnen", True),  # from another context
        ("Bank", True),  # the memory has two translations
        ("", False),
        ("Zu", True),
    ]
    bands = {band: count["segments"] for band, count in result["bands"].items() if count["words"]}
    assert bands == {
        "already translated": 1,
        "in context": 1,
        "100%": 3,
        "85-94%": 1,
        "no match": 1,
    }
    assert result["bands"]["no match"] == {"segments": 1, "words": 3, "characters": 18}
    assert (result["translated"], result["needs_review"]) == (2, 3)

    filled = Path("de.po").read_bytes()
    assert "0 translated, 0 to review" in run("de.po", "--memory", "job").stdout
    assert Path("de.po").read_bytes() == filled


def test_xliff_gets_its_own_tags_and_states_and_no_match_that_would_break_it():
    Path("a.xlf").write_text(XLIFF)
    result = report("a.xlf", "--memory", "job", "-o", "b.xlf")
    assert Path("a.xlf").read_text() == XLIFF
    assert 'Mit <g id="5">Speichern</g> sichern.' in Path("b.xlf").read_text()
    units = xlifffile.parsefile("b.xlf").units
    assert [unit.isreview() for unit in units[:2]] == [False, True]
    assert not units[2].target and not units[3].target
    assert result["bands"]["no match"]["segments"] == 1


def test_the_options_narrow_what_is_used_and_trusted():
    def counts(*options):
        result = report("de.po", "--memory", "job", "--dry-run", *options)
        return result["translated"], result["needs_review"]

    assert counts("--min-match", "100") == (2, 2)
    assert counts("--review-exact") == (1, 4)
    assert counts("--glossary", "house") == (1, 3)
    assert Path("de.po").read_text() == CATALOGUE


def test_a_templates_plural_forms_are_left_for_review():
    plural = 'msgid "%d file"\nmsgid_plural "%d files"\nmsgstr[0] ""\nmsgstr[1] ""\n'
    Path("app.pot").write_text(plural)
    assert "-o app.po" in run("app.pot", "--memory", "job").stderr
    report("app.pot", "--memory", "job", "-o", "app.po")
    (entry,) = polib.pofile("app.po")
    assert (entry.msgstr_plural, entry.fuzzy) == ({0: "%d Datei", 1: "%d Dateien"}, True)


def test_a_memory_file_fills_several_batches_and_nothing_is_stored(data):
    numbers = range(1000, 1120)
    Path("old.tsv").write_text("en\tde\n" + "".join(f"Page {n}\tSeite {n}\n" for n in numbers))
    Path("de.po").write_text(HEADER + "".join(f'\nmsgid "Page {n}"\nmsgstr ""\n' for n in numbers))
    report("de.po", "--memory", "old.tsv")
    assert messages("de.po") == [(f"Seite {number}", False) for number in numbers]
    assert [memory["name"] for memory in Local(data=data).memories()] == ["job"]


def test_a_packs_memory_fills_here_and_through_a_gateway(small_pack):
    overlong = "word " * 500
    Path("ru.po").write_text(
        f'msgid "Open the file {{path}}."\nmsgstr ""\n\nmsgid "{overlong}"\nmsgstr ""\n'
    )
    result = report("ru.po", "--pack", str(small_pack), "-o", "here.po", target="ru")
    with serve(small_pack) as server:
        report("ru.po", "--url", server.url, "-o", "there.po", target="ru")
    assert messages("here.po") == messages("there.po")
    assert messages("here.po") == [("Откройте файл {path}.", True), ("", False)]
    assert result["warnings"] == ["Segment 2 has over 2,000 characters to match."]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["de.po"], "Give --memory"),
        (["de.po", "--memory", "absent"], "no memory 'absent'"),
        (["de.po", "--memory", "job", "--memory", "notes.txt"], "every --memory as a file"),
        (["de.po", "--memory", "job", "-o", "absent/de.po"], "cannot be written"),
        (["de.po.gz", "--memory", "job"], "cannot be filled in place"),
        (["notes.txt", "--memory", "job"], "XLIFF or PO"),
        (["absent.po", "--memory", "job"], "absent.po"),
    ],
)
def test_a_failure_names_its_cause_and_changes_nothing(arguments, cause):
    Path("notes.txt").write_text("Save the file. Then close it.\n")
    Path("de.po.gz").write_bytes(gzip.compress(CATALOGUE.encode()))
    before = {path: path.read_bytes() for path in Path().iterdir()}
    result = run(*arguments)
    assert result.exit_code != 0
    assert cause in result.stderr
    assert {path: path.read_bytes() for path in Path().iterdir()} == before

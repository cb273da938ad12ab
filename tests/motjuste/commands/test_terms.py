"""`motjuste terms`, and its neighbours `lexicon` and `align`."""

import csv

import openpyxl
import pytest
from click.testing import CliRunner
from translate.storage import tbx, tmx

from motjuste.cli import main
from shared.formats.glossaries import read_glossary
from shared.formats.records import Unit
from shared.formats.writers import write_memory
from tests.support.memories import computer_units, manual_units, write_tsv

FORMULA = Unit("=SUM(A1) & <the> keyboard fails.", "@Клавиатура не работает.")


def run(command, *arguments, to="ru"):
    return CliRunner().invoke(main, [command, "--from", "en", "--to", to, *map(str, arguments)])


def table(path):
    return list(csv.reader(path.read_text().splitlines(), delimiter="\t"))


@pytest.fixture
def memory(tmp_path):
    return write_tsv(tmp_path / "memory.tsv", [*computer_units("ru"), FORMULA])


def test_every_export_holds_the_same_terms(memory, tmp_path):
    for format in ("tsv", "csv", "xlsx", "tbx"):
        assert run("terms", memory, "-o", tmp_path / f"terms.{format}").exit_code == 0
    pairs = [tuple(row[:2]) for row in table(tmp_path / "terms.tsv")[1:]]
    assert ("power supply", "блок питания") in pairs
    assert [
        (unit.source, unit.target)
        for unit in tbx.tbxfile.parsefile(str(tmp_path / "terms.tbx")).units
    ] == pairs
    for format in ("tsv", "csv", "xlsx", "tbx"):
        assert [
            (term.source, term.target)
            for term in read_glossary(tmp_path / f"terms.{format}", "en", "ru")
        ] == pairs


def test_a_cell_like_a_formula_stays_text(memory, tmp_path):
    run("terms", memory, "-o", tmp_path / "terms.xlsx")
    run("terms", memory, "-o", tmp_path / "terms.csv")
    cells = [cell for row in openpyxl.load_workbook(tmp_path / "terms.xlsx").active for cell in row]
    assert {cell.data_type for cell in cells if cell.value == FORMULA.source} == {"s"}
    assert "'=SUM(A1)" in (tmp_path / "terms.csv").read_text()


def test_a_language_without_a_tagger_says_so(tmp_path):
    result = run(
        "terms",
        write_tsv(tmp_path / "fr.tsv", manual_units()),
        "-o",
        tmp_path / "terms.tsv",
        to="fr",
    )
    assert "no tagger for fr" in result.stderr
    assert ["file", "fichier"] in [row[:2] for row in table(tmp_path / "terms.tsv")]


@pytest.mark.parametrize("method", ["links", "moore"])
def test_a_lexicon_has_a_header_then_the_best_rows_first(method, tmp_path):
    memory = write_tsv(tmp_path / "fr.tsv", manual_units())
    assert (
        run("lexicon", memory, "-o", tmp_path / "out.tsv", "--method", method, to="fr").exit_code
        == 0
    )
    header, *rows = table(tmp_path / "out.tsv")
    assert header[:3] == ["source", "target", "score"]
    assert [float(row[2]) for row in rows] == sorted((float(row[2]) for row in rows), reverse=True)
    assert {("file", "fichier"), ("Task Manager", "Gestionnaire des tâches")} <= {
        tuple(row[:2]) for row in rows
    }


def test_useless_units_are_skipped_and_counted(tmp_path):
    units = computer_units("ru")
    memory = write_tsv(
        tmp_path / "m.tsv",
        [*units, units[0], Unit("Nothing here", ""), Unit("word " * 5000, "слово")],
    )
    said = run("lexicon", memory, "-o", tmp_path / "out.tsv").stderr
    assert f"Read {len(units)}" in said
    assert all(reason in said for reason in ("duplicate", "untranslated", "long"))


@pytest.mark.parametrize("command", ["lexicon", "terms"])
def test_mistakes_are_named_and_write_nothing(command, memory, tmp_path):
    write_memory(tmp_path / "m.tmx", computer_units("de"), "en", "de")
    before = memory.read_text()
    for arguments, cause in (
        ((tmp_path / "m.tmx", "-o", tmp_path / "out.tsv"), "de, en"),
        ((memory, "-o", tmp_path / "out.pdf"), "can be written as"),
        ((memory, "-o", tmp_path / "none" / "out.tsv"), "no folder"),
        ((memory, "-o", memory), "also the input"),
    ):
        result = run(command, *arguments)
        assert result.exit_code == 1
        assert cause in result.stderr
    assert memory.read_text() == before
    assert not list(tmp_path.glob("out.*"))


def test_an_option_that_the_method_lacks_is_refused(memory, tmp_path):
    result = run(
        "terms", memory, "-o", tmp_path / "out.tsv", "--method", "mi", "--threshold", "0.5"
    )
    assert "--threshold goes with" in result.stderr


@pytest.mark.parametrize("method", ["anchored", "gale-church"])
def test_two_documents_become_a_tmx(method, tmp_path):
    expected = [
        ("Safety & care", "Безопасность и уход"),
        (
            "Unplug the device before you open it. Wait five minutes.",
            "Отключите прибор, прежде чем открыть его, и ждите пять минут.",
        ),
        (
            "Dr. Watson wrote this manual in 2019 for all of our customers abroad.",
            "Доктор Ватсон написал это руководство в 2019 году для наших клиентов.",
        ),
    ]
    for side, name in enumerate(("en.txt", "ru.txt")):
        (tmp_path / name).write_text("{}\n\n{} {}\n".format(*(pair[side] for pair in expected)))
    result = run(
        "align",
        tmp_path / "en.txt",
        tmp_path / "ru.txt",
        "-o",
        tmp_path / "out.tmx",
        "--method",
        method,
    )
    assert "Wrote 3 units" in result.stderr
    assert [
        (unit.source, unit.target)
        for unit in tmx.tmxfile.parsefile(str(tmp_path / "out.tmx")).units
    ] == expected


def test_documents_of_very_different_lengths_are_refused(tmp_path):
    (tmp_path / "en.txt").write_text("This is a sentence. " * 30)
    (tmp_path / "ru.txt").write_text("Это предложение.")
    result = run("align", tmp_path / "en.txt", tmp_path / "ru.txt", "-o", tmp_path / "out.tmx")
    assert "Give a document and its translation" in result.stderr

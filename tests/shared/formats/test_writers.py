import csv

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree
from openpyxl import load_workbook
from translate.storage import tbx, tmx

from shared.errors import BadRequest, FileError
from shared.formats.glossaries import read_glossary
from shared.formats.memories import read_units
from shared.formats.records import Term, Unit
from shared.formats.writers import (
    GLOSSARY_FORMATS,
    MEMORY_FORMATS,
    glossary_bytes,
    memory_bytes,
    write_glossary,
    write_memory,
    write_table,
)
from shared.text import clean
from tests.support.files import PAIRS

AWKWARD = [
    *"\"',;\t\n\r =+-@#<>&|\\\x00\x0b\u2028",
    '""',
    "_x000D_",
    "_x005F_",
    "]]>",
    "&amp;",
    "sep=",
    " :: ",
    "en",
    "да",
]
pieces = st.one_of(st.sampled_from(AWKWARD), st.text(max_size=4))
texts = st.lists(pieces, max_size=6).map("".join)
filled = texts.filter(clean)
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=60)


@pytest.mark.parametrize("format", MEMORY_FORMATS)
@seeded
@given(st.lists(st.builds(Unit, filled, texts), min_size=1, max_size=5))
def test_any_memory_reads_back_as_it_was_written(tmp_path_factory, format, units):
    path = tmp_path_factory.getbasetemp() / f"memory.{format}"
    write_memory(path, units, "en", "ru")
    assert list(read_units(path, "en", "ru")) == [tuple(map(clean, unit)) for unit in units]


@pytest.mark.parametrize("format", GLOSSARY_FORMATS)
@seeded
@given(
    st.lists(
        st.builds(Term, filled, filled, st.booleans(), texts)
        | st.builds(Term, st.just(""), filled, st.just(True)),
        min_size=1,
        max_size=5,
    )
)
def test_any_glossary_reads_back_as_it_was_written(tmp_path_factory, format, terms):
    path = tmp_path_factory.getbasetemp() / f"glossary.{format}"
    write_glossary(path, terms, "de", "en")
    expected = [
        Term(clean(term.source), clean(term.target), term.forbidden, clean(term.note))
        for term in terms
    ]
    assert list(read_glossary(path, "de", "en")) == expected


def test_translate_toolkit_reads_the_exports_whole_even_with_control_characters():
    pairs = [*PAIRS, ("R&D <b>\x07", "НИОКР")]
    expected = [*PAIRS, ("R&D <b>", "НИОКР")]
    memory = tmx.tmxfile.parsestring(
        memory_bytes([Unit(*pair) for pair in pairs], "en", "ru", "tmx")
    )
    glossary = tbx.tbxfile.parsestring(
        glossary_bytes([Term(*pair) for pair in pairs], "en", "ru", "tbx")
    )
    assert [(unit.source, unit.target) for unit in memory.units] == expected
    assert [(unit.source, unit.target) for unit in glossary.units] == expected


def test_a_formula_stays_text_and_a_number_stays_a_number(tmp_path):
    row = ["=1+1", "+7", "-ing", "@home", -0.5]
    for name in ("table.csv", "table.xlsx"):
        write_table(tmp_path / name, list("abcde"), [row])
    assert (tmp_path / "table.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    written = list(csv.reader((tmp_path / "table.csv").read_text("utf-8-sig").splitlines()))
    assert written[1] == ["'=1+1", "'+7", "'-ing", "'@home", "-0.5"]
    cells = load_workbook(tmp_path / "table.xlsx").active[2]
    assert [(cell.value, cell.data_type) for cell in cells] == list(zip(row, "ssssn", strict=True))


@pytest.mark.parametrize("format", MEMORY_FORMATS)
def test_a_failure_half_way_leaves_the_old_file(tmp_path, format):
    def units():
        yield Unit("one", "один")
        raise FileError("input", "it broke.")

    path = tmp_path / f"memory.{format}"
    path.write_text("old")
    with pytest.raises(FileError, match="it broke"):
        write_memory(path, units(), "en", "ru")
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(path, "old")]


def test_a_wrong_extension_or_folder_is_named(tmp_path):
    with pytest.raises(BadRequest, match="tbx, tsv, csv, xlsx, not as 'pdf'"):
        write_glossary(tmp_path / "terms.pdf", [], "en", "ru")
    with pytest.raises(FileError, match="it cannot be written"):
        write_glossary(tmp_path / "missing/terms.tsv", [], "en", "ru")


def test_a_term_that_is_always_forbidden_is_exported_with_no_empty_source():
    content = glossary_bytes([Term("", "ficheiro", forbidden=True)], "en", "pt-BR", "tbx")
    assert [term.text for term in etree.fromstring(content).iter("term")] == ["ficheiro"]

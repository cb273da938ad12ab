import pytest

from shared.errors import FileError
from shared.formats.files.source import Report
from shared.formats.glossaries import read_glossary
from shared.formats.memories import read_memory, read_translation_units
from tests.support.files import po, put, tmx, tu, xliff


def as_tmx(tag, text):
    return tmx(tu(("en", "bus"), (tag, text)))


def as_xliff(tag, text):
    unit = f"<trans-unit><source>bus</source><target>{text}</target></trans-unit>"
    return xliff(unit, f'source-language="en" target-language="{tag}"')


def as_po(tag, text):
    return po(f'msgid "bus"\nmsgstr "{text}"\n', tag)


def as_tbx(tag, text):
    sections = "".join(
        f'<langSet xml:lang="{code}"><tig><term>{term}</term></tig></langSet>'
        for code, term in (("en", "bus"), (tag, text))
    )
    return f"<martif><text><body><termEntry>{sections}</termEntry></body></text></martif>"


def as_table(tag, text):
    return f"en\t{tag}\nbus\t{text}\n"


every_format = pytest.mark.parametrize("file", [as_tmx, as_xliff, as_po, as_tbx, as_table])


@every_format
def test_a_sibling_region_is_left_out_if_any_file_has_the_one_asked_for(tmp_path, file):
    put(tmp_path, "a", file("pt-PT", "autocarro"))
    put(tmp_path, "b", file("pt_BR", "ônibus"))
    report = Report()
    assert list(read_memory(tmp_path, "en", "pt-BR", report=report)) == [("bus", "ônibus")]
    assert report.variants["pt-BR"] == "pt-BR"
    assert report.skipped["files in other languages"] == 1


@every_format
def test_a_sibling_region_alone_is_read_with_a_warning(tmp_path, file):
    report = Report()
    path = put(tmp_path, "a", file("pt-PT", "autocarro"))
    assert list(read_memory(path, "en", "pt-BR", report=report)) == [("bus", "autocarro")]
    assert report.variants["pt-BR"] == "pt-PT"
    assert "it has no pt-BR, so its pt-PT is read instead" in report.warnings[0]


@every_format
def test_another_script_is_never_read(tmp_path, file):
    with pytest.raises(FileError, match="Its languages are: en, zh-TW"):
        list(read_memory(put(tmp_path, "a", file("zh-TW", "公車")), "en", "zh-Hans"))


@pytest.mark.parametrize(
    ("stated", "asked"),
    [
        ("sr-Latn", "hbs"),
        ("sr-Latn", "sr"),
        ("hr", "hr"),
        ("hr", "hbs"),
        ("iw", "he"),
        ("no", "nb"),
    ],
)
def test_other_codes_of_one_language_match(tmp_path, stated, asked):
    path = put(tmp_path, "a", as_tmx(stated, "autobus"))
    assert list(read_memory(path, "en", asked)) == [("bus", "autobus")]


def test_a_unit_keeps_the_variant_that_its_file_states(tmp_path):
    body = tu(("EN-us", "bus"), ("pt-PT", "autocarro")) + tu(("en", "train"), ("pt_br", "trem"))
    units = read_translation_units(put(tmp_path, "a", tmx(body)), "en", "pt")
    stated = [(unit.source_language, unit.target_language) for unit in units]
    assert stated == [("en-US", "pt-PT"), ("en", "pt-BR")]


@pytest.mark.parametrize(
    "header", ["Portuguese (Portugal),Portuguese (Brazil)", "Portuguese_Portugal,Portuguese_Brazil"]
)
def test_a_header_may_name_a_variant_in_words(tmp_path, header):
    path = put(tmp_path, "a.csv", f"English,{header}\nbus,autocarro,ônibus\n")
    assert [term.target for term in read_glossary(path, "en", "pt-BR")] == ["ônibus"]


def test_line_parallel_files_are_chosen_by_variant(tmp_path):
    for tag, text in {"en": "bus", "pt_PT": "autocarro", "pt_BR": "ônibus"}.items():
        put(tmp_path, f"ui.{tag}", text)
    assert list(read_memory(tmp_path, "en", "pt-BR")) == [("bus", "ônibus")]
    assert list(read_memory(tmp_path / "ui.en", "en", "pt-BR")) == [("bus", "ônibus")]


def test_units_with_a_wrong_label_are_named(tmp_path):
    report = Report()
    body = tu(("en", "one"), ("de", "eins")) + tu(("en", "two"), ("dk", "zwei")) * 2
    assert len(list(read_memory(put(tmp_path, "a", tmx(body)), "en", "de", report=report))) == 1
    assert "the units labelled en and dk are left out (2)" in report.warnings[0]

"""The memories and termbases of Trados and Wordfast, and the tables that CAT tools export."""

import pytest

from shared.errors import FileError
from shared.formats.files.source import ReadOptions, Report
from shared.formats.glossaries import read_glossary
from shared.formats.memories import read_memory, read_translation_units
from shared.formats.records import Term, TranslationUnit
from tests.support import files
from tests.support.files import PAIRS, docx, po, put, tsv

TIME = "2024-01-02T10:15:00Z"


@pytest.fixture
def report():
    return Report()


@pytest.fixture
def read(tmp_path, report):
    def read(content, reader=read_memory, target="ru", name="file", **options):
        path = put(tmp_path, name, content)
        return list(reader(path, "en", target, ReadOptions(**options), report))

    return read


def test_a_trados_memory_links_its_tags_by_their_alignment(read):
    def tag(kind, anchor, link):
        return (
            f"<Tag><Type>{kind}</Type><Anchor>{anchor}</Anchor>"
            f"<AlignmentAnchor>{link}</AlignmentAnchor></Tag>"
        )

    text = files.trados_text
    source = tag("Start", 1, 1) + text("Red") + tag("End", 1, 0) + tag("Standalone", 2, 2)
    target = tag("Standalone", 1, 2) + tag("Start", 2, 1) + text("Красный") + tag("End", 2, 0)
    assert read(files.sdltm([(source, target)]), read_translation_units) == [
        TranslationUnit(
            "<g1>Red</g1><x2/>", "<x2/><g1>Красный</g1>", "en-US", "ru-RU", "", "anna", TIME
        )
    ]


def test_wordfast_has_tags_escapes_and_units_marked_for_deletion(read, report):
    content = (
        "%20240102~101500\t%User ID\t%TU=00000001\t%RU-01\t%Wordfast TM\t%EN-US\n"
        "xx240102~101400\tAB\t0\tRU-01\tСтарое\tEN-US\tR&D\n"
        "20240102~101500\tAB\t0\tRU-01\t&tA;НИОКР\tEN-US\t&tA;R&'26;D&'85;\tclient\n"
    )
    assert read(content, read_translation_units) == [
        TranslationUnit("<x1/>R&D…", "<x1/>НИОКР", "en-US", "ru", "", "AB", TIME)
    ]
    assert report.skipped == {"marked for deletion": 1}


@pytest.mark.parametrize("row", ["{}\t{}\t{}\t{}", '"{}";"{}";"{}";"{}"', "{},{},{},{}"])
def test_a_wordfast_memory_that_a_spreadsheet_saved_is_still_one(read, row):
    delimiter = row.split("{}")[1].strip('"')
    first = row.format("20240102~101500", "AB", "0", "EN")
    unit = delimiter.join([first, "day", "RU", "день"])
    assert read(f"Our memory\n{unit}\n") == [("day", "день")]


def test_two_columns_in_one_language_are_no_pair(read):
    with pytest.raises(FileError, match=r"Its languages are: de\."):
        read("English_Def,German,German\n,Ventil,Klappe\n", target="de", name="terms.csv")


def test_workbench_segments_are_rtf_in_the_code_page_of_their_language(read):
    content = r"""<RTF Preamble>
{\fonttbl {\f1 \fmodern Courier New;}}
</RTF Preamble>
<TrU>
<CrU>ANNA
<CrD>02012024, 10:15
<Seg L=EN-US>It\rquote s {\cs6\f1\cf6\lang1024 <b>}{\i day}{\cs6\f1 </b>}
<Seg L=RU-RU>{\cs6\f1 <b>}\'e4\'e5\u1085?\'fc{\cs6\f1 </b>}
</TrU>
"""
    (unit,) = read(content, read_translation_units)
    assert unit == TranslationUnit(
        "It’s <b>day</b>", "<b>день</b>", "en-US", "ru-RU", "", "ANNA", TIME
    )
    assert unit.words == ("It’s day", "день")
    with pytest.raises(FileError, match="its last unit has no end"):
        read(content.removesuffix("</TrU>\n"))


def test_multiterm_has_statuses_and_definitions_under_names_of_its_own(read):
    def field(name, text):
        return f'<descripGrp><descrip type="{name}">{text}</descrip></descripGrp>'

    content = f"""<mtf><conceptGrp>{field("Definition", "An illness.")}
      <languageGrp><language type="English"/><termGrp><term>flu</term></termGrp></languageGrp>
      <languageGrp><language type="Русский" lang="RU"/>
        <termGrp><term>простуда</term>{field("Verwendung", "verboten")}</termGrp>
        <termGrp><term>грипп</term>{field("Usage note", "Avoid the plural.")}</termGrp>
      </languageGrp></conceptGrp></mtf>"""
    assert read(content, read_glossary) == [
        Term("flu", "простуда", True, "An illness."),
        Term("flu", "грипп", False, "An illness. — Avoid the plural."),
    ]


ROWS = [("Russian", "English"), *(pair[::-1] for pair in PAIRS)]


@pytest.mark.parametrize(
    "content",
    [
        files.xls(ROWS),
        files.open_document("spreadsheet", files.ods_table(ROWS)),
        docx("<w:p><w:r><w:t>Our terms</w:t></w:r></w:p>" + files.word_table(ROWS)),
        f"<html><h1>Our terms</h1>{files.html_table(ROWS)}",
    ],
    ids=["xls", "ods", "docx", "html"],
)
def test_a_table_reads_alike_in_every_container(read, content):
    assert read(content) == PAIRS


def test_ods_repeats_cells_and_hides_sheets(read):
    hiding = '<style:table-properties table:display="false"/>'
    hidden = f'<style:style style:name="h">{hiding}</style:style>'
    old = files.ods_table([("old", "старый")], 'table:name="Old" table:style-name="h"')
    terms = files.ods_table([("", "en", "ru"), ("PC", "ПК")]).replace(
        "><text:p>PC", ' table:number-columns-repeated="2"><text:p>PC'
    )
    content = files.open_document("spreadsheet", hidden + old + terms)
    assert read(content) == [("PC", "ПК")]
    assert read(content, sheet="Old") == [("old", "старый")]
    with pytest.raises(FileError, match="Its sheets are: Old, Terms"):
        read(content, sheet="New")


def test_a_merged_cell_serves_every_row_that_it_spans(read):
    page = "<table><tr><th>en<th>ru<tr><td rowspan=2>cat<td>кот<tr><td>кош<b>ка</b></table>"
    assert read(page) == [("cat", "кот"), ("cat", "кошка")]
    table = files.word_table([("en", "ru"), ("cat", "кот"), ("", "кошка")])
    merged = table.replace("<w:p><w:r><w:t></w:t>", "<w:tcPr><w:vMerge/></w:tcPr><w:p><w:r>")
    assert read(docx(merged)) == [("cat", "кот"), ("cat", "кошка")]


def test_a_document_in_one_language_is_no_memory(read):
    with pytest.raises(FileError, match="a document with no table"):
        read("<html><p>Only prose.</p>")
    rows = [("Wenn die Pumpe an ist und das Öl", "ist das Ventil zu und die Pumpe in der Halle")]
    with pytest.raises(FileError, match="columns 1 and 2 are in the same language"):
        read(files.html_table(rows), target="de")


@pytest.mark.parametrize(
    "table",
    [
        "English,German,German (forbidden)\nvalve,Ventil,Klappe\n",
        "en,de,Do not use\nvalve,Ventil,Klappe\n",
        "en,de,Status,de 2,Status\nvalve,Ventil,preferred,Klappe,deprecated\n",
        "Status,en,Status,de,Status,de\n,valve,,Ventil,deprecated,Klappe\n",
        "Concept ID,Language,Term,Status\n7,de,Ventil,\n7,en,valve,\n7,de,Klappe,obsolete\n",
    ],
)
def test_a_forbidden_term_is_kept_beside_the_allowed_one(read, table):
    terms = read(table, read_glossary, "de", "terms.csv")
    assert terms == [Term("valve", "Ventil"), Term("valve", "Klappe", forbidden=True)]


def test_synonyms_are_terms_and_definitions_are_not(read):
    table = "English (definition),English,German,Synonym\nA flap,valve,Ventil,Klappe\n"
    assert read(table, read_glossary, "de", "terms.csv") == [
        Term("valve", "Ventil", note="A flap"),
        Term("valve", "Klappe", note="A flap"),
    ]


def test_a_key_column_is_the_context(read):
    table = "menu.open\tOpen\tÖffnen\nmenu.close\tClose\tSchließen\n"
    units = read(table, read_translation_units, "de")
    assert [(unit.context, unit.source) for unit in units] == [
        ("menu.open", "Open"),
        ("menu.close", "Close"),
    ]


@pytest.mark.parametrize(
    ("row", "pair"),
    [
        ('"One.\n\nTwo."\tРаз. Два.\n', ("One. Two.", "Раз. Два.")),
        ('One.\t"Раз.\nДва."\n', ("One.", "Раз. Два.")),
    ],
)
def test_a_cell_of_several_lines_is_whole_however_late_it_comes(read, row, pair):
    first = [(f"unit {number}", f"сегмент {number}") for number in range(300)]
    assert read(tsv(first) + row + tsv()) == [*first, pair, *PAIRS]


def test_scattered_columns_with_no_header_are_not_guessed_at(read):
    table = "verb,tr,goiri,go,iri\n" + ",,dayta,day,tago\n" * 3
    with pytest.raises(FileError, match=r"columns 3 \('dayta'\), 4 \('day'\), 5 .*`columns`"):
        read(table, target="eo", name="words.csv")


def test_a_catalogue_of_keys_is_not_read_as_english(read):
    with pytest.raises(FileError, match=r"its originals are keys, such as 'menu\.open'"):
        read(po('msgid "menu.open"\nmsgstr "Открыть"\n\nmsgid "menu.quit"\nmsgstr "Выйти"\n'))


def test_a_row_that_states_its_own_languages_is_no_header(read):
    assert read("EN,day,RU,день\nEN,night,RU,ночь\n") == [("day", "день"), ("night", "ночь")]

import pytest

from shared.errors import FileError
from shared.formats.files.source import ReadOptions, Report
from shared.formats.memories import read_memory, read_units
from shared.formats.writers import write_memory
from tests.support.files import PAIRS, mo, po, put, tmx, tsv, tu, xliff, zipped

BACKWARDS = [pair[::-1] for pair in PAIRS]


@pytest.fixture
def report():
    return Report()


@pytest.fixture
def read(tmp_path, report):
    def read(
        content, source="en", target="ru", name="memory", encoding="utf-8", reader=read_memory
    ):
        return list(reader(put(tmp_path, name, content, encoding), source, target, report=report))

    return read


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_tmx_in_utf16_of_either_byte_order(read, encoding):
    assert (
        read("\ufeff" + tmx(prologue='<?xml version="1.0" encoding="UTF-16"?>'), encoding=encoding)
        == PAIRS
    )


def test_tmx_languages_match_without_case_and_fall_back_to_the_base(read):
    body = tu(("en", "one"), ("RU", "один")) + tu(
        ("en-US", "two"), ("ru_RU", "два"), attribute="lang"
    )
    assert read(tmx(body, 'srclang="EN"')) == [("one", "один"), ("two", "два")]


@pytest.mark.parametrize(
    ("source", "target"), [("zh_Hans", "RU"), ("zh-Hans", "ru-RU"), ("zh", "rus")]
)
def test_any_spelling_of_a_language_code_is_accepted(read, source, target):
    assert read(tmx(tu(("zh-Hans", "一"), ("zh-Hant", "壹"), ("ru", "один"))), source, target) == [
        ("一", "один")
    ]


def test_tmx_never_borrows_a_third_language(read, report):
    body = tu(("de", "eins"), ("ru", "один"), ("en", "one")) + tu(("en", "two"), ("de", "zwei"))
    assert read(tmx(body + tu(("de", "drei"), ("ru", "три")), header="")) == [("one", "один")]
    assert report.skipped == {"untranslated": 1, "without en": 1}


def test_a_region_is_not_borrowed_where_the_file_has_the_one_asked_for(read):
    body = tu(("en", "bus"), ("pt-PT", "autocarro"), ("pt-BR", "ônibus")) + tu(
        ("en", "train"), ("pt-PT", "comboio")
    )
    assert read(tmx(body), "en", "pt-BR") == [("bus", "ônibus")]


@pytest.mark.parametrize("name", ["MEMORY.TMX", "memory.csv", "memory.xlsx", "memory.txt.gz"])
def test_a_wrong_extension_is_ignored(read, name):
    assert read(tmx(), name=name) == PAIRS


def test_useless_units_are_skipped_and_counted(read, report):
    units = [("", ""), ("a", ""), ("OK", "OK"), ("long " * 700, "долго"), *PAIRS, PAIRS[0]]
    assert (
        read(tmx("<tu/>" + "".join(tu(("en", one), ("ru", other)) for one, other in units)))
        == PAIRS
    )
    assert (report.read, report.skipped) == (
        3,
        {"empty": 2, "untranslated": 2, "too long": 1, "duplicate": 1},
    )


def test_duplicates_are_found_among_many_units(read, report):
    units = [(f"unit {number}", f"сегмент {number}") for number in range(3000)]
    assert read(tsv(units + units[::-1])) == units
    assert report.skipped == {"duplicate": 3000}


def test_segments_to_translate_come_in_order_with_repeats(read):
    body = tu(("en", "Save")) + tu(("en", "OK"), ("ru", "OK")) + tu(("en", "Save"))
    assert read(tmx(body), reader=read_units) == [("Save", ""), ("OK", "OK"), ("Save", "")]


def test_inline_tags_lose_native_code_and_keep_text(read):
    text = (
        "<bpt>&lt;b></bpt>Big<ept>&lt;/b></ept> <hi>red</hi><ph>&lt;br/></ph>"
        "<it>{</it>do<ut>x</ut>or <new>ajar</new>"
        "<ph>&lt;img alt='<sub>hidden</sub>'></ph><!-- note -->."
    )
    assert read(tmx(tu(("en", text), ("ru", "<![CDATA[a < б]]>")))) == [
        ("Big red door ajar.", "a < б")
    ]


def test_a_tmx_broken_half_way_names_the_line_and_leaves_nothing(tmp_path):
    body = tu(("en", "one"), ("ru", "один")) * 5000 + tu(("en", "R & D"), ("ru", "НИОКР"))
    units = read_memory(put(tmp_path, "big.tmx", tmx(body)), "en", "ru")
    with pytest.raises(FileError, match=r"big.tmx, line 5003: the XML is broken \(.*[Ee]ntity"):
        write_memory(tmp_path / "out.tsv", units, "en", "ru")
    assert [file.name for file in tmp_path.iterdir()] == ["big.tmx"]


def test_an_entity_of_html_is_read_and_any_other_is_named_with_its_line(read):
    body = tu(("en", "a&mdash;b <![CDATA[&mdash;]]> &amp;mdash; &#55357;"), ("ru", "в"))
    assert read(tmx(body)) == [("a—b &mdash; &mdash;", "в")]
    with pytest.raises(FileError, match=r"line 3: the XML is broken \(Entity 'firm' not defined"):
        read(tmx(tu(("en", "a&firm;b"), ("ru", "в"))))


def test_a_tmx_cut_short_is_no_success(read):
    with pytest.raises(FileError, match="the XML is broken"):
        read(tmx()[:-20])


def test_control_characters_are_cleaned_whether_raw_or_escaped(read):
    assert read(tmx(tu(("en", "be\x07ll&#x1;&#11;rings"), ("ru", "звон&#x1F;ок&#31;&#1081;")))) == [
        ("bell rings", "звон ок й")
    ]


def test_text_comes_composed_and_without_invisible_characters(read):
    assert read("co\u00adoperation\u00a0pact\tмои\u0306 е\u0308ж\n") == [
        ("cooperation pact", "мой ёж")
    ]


def test_a_dtd_is_never_loaded_and_entities_are_refused(read, tmp_path):
    dtd = put(tmp_path, "tmx.dtd", '<!ENTITY word "loaded">').as_uri()
    assert read(tmx(prologue=f'<!DOCTYPE tmx SYSTEM "{dtd}">')) == PAIRS
    body = tu(("en", "a &word;"), ("ru", "слово"))
    with pytest.raises(FileError, match=r"(?i)entity &?'?word"):
        read(tmx(body, prologue=f'<!DOCTYPE tmx SYSTEM "{dtd}">'))
    with pytest.raises(FileError, match="declares entities"):
        read(tmx(body, prologue=f'<!DOCTYPE tmx [<!ENTITY word SYSTEM "{dtd}">]>'))


@pytest.mark.parametrize(
    "content",
    [tmx(), xliff("<trans-unit><source>a</source></trans-unit>"), mo(), "en\tru\n" + tsv()],
)
def test_a_memory_without_the_languages_lists_its_own(read, content):
    with pytest.raises(FileError, match=r"nothing from en to de\. Its languages are: en, ru\."):
        read(content, "en", "de")


def test_sdlxliff_pairs_segments_by_their_ids_at_any_depth(read):
    unit = """<trans-unit><source>One. Two. Three.</source>
        <seg-source><g><g><mrk mtype="seg" mid="1">One.</mrk></g>
          <mrk mtype="seg" mid="2">T<x/>wo.</mrk></g>
          <mrk mtype="seg" mid="3">Three.</mrk></seg-source>
        <target><mrk mtype="seg" mid="2"><mrk mtype="x-sdl-deleted">Три</mrk>
          <mrk mtype="x-sdl-added">Два</mrk>.</mrk>
          <g><mrk mtype="seg" mid="1"><g>Один.</g></mrk></g>
          <mrk mtype="seg" mid="3"/></target></trans-unit>"""
    assert read(xliff(unit)) == [("One.", "Один."), ("Two.", "Два.")]


def test_xliff_1_candidates_and_stand_ins_are_not_translations(read):
    body = """<trans-unit><source>one</source><target>один</target></trans-unit>
        <trans-unit><source>two</source>
          <alt-trans><source>two</source><target>два</target></alt-trans></trans-unit>
        <trans-unit><source>three</source>
          <target state="needs-translation">черновик</target></trans-unit>
        <group translate="no">
          <trans-unit><source>four</source><target>четыре</target></trans-unit></group>"""
    assert read(xliff(body)) == [("one", "один")]
    assert read(xliff(body), "ru", "en") == [("один", "one")]


def test_xliff_2_reads_segments_and_leaves_matches(read):
    content = """<xliff version="2.1" srcLang="en-GB" trgLang="ru"
        xmlns="urn:oasis:names:tc:xliff:document:2.0"
        xmlns:m="urn:oasis:names:tc:xliff:matches:2.0"><file><unit>
        <m:matches><m:match><source>A door</source><target>Окно</target></m:match></m:matches>
        <segment><source>A <pc>red</pc><ph/> door</source>
          <target><mrk>Красная</mrk> дверь</target></segment>
        <ignorable><source> </source></ignorable>
        <segment><source>Shut</source></segment></unit></file></xliff>"""
    assert read(content) == [("A red door", "Красная дверь")]


MESSAGES = """msgctxt "menu"
msgid "_Open"
msgstr "От_крыть"

msgid "one file_id"
msgid_plural "many "
"files"
msgstr[0] "один file_id"
msgstr[1] "два файла"
msgstr[2] "много файлов"

#, fuzzy
msgid "Close"
msgstr "Близко"

#~ msgid "Old"
#~ msgstr "Старый"
"""


@pytest.mark.parametrize(
    ("encoding", "charset"), [("utf-8-sig", "UTF-8"), ("cp1251", "CP1251"), ("utf-8", "CHARSET")]
)
def test_po_reads_plurals_and_leaves_fuzzy_and_obsolete_entries(read, report, encoding, charset):
    expected = [("Open", "Открыть"), ("one file_id", "один file_id"), ("many files", "два файла")]
    assert read(po(MESSAGES, charset=charset), encoding=encoding) == expected
    assert report.skipped == {"fuzzy": 1, "obsolete": 1}


def test_a_po_with_no_translation_is_no_success(read):
    with pytest.raises(FileError, match=r"no translated units to read\. Skipped: 1 untranslated"):
        read(po('msgid "Open"\nmsgstr ""\n'))


def test_bad_po_syntax_names_the_line(read):
    with pytest.raises(FileError, match="line 8: this is not valid PO syntax"):
        read(po('msgid "Open"\nmsgstr "Открыть"\nnonsense\n'))


@pytest.mark.parametrize(("order", "charset"), [("<", "UTF-8"), (">", "KOI8-R")])
def test_mo_in_either_byte_order_and_direction(read, order, charset):
    content = mo([("menu\x04Open", "Открыть"), ("day\0days", "день\0дня\0дней")], order, charset)
    assert read(content, "ru", "en") == [("день", "day"), ("дня", "days"), ("Открыть", "Open")]


ENGLISH, RUSSIAN = ("".join(pair[side] + "\n" for pair in PAIRS) for side in (0, 1))


def test_line_parallel_files_are_found_by_name_or_by_option(read, tmp_path):
    put(tmp_path, "news.ru", RUSSIAN + "\n")
    assert read(ENGLISH, name="news.en") == PAIRS
    assert read(ENGLISH, "ru", "en", name="news.en") == BACKWARDS
    options = ReadOptions(second_file=put(tmp_path, "b.txt", ENGLISH))
    assert list(read_memory(put(tmp_path, "a.txt", RUSSIAN), "en", "ru", options)) == PAIRS


def test_line_parallel_files_split_on_line_feeds_only(read, tmp_path):
    put(tmp_path, "news.ru", "раз\nдва\n")
    assert read("one\u2028more\x0b\x85\rword\ntwo\n", name="news.en") == [
        ("one more word", "раз"),
        ("two", "два"),
    ]


def test_line_parallel_files_of_different_length_give_both_counts(read, tmp_path):
    put(tmp_path, "news.ru", "раз\nдва\n")
    with pytest.raises(FileError, match=r"news\.en: it has 3 lines and .*news\.ru has 2"):
        read(ENGLISH, name="news.en")


def test_an_opus_zip_is_read_without_its_alignment_file(read, report):
    members = {
        "Books.en-ru.en": ENGLISH,
        "Books.en-ru.ru": RUSSIAN,
        "Books.en-ru.xml": "<?xml ?><cesAlign/>",
    }
    assert read(zipped(members | {"README": "About", "LICENSE": "Terms"}), "ru", "en") == BACKWARDS
    assert not report.warnings


def test_a_folder_of_memories_leaves_strays_with_a_warning(tmp_path, report):
    for name, content in {
        "a.tmx": tmx(),
        "b.pdf": b"%PDF-1.4",
        "notes.txt": "Hello, all.\nBye, all.",
    }.items():
        put(tmp_path, name, content)
    assert list(read_memory(tmp_path, "en", "ru", report=report)) == PAIRS
    assert report.skipped == {"files in other formats": 2}


@pytest.mark.parametrize(
    ("source", "target", "is_kept"),
    [
        ("en-US", "en-GB", True),
        ("pt-PT", "pt-BR", True),
        ("en", "de", False),
        ("sr-Latn", "sr-Cyrl", False),
    ],
)
def test_a_copy_of_the_source_is_a_translation_only_between_variants(
    read, report, source, target, is_kept
):
    body = tu((source, "Hotel"), (target, "Hotel")) + tu((source, "Taxi"), (target, "Taxis"))
    units = read(tmx(body, header=""), source, target)
    assert (("Hotel", "Hotel") in units) == is_kept
    assert report.skipped == ({} if is_kept else {"untranslated": 1})

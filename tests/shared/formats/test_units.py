"""What a unit keeps besides its words: codes, spaces, context, author, time and state."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from shared.formats.files.source import Report
from shared.formats.inline import clean_lines
from shared.formats.memories import read_memory, read_translation_units, read_units
from shared.formats.records import TranslationUnit
from shared.formats.writers import memory_bytes
from tests.support.files import po, put, tmx, tu, xliff


@pytest.fixture
def read(tmp_path):
    def read(content, source="en", target="ru", reader=read_translation_units, **options):
        return list(reader(put(tmp_path, "memory", content), source, target, **options))

    return read


def trans_unit(source="one", target="один", on_unit="", on_target=""):
    sides = f"<source>{source}</source><target {on_target}>{target}</target>"
    return xliff(f'<trans-unit xmlns:mq="MQXliff" {on_unit}>{sides}</trans-unit>')


def test_native_codes_that_are_no_placeholders_are_numbered_as_in_the_source(read):
    bold = r'<bpt i="{0}" x="7">{{\b </bpt>{1}<ept i="{0}">}}</ept>'
    picture = r'<ph x="9">{\pict 01}</ph>'
    source = f"{bold.format(1, 'Red')} {picture}"
    target = f"{picture} {bold.format(5, 'Красный')}"
    (unit,) = read(tmx(tu(("en", source), ("ru", target))))
    assert (unit.source, unit.target) == ("<g1>Red</g1> <x2/>", "<x2/> <g1>Красный</g1>")
    assert unit.words == ("Red", "Красный")


def test_xliff_codes_keep_their_pairs_when_the_translation_reorders_them(read):
    source = '<g id="4">big</g> <g id="8">cat</g><x id="2" equiv-text="%s"/>'
    target = '<x id="2" equiv-text="%s"/><g id="8">кот</g> <g id="4">большой</g>'
    (unit,) = read(trans_unit(source, target))
    assert unit.source == "<g1>big</g1> <g2>cat</g2>%s"
    assert unit.target == "%s<g2>кот</g2> <g1>большой</g1>"


def test_xliff_2_codes_come_from_the_original_data(read):
    text = '<pc id="1" dataRefStart="a" dataRefEnd="b">{}</pc> <ph id="2" dataRef="c"/>'
    (unit,) = read(
        f"""<xliff version="2.0" srcLang="en" trgLang="ru"><file><unit name="title"><originalData>
        <data id="a">&lt;b></data><data id="b">&lt;/b></data><data id="c">{{0}}</data>
        </originalData><segment state="final"><source>{text.format("Hi")}</source>
        <target>{text.format("Привет")}</target></segment></unit></file></xliff>"""
    )
    assert unit == TranslationUnit(
        "<b>Hi</b> {0}", "<b>Привет</b> {0}", "en", "ru", context="title", approved=True
    )


def test_no_break_spaces_stay_in_the_unit_and_not_in_its_words(read):
    (unit,) = read("en\tfr\nNote: 10 kg!\t Note\u00a0:  10\u202fkg\u00a0!\u00ad\n", "en", "fr")
    assert unit.target == "Note\u00a0: 10\u202fkg\u00a0!"
    assert unit.words.target == "Note : 10 kg !"


def test_the_translations_own_author_and_time_outrank_the_units(read):
    (unit,) = read(
        tmx(
            """<tu creationid="anna" creationdate="20200101T000000Z" tuid="menu.open">
            <tuv xml:lang="en"><seg>Open</seg></tuv>
            <tuv xml:lang="ru" changeid="boris" changedate="20240102T101500Z"><seg>Открыть</seg>
            </tuv></tu>"""
        )
    )
    assert (unit.context, unit.author) == ("menu.open", "boris")
    assert (unit.changed, unit.approved) == ("2024-01-02T10:15:00Z", None)


@pytest.mark.parametrize(
    ("on_unit", "on_target", "approved", "doubt"),
    [
        ("", "", None, ""),
        ('approved="yes"', "", True, ""),
        ("", 'state="translated"', False, ""),
        ("", 'state="signed-off"', True, ""),
        ("", 'state="final" state-qualifier="fuzzy-match"', True, ""),
        ("", 'state-qualifier="fuzzy-match"', False, "fuzzy"),
        ("", 'state-qualifier="mt-suggestion"', False, "draft"),
        ("", 'state="needs-review-translation"', False, "fuzzy"),
        ('approved="yes"', 'state="rejected"', False, "rejected"),
        ('mq:status="PreTranslated"', "", False, "draft"),
        ('mq:status="Reviewer1Confirmed"', "", True, ""),
    ],
)
def test_xliff_states(read, on_unit, on_target, approved, doubt):
    (unit,) = read(trans_unit(on_unit=on_unit, on_target=on_target), keep="all")
    assert (unit.target, unit.approved, unit.doubt) == ("один", approved, doubt)


@pytest.mark.parametrize(
    "content",
    [
        po('msgid "one"\nmsgstr "один"\n\n#, fuzzy\nmsgid "two"\nmsgstr "три"\n'),
        "en,ru,fuzzy\none,один,False\ntwo,три,True\n",
        "en,ru,State\none,один,translated\ntwo,три,Needs review\n",
        tmx(
            tu(("en", "one"), ("ru", "один"))
            + tu(("en", "two"), ("ru", "три")).replace(
                "<tu>", '<tu><prop type="x-ConfirmationLevel">RejectedTranslation</prop>'
            )
        ),
    ],
)
def test_a_doubtful_translation_is_counted_and_its_source_is_left_to_translate(read, content):
    report = Report()
    assert read(content, reader=read_memory, report=report) == [("one", "один")]
    assert list(report.skipped) in (["fuzzy"], ["rejected"])
    assert read(content, reader=read_units) == [("one", "один"), ("two", "")]
    assert read(content, "ru", "en", reader=read_memory) == [("один", "one")]


def test_a_singular_is_not_paired_with_a_form_that_shows_the_number(read):
    forms = "".join(
        f'msgstr[{place}] "%d {word}"\n' for place, word in enumerate(["файл", "файла", "файлов"])
    )
    content = po(f'msgctxt "count"\nmsgid "One file"\nmsgid_plural "%d files"\n{forms}')
    assert read(content) == [TranslationUnit("%d files", "%d файла", "", "ru", context="count")]


def test_tmx_export_marks_codes_and_links_them_across_the_languages():
    unit = TranslationUnit("<b>{0}</b> of {1}</i>", "из {1}</i> <b>{0}</b>")
    source, target = etree.fromstring(memory_bytes([unit], "en", "ru", "tmx")).iter("seg")
    assert [(code.tag, code.text, code.get("x")) for code in target] == [
        ("ph", "{1}", "3"),
        ("it", "</i>", "4"),
        ("bpt", "<b>", "1"),
        ("ph", "{0}", "2"),
        ("ept", "</b>", None),
    ]
    assert source.find("bpt").get("i") == source.find("ept").get("i")


PIECES = ["<b>", "</b>", "<g1>", "</g1>", "<x2/>", "{0}", "%s", "&nbsp;", "\u00a0", " ", "<", "\n"]
segments = st.lists(st.sampled_from([*PIECES, "a"]), max_size=8).map(
    lambda pieces: clean_lines("".join(pieces) + " word")
)


@settings(derandomize=True, database=None, deadline=None, max_examples=60)
@given(
    st.builds(
        TranslationUnit,
        segments,
        segments,
        st.just("en-GB"),
        st.sampled_from(["pt", "pt-BR"]),
        context=st.sampled_from(["", "menu.<open>"]),
        author=st.sampled_from(["", 'Anna "A" & Co']),
        changed=st.sampled_from(["", "2024-01-02T10:15:00Z"]),
        approved=st.sampled_from([None, True, False]),
        before=st.sampled_from(["", "One & two."]),
        after=st.sampled_from(["", "<b>Three</b>"]),
    )
)
def test_any_unit_reads_back_from_tmx_as_it_was_written(tmp_path_factory, unit):
    content = memory_bytes([unit], "en", "pt", "tmx")
    path = put(tmp_path_factory.getbasetemp(), "unit.tmx", content)
    assert list(read_translation_units(path, "en", "pt")) == [unit]

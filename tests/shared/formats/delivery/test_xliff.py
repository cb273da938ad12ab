import pytest
from translate.storage.xliff import xlifffile

from shared.errors import BadRequest, FileError
from shared.formats.delivery import OtherDocumentLanguages, SegmentEdit, SegmentState
from shared.formats.memories import read_translation_units
from shared.formats.options import Report

BOLD = '<bpt id="{0}">&lt;b></bpt>{1}<ept id="{0}">&lt;/b></ept>'


def version_1(units, languages="source-language='en' target-language='ru'"):
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<!-- Kept,   as it is. -->
<xliff xmlns="urn:oasis:names:tc:xliff:document:1.2" xmlns:sdl="urn:sdl" version='1.2'>
<file original="a" datatype="html" {languages}><body>{units}</body></file></xliff>
"""


def unit(source, rest=""):
    return version_1(f'<trans-unit id="1"><source>{source}</source>{rest}</trans-unit>')


VERSION_2 = """<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" version="2.0" srcLang="en">
<file id="f"><unit id="u" name="greeting">
  <notes><note>Be brief.</note></notes>
  <originalData><data id="d">{0}</data></originalData>
  <segment subState="x:y" state="initial">
    <source><pc id="1">Hello</pc>, <ph id="2" dataRef="d"/>! </source>
  </segment>
  <ignorable><source> </source></ignorable>
  <segment><source>Bye<cp hex="0007"/>.</source><target>Пока.</target></segment>
</unit></file></xliff>"""


def test_only_the_edited_target_changes(opened):
    units = """
    <trans-unit id="1"  resname = 'save' approved="yes">
      <source>Save &#x26; close</source>
      <note>A button.</note>
    </trans-unit>
    <trans-unit id="2"><source><![CDATA[Open]]></source><target >Открыть</target></trans-unit>"""
    original = version_1(units).replace("\n", "\r\n")
    document = opened(original)
    first = document.segments[0]
    assert (first.source, first.key, first.note) == ("Save & close", "save", "A button.")
    saved = document.save({0: SegmentEdit("Сохранить & <закрыть"), 1: SegmentEdit("Открыть")})
    target = '<target state="translated">Сохранить &amp; &lt;закрыть</target>'
    expected = original.replace("close</source>", f"close</source>\r\n      {target}")
    assert saved.decode() == expected.replace('approved="yes"', 'approved="no"')
    assert xlifffile.parsestring(saved).units[0].target == "Сохранить & <закрыть"


@pytest.mark.parametrize(
    ("source", "shown", "typed", "written"),
    [
        (
            '<g id="5">A <x id="6"/></g> b',
            "<g1>A <x2/></g1> b",
            "<x2/> б <g1>а</g1>",
            '<x id="6"/> б <g id="5">а</g>',
        ),
        (
            f"{BOLD.format(1, 'A')} {BOLD.format(2, 'B')}",
            "<b>A</b> <b>B</b>",
            "<b>Б</b> <b>А</b>",
            f"{BOLD.format(1, 'Б')} {BOLD.format(2, 'А')}",
        ),
        ('{0} or <ph id="1">{0}</ph>', "{0} or {0}", "{0}/{0}", '{0}/<ph id="1">{0}</ph>'),
        ('<ph id="1">%s</ph> a', "%s a", "%sа", '<ph id="1">%s</ph>а'),
        (
            '<bx id="1" rid="r"/>A<ex id="2" rid="r"/>',
            "<g1>A</g1>",
            "А</g1>",
            'А<ex id="2" rid="r"/>',
        ),
        ('An <mrk mtype="term">axe</mrk>', "An axe", "<i>Топор", "&lt;i&gt;Топор"),
        (" Name:&#xA0; ", "Name:\u00a0", "Имя:", " Имя: "),
        ("One\ntwo\n    three", "One\ntwo three", "Раз\nдва", "Раз\nдва"),
        ("A&#x1F;b&#1;c", "A b    c", "А\x1f", "А"),
    ],
)
def test_tags_are_shown_as_text_and_written_as_the_source_has_them(
    opened, source, shown, typed, written
):
    document = opened(unit(source))
    assert document.segments[0].source == shown
    saved = document.save({0: SegmentEdit(typed)}).decode()
    assert saved == unit(source, f'<target state="translated">{written}</target>')


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("<g1>а", "<g1> is opened and never closed"),
        ("а</g1>", "</g1> closes a tag that is not open"),
        ("<g1><g2>а</g1></g2>", "<g2> must be closed before </g1>"),
        ("а<x9/>", "<x9/> is not a tag of the source"),
    ],
)
def test_tags_that_would_break_the_file_are_refused(opened, typed, cause):
    document = opened(unit('<g id="a">A</g><g id="b">B</g>'))
    assert cause in document.tag_fault(0, typed)
    with pytest.raises(BadRequest, match=f"Segment 1: {cause}"):
        document.save({0: SegmentEdit(typed)})


@pytest.mark.parametrize(
    ("target", "text", "state"),
    [
        ("<target/>", "", "untranslated"),
        ('<target state="new">One</target>', "", "untranslated"),
        ('<target state="needs-translation">Раз</target>', "Раз", "needs-review"),
        (
            '<target state="needs-review-l10n" state-qualifier="x">Раз</target>',
            "Раз",
            "needs-review",
        ),
        ('<target state="final">Раз</target>', "Раз", "translated"),
    ],
)
def test_states_are_read_and_written(opened, target, text, state):
    document = opened(unit("One", target))
    assert (document.segments[0].target, document.segments[0].state) == (text, state)
    saved = document.save({0: SegmentEdit("Один", SegmentState.NEEDS_REVIEW)}).decode()
    assert saved == unit("One", '<target state="needs-review-translation">Один</target>')


def test_a_target_that_is_only_confirmed_keeps_its_markup(opened):
    draft = unit("One", '<target state="needs-l10n"><mrk mtype="x-comment">Раз</mrk> </target>')
    saved = opened(draft).save({0: SegmentEdit("Раз")})
    assert saved.decode() == draft.replace("needs-l10n", "translated")


def test_version_2_gets_its_target_language_and_states(opened):
    document = opened(VERSION_2)
    first = document.segments[0]
    assert (first.source, first.key, first.note) == (
        "<g1>Hello</g1>, {0}!",
        "greeting",
        "Be brief.",
    )
    saved = document.save({0: SegmentEdit("{0}, <g1>привет</g1>!"), 1: SegmentEdit("Пока\x07.")})
    target = '<target><ph id="2" dataRef="d"/>, <pc id="1">привет</pc>! </target>'
    assert saved.decode() == (
        VERSION_2.replace('"en"', '"en" trgLang="ru"')
        .replace('subState="x:y" state="initial"', 'state="translated"')
        .replace("! </source>", f"! </source>\n    {target}")
        .replace("<segment>", '<segment state="translated">')
        .replace("Пока.", 'Пока<cp hex="0007"/>.')
    )
    assert "only once" in document.tag_fault(0, "<g1>а</g1><g1>б</g1>")


def test_marked_segments_are_written_into_their_frame_with_trados_states(opened):
    marks = '<g id="1"><mrk mtype="seg" mid="1">{}</mrk> <mrk mtype="seg" mid="2">{}</mrk></g>'
    states = '<sdl:seg-defs><sdl:seg id="1"{}/><sdl:seg id="2"{}/></sdl:seg-defs>'
    segmented = f"<seg-source>{marks.format('One.', 'Two.')}</seg-source>"
    document = opened(unit("One. Two.", segmented + states.format("", "")))
    half = document.save({1: SegmentEdit("Два.", SegmentState.NEEDS_REVIEW)})
    saved = opened(half).save({0: SegmentEdit("Раз.")})
    target = f"<target>{marks.format('Раз.', 'Два.')}</target>"
    confirmed = states.format(' conf="Translated"', ' conf="Draft"')
    assert saved.decode() == unit("One. Two.", segmented + target + confirmed)
    assert [segment.state for segment in opened(saved).segments] == ["translated", "needs-review"]


def test_a_delivered_file_reads_as_a_memory_with_the_same_tags(opened, tmp_path):
    source = (
        f'{BOLD.format(1, "A")} <g id="2">b</g> <x id="3" equiv-text="{{n}}"/> <ph id="4">\\i</ph>'
        ' <bpt id="5">{}</bpt>c<ept id="5">{}</ept> <it id="6" pos="open">[</it>d'
    )
    document = opened(unit(source))
    typed = "<g4><x2/> <g3>в</g3> {n} <g1>б</g1> <b>а</b>"
    (tmp_path / "done.xlf").write_bytes(document.save({0: SegmentEdit(typed)}))
    units = read_translation_units(tmp_path / "done.xlf", "en", "ru")
    assert [(unit.source, unit.target) for unit in units] == [(document.segments[0].source, typed)]


def test_locked_units_and_candidates_are_no_segments(opened):
    units = """<group translate="no"><trans-unit id="1"><source>ACME</source></trans-unit></group>
    <trans-unit id="2"><source>One</source>
    <alt-trans><target>Раз</target></alt-trans></trans-unit>"""
    report = Report()
    document = opened(version_1(units), report=report)
    assert [(segment.source, segment.target) for segment in document.segments] == [("One", "")]
    assert report.skipped == {"marked as not to be translated": 1}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "iso-8859-1"])
def test_the_encoding_is_kept(opened, encoding):
    declared = encoding.removesuffix("-sig")
    saved = opened(unit("Café").replace("UTF-8", declared).encode(encoding)).save(
        {0: SegmentEdit("Кафе")}
    )
    expected = unit("Café", '<target state="translated">Кафе</target>').replace("UTF-8", declared)
    assert saved == expected.encode(encoding, "xmlcharrefreplace")


def test_a_file_in_other_languages_names_them(opened):
    with pytest.raises(OtherDocumentLanguages, match="from en to ru, not from ru to en") as refusal:
        opened(unit("One"), source="ru", target="en")
    assert (refusal.value.source, refusal.value.target) == ("en", "ru")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (unit("A & b"), "line 4: the XML is broken"),
        (unit("&a;").replace("<!--", '<!DOCTYPE x [<!ENTITY a "b">]><!--'), "never loaded"),
        (unit("&a;").replace("<!--", '<!DOCTYPE x SYSTEM "x.dtd"><!--'), "never loaded"),
        (unit("<g>" * 300 + "</g>" * 300), "nested over"),
        (version_1(""), "no text to translate"),
    ],
    ids=range(5),
)
def test_a_bad_file_is_refused_with_the_cause(opened, content, cause):
    with pytest.raises(FileError, match=cause):
        opened(content)

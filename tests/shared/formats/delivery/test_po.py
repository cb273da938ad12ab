import polib
import pytest

from shared.errors import FileError
from shared.formats.delivery import OtherDocumentLanguages, SegmentEdit, SegmentState

TEMPLATE = r"""# A template.
msgid ""
msgstr ""
"Language: \n"
"Content-Type: text/plain; charset=CHARSET\n"
"Plural-Forms: nplurals=INTEGER; plural=EXPRESSION;\n"

#, c-format
msgid "%d file"
msgid_plural "%d files"
msgstr[0] ""
msgstr[1] ""
"""
CATALOGUE = r"""msgid ""
msgstr "Language: ru_RU\nContent-Type: text/plain; charset=UTF-8\n"

#. On the toolbar.
#: a.c:1    b.c:2
#, fuzzy, c-format
#| msgid "Open"
msgctxt "verb"
msgid "Open "
      "%s\n"
msgstr "Открыть"


msgid "Say \"no\""
msgstr   ""

#~ msgid "Gone"
#~ msgstr "Нет"
"""


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_only_translations_and_their_flags_change(opened, line_end):
    document = opened(CATALOGUE.replace("\n", line_end))
    first = document.segments[0]
    assert (first.source, first.state, first.key) == ("Open %s", "needs-review", "verb")
    assert (first.note, first.tags[0].text) == ("On the toolbar.", "%s")
    edits = {0: SegmentEdit("Открыть %s"), 1: SegmentEdit('"Нет"\n\\', SegmentState.NEEDS_REVIEW)}
    expected = (
        CATALOGUE.replace('#, fuzzy, c-format\n#| msgid "Open"', "#, c-format")
        .replace('"Открыть"', r'"Открыть %s\n"')
        .replace('msgid "Say', '#, fuzzy\nmsgid "Say')
        .replace('msgstr   ""', 'msgstr ""\n' + r'"\"Нет\"\n"' + "\n" + r'"\\"')
    )
    assert document.save(edits).decode() == expected.replace("\n", line_end)
    assert polib.pofile(expected)[1].msgstr == '"Нет"\n\\'


def test_a_message_that_is_only_confirmed_keeps_its_lines(opened):
    wrapped = CATALOGUE.replace('"Открыть"', '"Отк"\n"рыть"')
    saved = opened(wrapped).save({0: SegmentEdit("Открыть")})
    assert saved.decode() == wrapped.replace('#, fuzzy, c-format\n#| msgid "Open"', "#, c-format")


def test_a_template_gets_the_plural_forms_of_the_language(opened):
    document = opened(TEMPLATE, "app.pot")
    assert document.name == "app.po"
    assert [(segment.source, segment.plural) for segment in document.segments] == [
        ("%d file", "1, 21, 31, 41…"),
        ("%d files", "2, 3, 4, 22…"),
        ("%d files", "5, 6, 7, 8…"),
    ]
    forms = {0: "%d файл", 1: "%d файла", 2: "%d файлов"}
    saved = document.save({index: SegmentEdit(text) for index, text in forms.items()})
    catalogue = polib.pofile(saved.decode())
    assert catalogue[0].msgstr_plural == forms
    assert catalogue[0].flags == ["c-format"]
    assert catalogue.metadata["Language"] == "ru"
    assert catalogue.metadata["Content-Type"].endswith("UTF-8")
    assert catalogue.metadata["Plural-Forms"].startswith("nplurals=3;")


def test_a_language_with_one_form_translates_the_plural(opened):
    assert [segment.source for segment in opened(TEMPLATE, target="ja").segments] == ["%d files"]


def test_a_message_with_forms_missing_is_fuzzy(opened):
    saved = opened(TEMPLATE).save({1: SegmentEdit("%d файла")})
    message = polib.pofile(saved.decode())[0]
    assert message.fuzzy
    assert message.msgstr_plural == {0: "", 1: "%d файла", 2: ""}


@pytest.mark.parametrize(("typed", "charset"), [("Нет", "KOI8-R"), ("«Нет»", "UTF-8")])
def test_the_charset_is_kept_unless_it_lacks_a_character(opened, typed, charset):
    document = opened(CATALOGUE.replace("UTF-8", "KOI8-R").encode("koi8-r"))
    catalogue = polib.pofile(document.save({1: SegmentEdit(typed)}).decode(charset))
    assert catalogue.metadata["Content-Type"].endswith(charset)
    assert [catalogue[0].msgstr, catalogue[1].msgstr] == ["Открыть", typed]


def test_a_file_with_no_header_gets_one(opened):
    edit = SegmentEdit("Да", SegmentState.NEEDS_REVIEW)
    catalogue = polib.pofile(opened('msgid "Yes"\nmsgstr ""').save({0: edit}).decode())
    assert catalogue.metadata == {"Language": "ru", "Content-Type": "text/plain; charset=UTF-8"}
    assert (catalogue[0].msgstr, catalogue[0].fuzzy) == ("Да", True)


def test_a_catalogue_of_another_language_is_refused(opened):
    with pytest.raises(OtherDocumentLanguages, match="from en to ru-RU, not from en to de"):
        opened(CATALOGUE, target="de")


def test_bad_syntax_is_refused_with_its_line(opened):
    with pytest.raises(FileError, match="line 14: this is not valid PO syntax"):
        opened(CATALOGUE.replace(r"\"no\"", '"no"'))

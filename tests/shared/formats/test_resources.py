"""Software strings, which are paired by key."""

import json
from xml.sax.saxutils import escape

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from shared.errors import FileError
from shared.formats.corpora import read_corpus
from shared.formats.files.source import ReadOptions, Report
from shared.formats.memories import read_memory, read_translation_units, read_units
from shared.text import clean
from tests.support.files import put, zipped


def as_android(strings):
    def escaped(text):
        return escape("".join(f"\\{sign}" if sign in "\\'\"@?" else sign for sign in text))

    entries = (f'<string name="{key}">{escaped(text)}</string>' for key, text in strings.items())
    return f"<resources>{''.join(entries)}</resources>"


def as_resx(strings):
    entry = '<data name="{}"><value>{}</value></data>'
    entries = (entry.format(key, escape(text)) for key, text in strings.items())
    return f"<root>{''.join(entries)}</root>"


def as_apple(strings):
    quoted = {key: json.dumps(text) for key, text in strings.items()}
    return "".join(f'/* a; "b" */\n"{key}" = {text}; // c\n' for key, text in quoted.items())


def as_properties(strings):
    escaped = {key: json.dumps(text)[1:-1] for key, text in strings.items()}
    return "".join(f"# a=b\n{key} = \\\n   {text}\n" for key, text in escaped.items())


# For each format: its writer, and the names of the English and the Russian file.
LAYOUTS = {
    "android": (as_android, "values/strings.xml", "values-ru-rRU/strings.xml"),
    "resx": (as_resx, "Menu.resx", "Menu.ru-RU.resx"),
    "strings": (as_apple, "Base.lproj/Localizable.strings", "ru.lproj/Localizable.strings"),
    "properties": (as_properties, "menu.properties", "menu_ru_RU.properties"),
    "json": (json.dumps, "en/menu.json", "ru/menu.json"),
    "arb": (json.dumps, "app_en.arb", "app_ru.arb"),
    "yaml": (yaml.safe_dump, "en.yml", "ru.yml"),
}
AWKWARD = [*"\"'\\=:;#,&<>{} \n@?é😀", "/*", "//", "%s", "word"]
texts = st.lists(st.sampled_from(AWKWARD), max_size=6).map(lambda signs: f"x{''.join(signs)}")


@pytest.mark.parametrize("layout", LAYOUTS)
@settings(derandomize=True, database=None, deadline=None, max_examples=25)
@given(st.lists(st.tuples(texts, texts), min_size=1, max_size=4), st.randoms())
def test_any_strings_are_paired_by_key_in_any_order(tmp_path_factory, layout, pairs, chance):
    write, english, russian = LAYOUTS[layout]
    keyed = [(f"key_{number}", pair) for number, pair in enumerate(pairs)]
    folder = tmp_path_factory.getbasetemp() / f"resources-{layout}"
    put(folder, english, write({key: pair[0] for key, pair in keyed}))
    chance.shuffle(keyed)
    put(folder, russian, write({key: pair[1] for key, pair in keyed}))
    assert list(read_units(folder, "en", "ru")) == [tuple(map(clean, pair)) for pair in pairs]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_one_file_finds_the_other_and_an_archive_has_both(tmp_path, layout):
    write, english, russian = LAYOUTS[layout]
    files = {english: write({"open": "Open"}), russian: write({"open": "Открыть"})}
    paths = [put(tmp_path / "app", name, content) for name, content in files.items()]
    for path in (*paths, put(tmp_path, "app.zip", zipped(files))):
        (unit,) = read_translation_units(path, "ru-RU", "en")
        assert (unit.context, unit.source, unit.target) == ("open", "Открыть", "Open")


def test_a_folder_of_many_languages_gives_only_those_asked_for(tmp_path):
    texts = {"": "Open the file", "-de": "Datei öffnen", "-pt": "Ficheiro", "-pt-rBR": "Arquivo"}
    for qualifier, text in texts.items():
        put(tmp_path, f"values{qualifier}/strings.xml", as_android({"open": text}))
    assert list(read_memory(tmp_path, "de", "pt-BR")) == [("Datei öffnen", "Arquivo")]
    with pytest.raises(FileError, match="nothing from fr to de"):
        list(read_memory(tmp_path, "fr", "de"))


def test_unlabelled_files_are_told_apart_by_their_text(tmp_path):
    options = ReadOptions(second_file=put(tmp_path, "b.json", '{"x": "day"}'))
    units = read_memory(put(tmp_path, "a.json", '{"x": "день"}'), "en", "ru", options)
    assert list(units) == [("day", "день")]


def test_android_plurals_arrays_and_styling(tmp_path):
    def resources(one, other, items, styled):
        array = "".join(f"<item>{item}</item>" for item in items)
        return f"""<resources xmlns:xliff="urn:x"><plurals name="files">
            <item quantity="one">{one}</item><item quantity="other">{other}</item></plurals>
            <string-array name="days">{array}</string-array>
            <string name="hello"><b>{styled}</b> <xliff:g id="name">%s</xliff:g></string>
            <string name="link">@string/hello</string>
            <string name="host" translatable="false">{styled}.example</string></resources>"""

    put(tmp_path, "values/a.xml", resources("One file", "%d files", ["Mon", "Tue"], "Hi"))
    put(tmp_path, "values-ru/a.xml", resources("%d файл", "%d файла", ["Вт"], "Привет"))
    assert list(read_memory(tmp_path, "en", "ru")) == [
        ("%d files", "%d файла"),
        ("<b>Hi</b> %s", "<b>Привет</b> %s"),
    ]


def test_json_has_plurals_references_descriptions_and_choices(tmp_path):
    choice = "{count, plural, one {# file} other {# files}}"
    english = {
        "song_one": "song",
        "song_other": "songs",
        "menu": {"add": "add $t(song_other)", "quit": {"message": "Quit", "description": "A verb"}},
        "@menu": {"description": "The main menu"},
        "files": choice,
    }
    russian = {
        "song_one": "песня",
        "song_many": "песен",
        "menu": {"add": "добавить $t(song_other)", "quit": {"message": "Выйти"}},
        "files": choice,
    }
    put(tmp_path, "en.json", json.dumps(english))
    put(tmp_path, "ru.json", json.dumps(russian))
    report = Report()
    assert list(read_memory(tmp_path, "en", "ru", report=report)) == [
        ("song", "песня"),
        ("songs", "песен"),
        ("add songs", "добавить песен"),
        ("Quit", "Выйти"),
    ]
    assert report.skipped == {"messages that choose among wordings": 1}


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.txt", "de:\n  menu:\n    no: Nein\n    size: 3\n    open: &o 'Öffnen'\n    copy: *o\n"),
        ("a.txt", "menu.no=Nein\nmenu.open=\\u00d6ffnen\n"),
        ("a.txt", '{\n"no": "Nein", "size": 3, "open": "<b>Öffnen</b>"\n}'),
        (
            "a.resx",
            '<root><data name="no.Text"><value>Nein</value></data>'
            '<data name="no.Size" type="System.Drawing.Size"><value>3, 4</value></data>'
            '<data name="&gt;&gt;no.Name"><value>no</value></data>'
            '<data name="open.Text"><value>Öffnen</value></data></root>',
        ),
    ],
)
def test_a_corpus_has_the_values_and_none_of_the_syntax(tmp_path, name, content):
    passages = read_corpus(put(tmp_path, name, content), language="de")
    assert [passage.text for passage in passages] == ["Nein", "Öffnen"]


def test_a_transcript_is_not_yaml(tmp_path):
    lines = ["anna: Is it open?", "boris: It is: come in."]
    assert [passage.text for passage in read_corpus(put(tmp_path, "a", "\n".join(lines)))] == lines


def test_qt_leaves_out_what_is_unfinished_or_gone(tmp_path):
    forms = "".join(f"<numerusform>%n {form}</numerusform>" for form in ("файл", "файла", "файлов"))
    content = f"""<TS language="ru_RU"><context><name>Menu</name>
      <message><source>&amp;Open</source><comment>verb</comment>
        <translation>&amp;Открыть</translation></message>
      <message numerus="yes"><source>%n file(s)</source><translation>{forms}</translation></message>
      <message><source>Shut</source><translation type="unfinished">Шут</translation></message>
      <message><source>Old</source><translation type="vanished">Старый</translation></message>
      </context></TS>"""
    report = Report()
    path = put(tmp_path, "a.ts", content)
    units = read_translation_units(path, "en", "ru", report=report, keep="distinct")
    assert [(unit.context, *unit.words) for unit in units] == [
        ("Menu|verb", "Open", "Открыть"),
        ("Menu", "%n file(s)", "%n файла"),
    ]
    assert report.skipped == {"draft": 1, "obsolete": 1}


def test_a_string_catalogue_has_states_and_plurals(tmp_path):
    def unit(text, state="translated"):
        return {"stringUnit": {"state": state, "value": text}}

    plural = {"variations": {"plural": {"one": unit("%d файл"), "other": unit("%d файла")}}}
    strings = {
        "menu.open": {"localizations": {"en": unit("Open", "new"), "ru": unit("Открыть")}},
        "%d files": {"localizations": {"ru": plural}},
        "Shut": {"localizations": {"ru": unit("Шут", "needs_review")}},
        "Old": {"extractionState": "stale", "localizations": {"ru": unit("Старый")}},
    }
    report = Report()
    path = put(tmp_path, "a", json.dumps({"strings": strings, "sourceLanguage": "en"}))
    pairs = [("Open", "Открыть"), ("%d files", "%d файла")]
    assert list(read_memory(path, "en", "ru", report=report)) == pairs
    assert report.skipped == {"fuzzy": 1, "obsolete": 1}
    assert list(read_memory(path, "ru", "en")) == [pair[::-1] for pair in pairs]

import pytest

from shared.errors import FileError
from shared.formats.corpora import read_corpus
from shared.formats.files.source import ReadOptions, Report
from shared.formats.memories import read_memory
from shared.formats.records import Term
from shared.formats.roles import identify
from shared.formats.writers import glossary_bytes
from tests.support.files import PAIRS, docx, dsl, po, put, tmx, tsv, tu, word_table, zipped

ENGLISH = "If it rains, we stay at home.\nWhen the sun is out, all of us go to the harbour.\n"
RUSSIAN = "Если идёт дождь, мы дома.\nКогда светит солнце, мы идём в порт.\n"
GERMAN = "Wenn es regnet, bleiben wir zu Hause.\nWenn die Sonne scheint, gehen wir an den Hafen.\n"
SENTENCES = list(zip(ENGLISH.splitlines(), RUSSIAN.splitlines(), strict=True))
PARAGRAPH = f"<w:p><w:r><w:t>{ENGLISH * 3}</w:t></w:r></w:p>"
BOTH = ("en", "ru")


@pytest.mark.parametrize(
    ("content", "role", "languages", "reason"),
    [
        (tmx(), "memory", BOTH, "TMX"),
        (po('msgid "Open"\nmsgstr "Открыть"\n'), "memory", BOTH, "software strings"),
        (tsv(SENTENCES), "memory", BOTH, "a table of sentences"),
        (tsv(PAIRS), "glossary", BOTH, "a table of terms"),
        ("ru,en\nдень,day\nночь,night\n", "glossary", BOTH, "a table of terms"),
        (docx(word_table(PAIRS)), "glossary", BOTH, "a table of terms"),
        (glossary_bytes([Term("day", "день")], "en", "ru", "tbx"), "glossary", BOTH, "TBX"),
        ("cat\tкошка, кот\ndog\tсобака; пёс\n", "dictionary", BOTH, "a list of translations"),
        (dsl("cat\n\tкошка\n"), "dictionary", BOTH, "format dsl"),
        (ENGLISH, "corpus", ("en",), "one language: en"),
        (RUSSIAN, "corpus", ("ru",), "one language: ru"),
        (docx(PARAGRAPH + word_table(PAIRS)), "corpus", ("en",), "one language"),
        ('{"text": "Идёт дождь."}\n', "corpus", ("ru",), "one language"),
        ('{\n"rain": "Идёт дождь."}\n', "corpus", ("ru",), "one language"),
    ],
    ids=range(14),
)
def test_a_files_role_is_told_from_its_content(tmp_path, content, role, languages, reason):
    path = put(tmp_path, "file", content)
    (finding,) = identify(path, "en", "ru")
    assert (finding.path, finding.member) == (str(path), None)
    assert (finding.role, finding.languages) == (role, languages)
    assert reason in finding.reason


def test_languages_of_one_script_are_told_apart(tmp_path):
    paths = [put(tmp_path, "a", ENGLISH), put(tmp_path, "b", GERMAN)]
    assert [identify(path, "de", "en")[0].languages for path in paths] == [("en",), ("de",)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (GERMAN, "its text is in de, not en or ru"),
        (tmx(tu(("en", "day"), ("de", "Tag"))), "Its languages are: de, en"),
        ("en\tde\nday\tTag\n", "Its languages are: de, en"),
        (b"{\\rtf1 Text}", "it is RTF"),
    ],
)
def test_a_file_of_no_use_is_refused_with_its_cause(tmp_path, content, cause):
    with pytest.raises(FileError, match=cause):
        identify(put(tmp_path, "file", content), "en", "ru")


@pytest.mark.parametrize("is_packed", [False, True])
def test_a_mixed_folder_gives_patterns_that_select_each_kind(tmp_path, is_packed):
    files = {
        "texts/a.txt": ENGLISH,
        "texts/b.txt": ENGLISH,
        "ours[1].tmx": tmx(),
        "app/en.json": '{"open": "Open"}',
        "app/ru.json": '{"open": "Открыть"}',
        "old.rtf": "{\\rtf1 Text}",
    }
    for name, content in files.items():
        put(tmp_path / "all", name, content)
    path = put(tmp_path, "all.zip", zipped(files)) if is_packed else tmp_path / "all"
    report = Report()
    strings, memory, corpus = identify(path, "en", "ru", report=report)
    assert (strings.role, memory.role, corpus.role) == ("memory", "memory", "corpus")
    chosen = {finding: ReadOptions(member=finding.member) for finding in (strings, memory, corpus)}
    assert list(read_memory(path, "en", "ru", chosen[strings])) == [("Open", "Открыть")]
    assert list(read_memory(path, "en", "ru", chosen[memory])) == PAIRS
    assert len(list(read_corpus(path, chosen[corpus]))) == 4
    assert "old.rtf: it is RTF" in report.warnings[0]

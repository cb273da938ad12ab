import bz2
import gzip
import lzma
import os
import threading
from pathlib import Path

import pytest

from shared.errors import FileError
from shared.formats import limits
from shared.formats.corpora import read_corpus
from shared.formats.files import source
from shared.formats.files.source import ReadOptions, Report, Upload
from shared.formats.memories import read_memory
from tests.support.files import PAIRS, put, tarred, tmx, tsv, zipped


def pairs(path, **options):
    return list(read_memory(path, "en", "ru", ReadOptions(**options)))


def lines(path, language="", report=None, **options):
    return [passage.text for passage in read_corpus(path, ReadOptions(**options), report, language)]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding",
    [
        "utf-8",
        "utf-8-sig",
        "utf-16",
        "utf-16-le",
        "utf-16-be",
        "utf-32",
        "cp1251",
        "koi8-r",
        "cp866",
    ],
)
@pytest.mark.parametrize("content", [tsv(), tmx()], ids=["tsv", "tmx"])
def test_any_encoding_and_line_end_reads_as_the_clean_file(tmp_path, content, encoding, end):
    assert pairs(put(tmp_path, "memory", content.replace("\n", end), encoding)) == PAIRS


@pytest.mark.parametrize(
    ("language", "text", "encoding"),
    [
        ("de", "Die Größe der Tür ist für Ärzte „üblich“.", "cp1252"),
        ("de", "Die Größe der Tür ist für Ärzte üblich.", "cp850"),
        ("fr", "L’été, le cœur était à l’école.", "cp1252"),
        ("fr", "L’été, le cœur était à l’école.", "mac-roman"),
        ("en", "It’s a “naïve” café – £5.", "cp1252"),
        ("pl", "Zażółć gęślą jaźń, proszę.", "cp1250"),
        ("pl", "Zażółć gęślą jaźń, proszę.", "iso8859-2"),
        ("ru", "да", "cp1251"),
        ("ru", "ДЕНЬ И НОЧЬ", "cp1251"),
        ("ru", "день и ночь", "koi8-r"),
        ("ja", "こんにちは、夜です。", "cp932"),
        ("ru", "Ясная Поляна стоит в поле.", "mac-cyrillic"),
        ("", "Сегодня в городе была очень хорошая погода.", "cp1251"),
    ],
)
def test_a_legacy_code_page_is_settled_by_the_language_and_reported(
    tmp_path, language, text, encoding
):
    report = Report()
    assert lines(put(tmp_path, "text.txt", text, encoding), language, report) == [text]
    assert "read as" in report.warnings[0]


def test_a_code_page_that_fits_no_language_asks_for_the_option(tmp_path):
    path = put(tmp_path, "text.txt", "Plain.\nСовсем другой язык.", "cp1251")
    with pytest.raises(FileError, match=r"line 2: .*`encoding`"):
        lines(path, "de")
    assert lines(path, "de", encoding="cp1251") == ["Plain.", "Совсем другой язык."]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1251", "utf-16"])
@pytest.mark.parametrize("chunk", [7, 64])
def test_text_may_turn_foreign_late_and_be_cut_anywhere(tmp_path, monkeypatch, encoding, chunk):
    monkeypatch.setattr(source, "CHUNK", chunk)
    text = ["ASCII only."] * 30 + ["Потом идёт русский текст."] * 3
    assert lines(put(tmp_path, "text.txt", "\r\n".join(text), encoding), "ru") == text


def test_a_bad_byte_stops_a_memory_but_costs_a_corpus_only_its_line(tmp_path):
    path, report = (
        put(tmp_path, "damaged.txt", tsv().encode().replace(b"fever", b"fe\xffver")),
        Report(),
    )
    with pytest.raises(FileError, match="line 2: these bytes are not valid utf-8"):
        pairs(path)
    assert lines(path, report=report) == ["heart attack сердечный приступ", "The mask Маска ещё"]
    assert report.skipped == {"with bad bytes": 1}


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        bz2.compress,
        lzma.compress,
        lambda data: zipped({"a/m.tmx": data, "README": "Notes", "__MACOSX/._m.tmx": b"\0\5"}),
        lambda data: tarred({"m.tmx.gz": gzip.compress(data)}, "xz"),
        lambda data: gzip.compress(zipped({"inner.zip": zipped({"m": data})})),
    ],
)
def test_compression_and_archives_are_known_by_content(tmp_path, pack):
    assert pairs(put(tmp_path, "memory.bin", pack(tmx().encode()))) == PAIRS


def test_member_chooses_among_the_files_of_an_archive(tmp_path):
    path = put(tmp_path, "all.zip", zipped({"a.txt": "One.", "b/c.txt": "Two."}))
    assert lines(path) == ["One.", "Two."]
    assert lines(path, member="b/*") == ["Two."]
    with pytest.raises(FileError, match=r"It has: a\.txt, c\.txt"):
        lines(path, member="d*")


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_an_archive_writes_nothing_under_its_own_names(tmp_path, monkeypatch, pack):
    (tmp_path / "scratch").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "scratch"))
    path = put(tmp_path, "in", pack({"../../out.txt": "One.", f"{tmp_path}/absolute.txt": "Two."}))
    assert lines(path) == ["One.", "Two."]
    assert sorted(file.name for file in tmp_path.rglob("*")) == ["in", "scratch"]


@pytest.mark.parametrize(
    "pack",
    [bz2.compress, lambda data: zipped({"a": data}), lambda data: tarred({"a": data}, "bz2")],
)
def test_endless_expansion_is_refused(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(limits, "FREE_EXPANSION", 1000)
    with pytest.raises(FileError, match="more than 500 times its size"):
        lines(put(tmp_path, "bomb", pack(b"a" * 3_000_000)))


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped({"a": data})])
def test_deep_nesting_is_refused(tmp_path, pack):
    data = b"Text."
    for _ in range(limits.DEEPEST_NESTING + 1):
        data = pack(data)
    with pytest.raises(FileError, match="Unpack it first"):
        lines(put(tmp_path, "nest", data))


def test_an_endless_line_is_refused_by_its_number(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "LONGEST_LINE", 100)
    with pytest.raises(FileError, match="line 2: the line is over 100 characters"):
        lines(put(tmp_path, "long.txt", "Short.\n" + "word " * 50))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"%PDF-1.7\n", "it is a PDF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old binary kind"),
        (b"SQLite format 3\0", "Trados"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\1\0\0\0\1\x08\x02\0\0\0", "a picture"),
        (bytes(range(1, 200)) * 3, "binary data"),
        (b'<?xml version="1.0"?><invoice/>', "root <invoice>"),
        (gzip.compress(tmx().encode())[:-20], "cut short"),
        (b"", "no translated units"),
    ],
)
def test_what_cannot_be_read_is_named_under_the_uploads_own_name(tmp_path, content, cause):
    with pytest.raises(FileError, match=f"^mine.tmx: .*{cause}"):
        pairs(Upload(put(tmp_path, "spool-1", content), "mine.tmx"))


def test_an_upload_never_reads_the_files_beside_its_spool(tmp_path):
    put(tmp_path, "news.ru", "один\n")
    with pytest.raises(FileError, match="no two columns"):
        pairs(Upload(put(tmp_path, "spool", "one\n"), "news.en"))


def test_a_pipe_is_read_like_a_file(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    threading.Thread(
        target=(tmp_path / "pipe").write_bytes, args=(tmx().encode(),), daemon=True
    ).start()
    assert pairs(tmp_path / "pipe") == PAIRS


def test_options_come_from_a_recipe_table_over_defaults():
    table = {"language": "en", "columns": [2, 1], "delimiter": "tab", "second_file": "b.txt"}
    assert ReadOptions.from_table(
        table, Path("data"), ReadOptions(encoding="cp1251")
    ) == ReadOptions(
        encoding="cp1251", delimiter="\t", columns=("2", "1"), second_file=Path("data/b.txt")
    )


@pytest.mark.parametrize(
    "table", [{"encoding": "zlib"}, {"format": "rtf"}, {"header": "yes"}, {"delimiter": "::"}]
)
def test_a_wrong_option_is_refused_with_its_value(table):
    with pytest.raises(ValueError, match=repr(*table.values())):
        ReadOptions.from_table(table, Path())

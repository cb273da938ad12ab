"""Files that are too large or too deep are refused, by a process with little memory."""

import gzip
import json
import subprocess
import sys

import pytest

from shared.errors import FileError
from shared.formats import limits
from shared.formats.corpora import read_corpus
from tests.support import files
from tests.support.files import docx, put

MEMORY_CAP = 768 * limits.MEGABYTE
DEEP = 20_000
LONG = "word " * (limits.LARGEST_TEXT_RECORD // 4)
HUGE = "word " * (limits.LARGEST_RESOURCE // 4)
NESTED_XML = "<a>" * DEEP + "</a>" * DEEP
NESTED_JSON = '{"a": ' * 200 + '"b"' + "}" * 200
VARIATIONS = '{"variations": {"device": {"mac": ' * 60 + "{}" + "}}}" * 60

# Reads each file under the cap, and prints what came of it.
READER = """
import json, resource, sys
from pathlib import Path
from shared.errors import FileError
from shared.formats.corpora import read_corpus
from shared.formats.memories import read_memory

resource.setrlimit(resource.RLIMIT_AS, (int(sys.argv[2]),) * 2)
outcomes = {}
for path in Path(sys.argv[1]).glob("*/*"):
    is_corpus = path.parent.name == "corpus"
    try:
        records = read_corpus(path) if is_corpus else read_memory(path, "en", "ru")
        outcomes[path.name] = f"read {sum(1 for _ in records)}"
    except FileError as error:
        outcomes[path.name] = error.cause
print(json.dumps(outcomes))
"""


def catalogue(russian):
    entry = f'{{"localizations": {{"ru": {russian}}}}}'
    return f'{{"sourceLanguage": "en", "strings": {{"a": {entry}}}}}'


def odt(xml):
    return files.open_document("text", f"<text:p>{xml}</text:p>")


def ods(xml):
    return files.open_document("spreadsheet", files.ods_table([(xml, "б")]))


def aliases():
    levels = [f"k{level}: &k{level} [{f'*k{level - 1}, ' * 9}]" for level in range(1, 30)]
    return "\n".join(["k0: &k0 [Text]", *levels])


def repeated_cells():
    counts = 'table:number-columns-repeated="999999999"'
    table = files.ods_table([("en", "ru"), ("day", "день", "x")])
    table = table.replace("><text:p>x", f" {counts}><text:p>x")
    return files.open_document("spreadsheet", table)


TOO_DEEP = "nested more than 50 levels"
DEEP_XML = "the XML is broken (Excessive depth"
LONG_XML = "in 8 MB of XML"
TOO_LARGE = "it is over 32 MB"
# Each file's content, made when it is needed, and what must come of it.
CORPORA = {
    "deep.json": (lambda: NESTED_JSON, TOO_DEEP),
    "deeper.json": (lambda: '{"a": ' + "[" * DEEP, "not valid JSON"),
    "large.json": (lambda: f'{{\n"a": "{HUGE}"}}', TOO_LARGE),
    "wide.json": (lambda: '{\n"a": [' + '"b",' * limits.MOST_STRINGS + '"b"]}', "500,000 strings"),
    "deep.yml": (lambda: "a: " + "[" * 60 + "]" * 60, TOO_DEEP),
    "large.yml": (lambda: f"a: {HUGE}", TOO_LARGE),
    "aliases.yml": (aliases, "read 1"),
    "large.properties": (lambda: f"a={HUGE}", TOO_LARGE),
    "large.strings": (lambda: f'"a" = "{HUGE}";', TOO_LARGE),
    "deep-android.xml": (lambda: f"<resources><string>{NESTED_XML}</string>", DEEP_XML),
    "large-android.xml": (lambda: f"<resources><string>{LONG}", LONG_XML),
    "deep.resx": (lambda: f'<root><data name="a">{NESTED_XML}', DEEP_XML),
    "large.resx": (lambda: f'<root><data name="a">{HUGE}', "in 32 MB of XML"),
    "deep.odt": (lambda: odt(NESTED_XML), DEEP_XML),
    "large.odt": (lambda: odt(LONG), LONG_XML),
    "deep.pptx": (lambda: files.pptx({1: NESTED_XML}), DEEP_XML),
    "large.pptx": (lambda: files.pptx({1: LONG}), LONG_XML),
    "deep.epub": (lambda: files.epub({"a.html": "<div>" * DEEP + "Text"}), "read 1"),
    "large.epub": (lambda: files.epub({"a.html": HUGE * 2}), "500 times its size"),
    "long.srt": (lambda: "1\n0:01,0 --> 0:02,0\n" + "a\n" * DEEP, "more than 100 lines"),
    "deep.pdf": (lambda: files.pdf([b"[" * DEEP]), "it is a PDF"),
    "large.pdf": (lambda: files.pdf([b" " * (80 << 20)]), "a PDF that cannot be read"),
}
MEMORIES = {
    "deep.xcstrings": (lambda: catalogue(VARIATIONS), TOO_DEEP),
    "large.xcstrings": (lambda: catalogue(f'"{HUGE}"'), TOO_LARGE),
    "deep.ts": (lambda: f"<TS>{NESTED_XML}", DEEP_XML),
    "large.ts": (lambda: f"<TS><message>{LONG}", LONG_XML),
    "deep-multiterm.xml": (lambda: f"<mtf>{NESTED_XML}", DEEP_XML),
    "large-multiterm.xml": (lambda: f"<mtf><conceptGrp>{LONG}", LONG_XML),
    "deep.sdltm": (lambda: files.sdltm([(NESTED_XML, "")]), "1 damaged"),
    "large.sdltm": (lambda: files.sdltm([(LONG, "")]), "too big"),
    "deep-workbench.txt": (lambda: "<TrU>\n<Seg L=EN>" + "{" * 10 * DEEP, "a unit is over"),
    "large-wordfast.txt": (lambda: f"%20240102~101500\t%\n{HUGE}", "the line is over"),
    "deep.ods": (lambda: ods(NESTED_XML), DEEP_XML),
    "large.ods": (lambda: ods(LONG), LONG_XML),
    "wide.ods": (repeated_cells, "read 1"),
    "deep.docx": (lambda: docx(files.word_table([(NESTED_XML, "")])), DEEP_XML),
    "deep.html": (lambda: "<table><tr><td>" * DEEP, TOO_DEEP),
    "wide.html": (lambda: "<table>" + "<td rowspan=999 colspan=999>" * 9, "1,000,000 cells"),
}


def test_every_reader_holds_to_its_limits_under_a_memory_cap(tmp_path):
    for folder, cases in {"corpus": CORPORA, "memory": MEMORIES}.items():
        for name, (make, _) in cases.items():
            content = make()
            if isinstance(content, str):
                content = gzip.compress(content.encode(), 1)
            put(tmp_path / folder, name, content)
    command = [sys.executable, "-c", READER, tmp_path, str(MEMORY_CAP)]
    process = subprocess.run(command, capture_output=True, text=True, check=False)
    assert process.returncode == 0, process.stderr
    outcomes = json.loads(process.stdout)
    cases = CORPORA | MEMORIES
    assert {name: outcomes[name] for name in cases if cases[name][1] not in outcomes[name]} == {}


def test_a_converter_that_runs_out_of_memory_takes_nothing_with_it(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "CONVERTER_MEMORY", 100 * limits.MEGABYTE)
    path = put(tmp_path, "a.pdf", files.pdf([b" " * (70 << 20)]))
    with pytest.raises(FileError, match="a PDF that takes over 100 MB"):
        list(read_corpus(path))

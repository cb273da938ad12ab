"""However a file is damaged, a reader gives records or the project's own error."""

import gzip
import json
import lzma
import random
import zipfile
from io import BytesIO
from pathlib import Path

import pytest

from shared.errors import FileError
from shared.formats.corpora import read_corpus
from shared.formats.dictionaries import read_dictionary
from shared.formats.memories import read_memory
from shared.formats.records import Term
from shared.formats.semantic.usas import read_usas
from shared.formats.semantic.word2vec import read_vectors
from shared.formats.semantic.wordnet import read_wordnet
from shared.formats.writers import glossary_bytes
from tests.support import files

ROUNDS = 80
# Each reading of these starts a process.
CONVERTED = {"pdf": 4, "xls": 4}
PACKAGES = ("xlsx", "docx", "docx table", "ods", "odt", "pptx", "epub")
CASES = Path(__file__).parent / "cases"


def memory(path):
    return list(read_memory(path, "en", "ru"))


def dictionary(path):
    return list(read_dictionary(path, "en", "ru"))


def corpus(path):
    return list(read_corpus(path))


def german_memory(path):
    return list(read_memory(path, "en", "de"))


def case(name):
    return {name: (CASES / name).read_bytes()}


MUELLER = (
    "go\n   [gəʊ] _n. \n   1. _v.\n   1) идти (пешком); go on\n"
    "      а) жить; to go far _разг. расти\n"
)
WORD = {
    "word": "day",
    "lang_code": "en",
    "senses": [{"translations": [{"code": "ru", "word": "день"}]}],
}
SEGMENTED = (
    '<seg-source><mrk mtype="seg" mid="1">a</mrk></seg-source>'
    '<target><mrk mtype="seg" mid="1">б</mrk></target>'
)
ENTRY = (
    "<entry><form><orth>go</orth></form>"
    '<sense><cit type="trans"><quote>идти</quote></cit></sense></entry>'
)
PLURAL = '#: a.c:1\nmsgid "a"\nmsgid_plural "b"\nmsgstr[0] "в"\nmsgstr[1] "г"\n#~| msgid "c"\n'
CARDS = "g(o)\n\t[p]v[/p] [trn]идти \\[a\\][/trn] [ex]~ on — далее[/ex]\n @ a\n = <<go>>\n"
WRAPPED = "A paragraph that was wrapped at a mar-\ngin by someone long ago and is now\nread.\n"
WORKBENCH = "<TrU>\n<Seg L=EN>{\\cs6\\f1 <b>}It\\rquote s\n<Seg L=RU>\\'e4\\u1072?\n</TrU>\n"
SAMPLES = {
    "tmx": (memory, {"a": files.tmx()}),
    "utf-16": (memory, {"a": files.tmx().encode("utf-16")}),
    "xliff": (
        memory,
        {"a": files.xliff(f"<trans-unit><source>a</source>{SEGMENTED}</trans-unit>")},
    ),
    "po": (
        memory,
        {"a": files.po(PLURAL)},
    ),
    "mo": (memory, {"a": files.mo()}),
    "tsv": (memory, {"a": files.tsv().encode("cp1251")}),
    "csv": (memory, {"a.csv": 'Terms\nen;ru;note\n"a; b";"в ""г""";x\n'}),
    "xlsx": (memory, {"a": files.xlsx(A=files.PAIRS)}),
    "gzip": (memory, {"a": gzip.compress(files.tsv().encode(), mtime=0)}),
    "xz": (memory, {"a": lzma.compress(files.tsv().encode())}),
    "opus": (memory, {"a": files.zipped({"b.en": "one\ntwo\n", "b.ru": "раз\nдва\n"})}),
    "tar": (memory, {"a": files.tarred({"b.tsv": files.tsv()}, "")[:1100]}),
    "tbx": (dictionary, {"a": glossary_bytes([Term("a", "б", note="c")], "en", "ru", "tbx")}),
    "dsl": (
        dictionary,
        {"a": files.dsl(CARDS)},
    ),
    "dictd": (dictionary, files.dictd("a", ["go /g/ <v>\n1. идти\n"])),
    "mueller": (dictionary, {"a.index": files.dictd("a", [MUELLER])["a.index"], "a.dict": MUELLER}),
    "stardict": (
        dictionary,
        files.stardict("a", [("go", "h<p>идти</p>\0".encode() + b"W\0\0\0\1x")], ""),
    ),
    "ding": (dictionary, {"a.en-ru": "go {v} | going :: идти (пешком) | идя\n"}),
    "tei": (dictionary, {"a": files.tei(ENTRY)}),
    "wiktionary": (dictionary, {"a": json.dumps(WORD)}),
    "text": (
        corpus,
        {"a": WRAPPED},
    ),
    "html": (
        corpus,
        {"a": "<!DOCTYPE html><p>One &amp; <![CDATA[two]]><!-- c --><script>x</script>"},
    ),
    "docx": (corpus, {"a": files.docx("<w:p><w:r><w:t>One</w:t></w:r></w:p>")}),
    "conllu": (corpus, {"a": "# text = Go\n1\tGo\tgo\t_\t_\t_\t_\t_\t_\t_\n"}),
    "vertical": (corpus, {"a": "<s>\nShips\tN\tship\n<g/>\n.\tP\t.\n</s>\n"}),
    "column": (corpus, {"a.csv": 'id,text\n1,"One, two."\n'}),
    "usas": (
        lambda path: list(read_usas(path)),
        {"a": "mwe_template\tsemantic_tags\na_X {B} c_*\tZ5\n"},
    ),
    "wordnet": (lambda path: list(read_wordnet(path.parent)), files.wordnet()),
    "sdltm": (memory, {"a": files.sdltm([map(files.trados_text, files.PAIRS[0])])}),
    "workbench": (memory, {"a": WORKBENCH}),
    "xls": (memory, {"a": files.xls(files.PAIRS)}),
    "ods": (
        memory,
        {"a": files.open_document("spreadsheet", files.ods_table(files.PAIRS))},
    ),
    "docx table": (memory, {"a": files.docx(files.word_table(files.PAIRS))}),
    "html table": (memory, {"a": files.html_table(files.PAIRS)}),
    **{
        name: (german_memory, case(name))
        for name in (
            *("wordfast.txt", "multiterm.xml", "app_de.ts", "L.xcstrings", "Localizable.strings"),
            *("d.mqxliff", "tracked.sdlxliff", "tags.tmx", "memoq-tb.csv", "iate.csv"),
        )
    },
    **{
        name: (corpus, case(name))
        for name in ("strings.xml", "R.de.resx", "i18next.json", "m_de.properties", "film.srt")
    },
    "yaml": (corpus, {"a.yml": "de:\n  a: &b 'Eins'\n  c: [Zwei, *b]\n  d: >\n    Drei\n"}),
    "odt": (corpus, {"a": files.open_document("text", "<text:p>One<text:s/>two</text:p>")}),
    "pptx": (corpus, {"a": files.pptx({1: "<p><r><t>One</t></r></p>"})}),
    "epub": (corpus, {"a": files.epub({"a.xhtml": "<p>One</p>"})}),
    "pdf": (corpus, {"a": files.pdf([["One."]])}),
    "vectors": (read_vectors, {"a": "2 2\na 1 2\nb 3 4\n"}),
    "binary vectors": (read_vectors, {"a": b"1 2\na \0\0\x80?\0\0\0@\n"}),
}


def damaged(data, chance):
    for _ in range(chance.randint(1, 3)):
        start = chance.randrange(len(data) + 1)
        end = start + chance.choice([0, 1, 1, 4, 30, len(data)])
        noise = chance.choice(
            [
                b"",
                chance.randbytes(1),
                chance.randbytes(4),
                data[start:end] * 2,
                b"\n",
                b"\t",
                b'"',
                b"<",
            ]
        )
        data = data[:start] + noise + data[end:]
    return data


def damaged_inside(data, chance):
    """An Office document whose archive is sound, so that the damage reaches its XML."""
    with zipfile.ZipFile(BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = chance.choice(sorted(parts))
    return files.zipped(parts | {name: damaged(parts[name], chance)})


@pytest.mark.parametrize("kind", SAMPLES)
def test_damaged_input_gives_only_the_projects_own_error(tmp_path, kind):
    read, sample = SAMPLES[kind]
    paths = [files.put(tmp_path, name, content) for name, content in sample.items()]
    assert len(read(paths[0])) > 0
    chance = random.Random(kind)
    refused = 0
    for _ in range(CONVERTED.get(kind, ROUNDS)):
        path = chance.choice(paths)
        sound = path.read_bytes()
        is_office = kind in PACKAGES and chance.random() < 0.5
        path.write_bytes((damaged_inside if is_office else damaged)(sound, chance))
        try:
            read(paths[0])
        except FileError:
            refused += 1
        path.write_bytes(sound)
    assert refused > 0

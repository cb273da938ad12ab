"""Which format a file is in. Its content decides; its name only breaks ties."""

import re

from shared.formats import limits
from shared.formats.files.archives import is_zip, zip_kind
from shared.formats.files.foreign import PACKAGE, foreign_by_content, foreign_by_name
from shared.formats.files.jsonl import TEXT_FIELDS
from shared.formats.files.source import Source
from shared.formats.files.xmlstream import root_name
from shared.formats.options import CORPUS_FORMATS

# Lines that a format is judged by when each has a mark, and the share of them that must have it.
SAMPLE_LINES = 200
MOST_LINES = 0.9
# Control characters in more of the text than this share, and than this number, mean it is no text.
BINARY_SHARE = 0.05
STRAY_CONTROLS = 2

_MO_SIGNATURES = (b"\xde\x12\x04\x95", b"\x95\x04\x12\xde")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_WORKBOOK_STREAMS = ("Workbook\0".encode("utf-16-le"), "Book\0".encode("utf-16-le"))
_WORD_STREAM = "WordDocument\0".encode("utf-16-le")
_BINARY = re.compile("[\x00-\x08\x0e-\x19]")
_ROOTS = {
    "tmx": "tmx",
    "xliff": "xliff",
    "martif": "tbx",
    "tbx": "tbx",
    "mtf": "multiterm",
    "ts": "qt",
    "resources": "android",
    "tei": "tei",
    "tei.2": "tei",
    "html": "html",
}
_QUOTED = r'"(?:[^"\\]|\\.)*+"'
_SIGNATURES = {
    "html": r"(?i)\A\s*(<!doctype html|<(head|body|table)\b)",
    "resx": r"(?s)\A\s*(<\?xml[^>]*>\s*)?<root\b.*<(resheader|data) name=",
    "stardict": r"\AStarDict's dict ifo file",
    "dsl": r"\A\s*#(NAME|INDEX_LANGUAGE|CONTENTS_LANGUAGE)\s",
    "wordfast": r'\A(.*\n){0,10}[ "]*%?\w\w\d{6}~\d{6}[ "]*[\t,;]',
    "workbench": r"\A\s*<(RTF Preamble|TrU)>",
    "subtitles": r"\A\s*(WEBVTT|\[Script Info\]|(\d+\s+)?[\d:]{4,9}[,.]\d+ *(-->|,) *\d+:\d\d)",
    "po": r'(?m)^(#~ )?msgid\s+".*"\s*\n(?s:.*?)^(#~ )?msgstr',
    "strings": rf"(?s)\A(?:\s|/\*.*?\*/|//[^\n]*)*+{_QUOTED}\s*=\s*{_QUOTED}\s*;",
    "wordnet": r"\A  1 This software and database",
    "xcstrings": r'(?s)\A\s*\{(\s*"sourceLanguage"\s*:\s*"[\w-]+",\s*"strings"|.*"stringUnit")\s*:',
    "jsonl": r'\A\s*\{[ \t]*".*\}[ \t]*(\n|\Z)|\A\{"[^\n]*\Z',
    "json": rf"\A\s*(\[\s*)?\{{\s*{_QUOTED}\s*:",
    "conllu": r"(?m)^1(\t[^\t\n]+){9}$",
    "vertical": (
        r"(?m)^<(s|p|doc|text)\b[^>\n]*>\n(<.*>\n)*[^\s<]+(\t.*)?\n(?:[^\s<]+(\t.*)?|<.*>)$"
    ),
    "fortune": r"\n%\n(?s:.*?)\n%\n",
}
_NESTED_YAML = re.compile(r"""(?:\s*+#.*|\s*+---)*+\s*+[a-z][\w.-]*: *\n+ +["']?[\w.-]+["']?:\s""")
_LINE_MARKS = {
    "cedict": r"\S+ \S+ \[[^\]]*\]+ /.*/\s*$",
    "edict": r"\s?[^\x00-\x7f]\S* (\[[^\]]*\] )?/(.*/)?\s*$",
    "ding": r"\S[^\t]* :: [^\t]+$",
    "hunalign": r"[^\t@]+ @ [^\t@]+$",
    "leipzig": r"\d+\t[^\t]+$",
    "properties": r"(?a)\s*[A-Za-z][\w.-]* *=[^\t]*$",
    "yaml": r"""(?a)([a-z]\w*[_.][\w.]+: |[a-z]\w*: ["'])[^\t]*$""",
}
_SUFFIXES = {
    **dict.fromkeys((".tsv", ".tab"), "tsv"),
    **dict.fromkeys((".html", ".htm", ".xhtml"), "html"),
    **dict.fromkeys((".vrt", ".vert"), "vertical"),
    **dict.fromkeys((".srt", ".vtt", ".ass", ".ssa"), "subtitles"),
    **dict.fromkeys((".json", ".arb"), "json"),
    **dict.fromkeys((".yml", ".yaml"), "yaml"),
    ".csv": "csv",
    ".dsl": "dsl",
    ".properties": "properties",
    ".strings": "strings",
    ".xcstrings": "xcstrings",
}


def detect(file: Source) -> str:
    """One of `options.FORMATS`; or `binary`, `foreign`, `package` or `xml`, which nothing reads.

    Delimited text with no telling name is `text`.
    """
    return file.options.format or _binary_format(file) or _text_format(file)


def _binary_format(file: Source) -> str | None:
    if is_zip(file):
        return zip_kind(file)
    if file.head.startswith(_MO_SIGNATURES):
        return "mo"
    if file.head.lstrip().startswith(b"%PDF-"):
        return "pdf"
    if file.head.startswith(b"SQLite format 3") and _is_trados_memory(file):
        return "sdltm"
    if file.head.startswith(_OLD_OFFICE) and _is_workbook(file):
        return "xls"
    if indexed := _indexed_format(file):
        return indexed
    if foreign_by_content(file):
        return "foreign"
    controls = len(_BINARY.findall(file.opening))
    return "binary" if controls > max(BINARY_SHARE * len(file.opening), STRAY_CONTROLS) else None


def _is_trados_memory(file: Source) -> bool:
    return file.suffix == ".sdltm" or b"translation_memories" in file.head


def _is_workbook(file: Source) -> bool:
    """The names of an old Office file's streams may stand anywhere in it."""
    data = file.data(limits.LARGEST_CONVERTED_FILE)
    return any(name in data for name in _WORKBOOK_STREAMS) and _WORD_STREAM not in data


def _indexed_format(file: Source) -> str | None:
    """StarDict and dictd keep a dictionary in several files, any of which may be named."""
    if file.suffix in (".dict", ".idx", ".syn") and companion(file, ".ifo"):
        return "stardict"
    if file.suffix == ".index" or (file.suffix == ".dict" and companion(file, ".index")):
        return "dictd"
    return None


def _text_format(file: Source) -> str:
    text = file.opening
    root = root_name(file)
    if root.lower() in _ROOTS:
        return _ROOTS[root.lower()]
    for name, signature in _SIGNATURES.items():
        if re.search(signature, text):
            return "json" if name == "jsonl" and _is_minified_json(file) else name
    if file.suffix in _SUFFIXES:
        return _SUFFIXES[file.suffix]
    if text.lstrip().startswith("<?xml") or (root and file.suffix == ".xml"):
        return "xml"
    if file.options.delimiter:
        return "text"
    if foreign_by_name(file):
        return "foreign"
    return "yaml" if _NESTED_YAML.match(text) else _by_lines(text)


def _is_minified_json(file: Source) -> bool:
    """One object on one line is a record of a corpus or a dictionary only if it looks like one."""
    if "\n" in file.opening.strip() or file.suffix not in (".json", ".arb") or file.options.columns:
        return False
    has_text = any(re.match(rf'\s*\{{[^{{]*"{name}"\s*:', file.opening) for name in TEXT_FIELDS)
    return not has_text and '"lang_code"' not in file.opening


def _by_lines(text: str) -> str:
    joined = text.replace("\\\n", "")
    lines = joined.split("\n")[:SAMPLE_LINES]
    lines = [line for line in lines if line.strip() and not line.startswith("#")]
    for name, mark in _LINE_MARKS.items():
        marked = sum(bool(re.match(mark, line)) for line in lines)
        if lines and marked >= MOST_LINES * len(lines):
            return name
    return "text"


def companion(file: Source, suffix: str) -> Source | None:
    """The file of the same name with another extension, compressed or not."""
    stem = file.filename.rpartition(".")[0]
    for compression in ("", ".dz", ".gz", ".xz", ".bz2"):
        if other := file.beside(stem + suffix + compression):
            return other
    return None


def refusal(file: Source, format: str, wanted: str) -> str:
    """Why a file in some format cannot be read as a corpus, a memory or a dictionary."""
    if format == "package":
        return PACKAGE
    if format in ("binary", "foreign"):
        unknown = f"it is binary data, not {wanted} in any known format."
        return foreign_by_content(file) or foreign_by_name(file) or unknown
    if format == "xml":
        root = root_name(file)
        with_root = f" with the root <{root}>" if root else ""
        return f"it is XML{with_root}, not {wanted} in any known format."
    named = "a PDF" if format == "pdf" else f"in the format {format}"
    use = " It can be read as a corpus." if format in CORPUS_FORMATS else ""
    return f"it is {named}, which cannot be read as {wanted}.{use} If that is wrong, set `format`."

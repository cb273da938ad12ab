"""Which format a file is in. Its content decides; its name only breaks ties."""

import re

from shared.formats.files.archives import is_zip, zip_kind
from shared.formats.files.source import Source
from shared.formats.files.xmlstream import root_name

_OFFICE = "Save it as xlsx, docx or CSV."
_FOREIGN = {
    rb"%PDF-": "it is a PDF. Save its text as docx or plain text.",
    rb"\xd0\xcf\x11\xe0": f"it is an Office file of the old binary kind, or one with a password. {_OFFICE}",
    rb"\{\\rtf": "it is RTF. Save it as docx or plain text.",
    rb"SQLite format 3": "it is a database, such as a Trados memory. Export it as TMX or TBX.",
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": "it is packed with 7z, RAR or Zstandard. Unpack it first.",
}
_ROOTS = {
    "tmx": "tmx",
    "xliff": "xliff",
    "martif": "tbx",
    "tbx": "tbx",
    "tei": "tei",
    "tei.2": "tei",
    "html": "html",
}
_SIGNATURES = {
    "html": r"(?i)\A\s*(<!doctype html|<(head|body)\b)",
    "stardict": r"\AStarDict's dict ifo file",
    "dsl": r"\A\s*#(NAME|INDEX_LANGUAGE|CONTENTS_LANGUAGE)\s",
    "po": r'(?m)^(#~ )?msgid\s+".*"\s*\n(?s:.*?)^(#~ )?msgstr',
    "wordnet": r"\A  1 This software and database",
    "jsonl": r'\A\s*\{\s*".*\}[ \t]*(\n|\Z)|\A\{"[^\n]*\Z',
    "conllu": r"(?m)^1(\t[^\t\n]+){9}$",
    "vertical": r"(?m)^<(s|p|doc|text)\b[^>\n]*>\n(<.*>\n)*[^\s<]+(\t.*)?\n(?:[^\s<]+(\t.*)?|<.*>)$",
    "fortune": r"\n%\n(?s:.*?)\n%\n",
}
# Formats whose every line has a mark, and the share of lines that must have it.
_LINE_MARKS = {
    "ding": r"\S[^\t]* :: [^\t]+$",
    "cedict": r"\S+ \S+ \[[^\]]*\]+ /.*/\s*$",
    "edict": r"\s?[^\x00-\x7f]\S* (\[[^\]]*\] )?/(.*/)?\s*$",
    "hunalign": r"[^\t@]+ @ [^\t@]+$",
    "leipzig": r"\d+\t[^\t]+$",
}
MOST_LINES = 0.9

_SUFFIXES = {
    **dict.fromkeys((".tsv", ".tab"), "tsv"),
    **dict.fromkeys((".html", ".htm", ".xhtml"), "html"),
    **dict.fromkeys((".vrt", ".vert"), "vertical"),
    ".csv": "csv",
    ".dsl": "dsl",
}
_BINARY = re.compile("[\x00-\x08\x0e-\x19]")
# Control characters in more of the text than this mean that it is no text.
BINARY_SHARE = 0.05

# Formats that no reader takes but as a part of another.
UNREADABLE = ("binary", "opendocument", "xml")


def detect(source: Source) -> str:
    """One of `options.FORMATS` or of `UNREADABLE`. Delimited text with no telling name is
    `text`."""
    if source.options.format:
        return source.options.format
    if is_zip(source):
        return zip_kind(source)
    if source.head[:4] in (b"\xde\x12\x04\x95", b"\x95\x04\x12\xde"):
        return "mo"
    if indexed := _indexed_format(source):
        return indexed
    text = source.opening
    if _foreign(source) or len(_BINARY.findall(text)) > max(BINARY_SHARE * len(text), 2):
        return "binary"
    if root := _ROOTS.get(root_name(source).lower()):
        return root
    for name, signature in _SIGNATURES.items():
        if re.search(signature, text):
            return name
    return _SUFFIXES.get(source.suffix) or (
        "xml" if text.lstrip().startswith("<?xml") else _by_lines(text)
    )


def _by_lines(text: str) -> str:
    lines = [line for line in text.split("\n")[:200] if line.strip() and not line.startswith("#")]
    for name, mark in _LINE_MARKS.items():
        if lines and sum(bool(re.match(mark, line)) for line in lines) >= MOST_LINES * len(lines):
            return name
    return "text"


def _indexed_format(source: Source) -> str | None:
    """StarDict and dictd keep a dictionary in several files, any of which may be named."""
    if source.suffix in (".dict", ".idx", ".syn") and companion(source, ".ifo"):
        return "stardict"
    if source.suffix == ".index" or (source.suffix == ".dict" and companion(source, ".index")):
        return "dictd"
    return None


def companion(source: Source, suffix: str) -> Source | None:
    """The file of the same name with another extension, compressed or not."""
    stem = source.filename.rpartition(".")[0]
    found = (source.beside(stem + suffix + packed) for packed in ("", ".dz", ".gz", ".xz", ".bz2"))
    return next((file for file in found if file), None)


def _foreign(source: Source) -> str | None:
    return next((cause for mark, cause in _FOREIGN.items() if re.match(mark, source.head)), None)


def refusal(source: Source, found: str, wanted: str) -> str:
    """Why a file in some format cannot be read as a corpus, a memory or a dictionary."""
    if found == "opendocument":
        return f"it is an OpenDocument file. {_OFFICE}"
    if found == "binary":
        return _foreign(source) or f"it is binary data, not {wanted} in any known format."
    if found == "xml":
        root = root_name(source)
        return f"it is XML{f' with the root <{root}>' if root else ''}, not {wanted} in any known format."
    return f"it is in the format {found}, which cannot be read as {wanted}. If that is wrong, set `format`."

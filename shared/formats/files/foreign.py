"""Formats that are known and not read, each with what to make of it instead."""

import re

from shared.formats.files.source import Source
from shared.formats.files.xmlstream import root_name

_AS_OFFICE = "Save it as docx, pptx, xlsx or CSV."
_AS_XLIFF = "Export it as XLIFF or PO."
_AS_SUBTITLES = "Save it as SRT or WebVTT."

_BY_SIGNATURE = {
    rb"\xd0\xcf\x11\xe0": (
        f"it is an Office file of the old binary kind, or one with a password. {_AS_OFFICE}"
    ),
    rb"\{\\rtf": "it is RTF. Save it as docx or plain text.",
    rb"SQLite format 3": "it is a database, and not a Trados memory. Export it as TMX or TBX.",
    rb"\x00\x01\x00\x00Standard (Jet|ACE) DB": (
        "it is an Access database, such as a MultiTerm termbase (sdltb) or a Déjà Vu memory. "
        "Export it as MultiTerm XML, TBX or TMX."
    ),
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": (
        "it is packed with 7z, RAR or Zstandard. Unpack it first."
    ),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\x00|MM\x00\*|AT&TFORM": (
        "it is a picture or a scan. Recognise its text (OCR) and save that as docx or plain text."
    ),
    rb"(?s).{60}BOOKMOBI": "it is a Kindle book. Convert it to EPUB.",
    rb"\x3c\xb8\x64\x18\xca\xef\x9c\x95": "it is a compiled Qt catalogue. Give its .ts file.",
    rb"bplist00": f"it is a compiled Apple property list. {_AS_XLIFF}",
    rb"LingVo": "it is a compiled Lingvo dictionary. Give its DSL source.",
    rb"<\?php": f"it is PHP. {_AS_XLIFF}",
}
_BY_ROOT = {
    "TRADOStag": "it is a TTX file of Trados TagEditor. Save it as SDLXLIFF, or export TMX.",
    "txml": "it is a TXML file of Wordfast Pro. Export it as XLIFF or TMX.",
    "Transit": "it is a file of STAR Transit. Export it as XLIFF or TMX.",
    "Workbook": "it is an XML workbook of Excel 2003. Save it as xlsx.",
    "wordDocument": "it is an XML document of Word 2003. Save it as docx.",
    "plist": f"it is an Apple property list, such as a stringsdict. {_AS_XLIFF}",
    "FictionBook": "it is a FictionBook. Convert it to EPUB.",
    "tt": f"it is TTML subtitles. {_AS_SUBTITLES}",
    "xdxf": "it is an XDXF dictionary. Convert it to StarDict.",
}
# Text whose syntax would otherwise be read as words.
_BY_SUFFIX = {
    **dict.fromkeys((".ini", ".toml", ".cfg"), f"it is a file of keys and values. {_AS_XLIFF}"),
    **dict.fromkeys((".js", ".jsx", ".tsx", ".py", ".php"), f"it is a program. {_AS_XLIFF}"),
    **dict.fromkeys((".sub", ".smi"), f"it is subtitles of an old kind. {_AS_SUBTITLES}"),
    ".ftl": f"it is a Fluent resource. {_AS_XLIFF}",
    ".rc": f"it is a Windows resource script. {_AS_XLIFF}",
    ".css": "it is a style sheet, and has no text.",
    ".tex": "it is LaTeX. Convert it to docx, HTML or plain text.",
    ".tmw": "it is a memory of Trados Workbench. Export it as TMX or as Workbench text.",
    ".bgl": "it is a Babylon dictionary. Convert it to StarDict.",
}
PACKAGE = (
    "it is a document of a kind that is not read, such as InDesign's, iWork's or a binary "
    "workbook. Save it as docx or xlsx, or export it as XLIFF."
)


def foreign_by_content(file: Source) -> str | None:
    """Why a file is not read, and what to do; None if its format is not one of these."""
    for signature, cause in _BY_SIGNATURE.items():
        if re.match(signature, file.head):
            return cause
    return _BY_ROOT.get(root_name(file))


def foreign_by_name(file: Source) -> str | None:
    cause = _BY_SUFFIX.get(file.suffix)
    return cause and f"by its name, {cause} If that is wrong, set `format`."

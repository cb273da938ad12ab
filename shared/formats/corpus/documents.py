"""The paragraphs of Word, PowerPoint and OpenDocument files."""

import re
from collections.abc import Iterator

from shared.formats.files.archives import open_zip, zip_member
from shared.formats.files.source import Source
from shared.formats.files.xmlstream import Element, local_name, records, text_records

_WORD_MARKS = {"tab": " ", "br": " ", "cr": " ", "noBreakHyphen": "-"}
_WORD_NOTES = ("word/footnotes.xml", "word/endnotes.xml")
_SLIDE = re.compile(r"ppt/(slides/slide|notesSlides/notesSlide)(\d{1,9})\.xml")
_OPEN_SPACES = ("s", "tab", "line-break")
# Comments, deleted text, the numbers of notes, and the descriptions of pictures.
_OPEN_ASIDES = ("annotation", "tracked-changes", "note-citation", "desc", "binary-data", "frame")


def docx(file: Source) -> Iterator[str]:
    """The body and its tables with tracked changes accepted, then the footnotes and endnotes."""
    with open_zip(file) as archive:
        notes = [name for name in _WORD_NOTES if name in archive.namelist()]
        for part in ("word/document.xml", *notes):
            for paragraph in records(zip_member(file, archive, part), "p"):
                if not is_fallback(paragraph):
                    yield word_text(paragraph)


def is_fallback(element: Element) -> bool:
    """A text box is stored twice: for new versions of Office, and as a fallback."""
    return next(element.iterancestors("{*}Fallback"), None) is not None


def word_text(paragraph: Element) -> str:
    pieces = []
    for run in paragraph.iter("{*}r"):
        if local_name(run.getparent()) in ("del", "moveFrom"):
            continue
        for piece in run:
            name = local_name(piece)
            pieces.append((piece.text or "") if name == "t" else _WORD_MARKS.get(name, ""))
    return "".join(pieces)


def pptx(file: Source) -> Iterator[str]:
    """The slides, then the speaker's notes. Fields such as a slide's number are left out."""
    with open_zip(file) as archive:
        slides = list(filter(None, map(_SLIDE.fullmatch, archive.namelist())))
        slides.sort(key=lambda slide: ("notes" in slide[1], int(slide[2])))
        for slide in slides:
            for paragraph in text_records(zip_member(file, archive, slide[0]), "p"):
                if not is_fallback(paragraph):
                    pieces = paragraph.iterchildren("{*}r", "{*}br")
                    yield "".join(piece.findtext("{*}t", " ") for piece in pieces)


def odt(file: Source) -> Iterator[str]:
    """A text or a presentation, with tracked changes accepted. A note precedes its paragraph."""
    with open_zip(file) as archive:
        for paragraph in text_records(zip_member(file, archive, "content.xml"), "p", "h"):
            if next(paragraph.iterancestors("{*}annotation", "{*}tracked-changes"), None) is None:
                yield open_document_text(paragraph)


def open_document_text(paragraph: Element) -> str:
    pieces = []
    pending = [paragraph]
    while pending:
        item = pending.pop()
        if isinstance(item, str):
            pieces.append(item)
        elif local_name(item) in _OPEN_SPACES:
            pieces.append(" ")
        elif local_name(item) not in _OPEN_ASIDES:
            pieces.append(item.text or "")
            pending += (part for inner in reversed(item) for part in (inner.tail or "", inner))
    return "".join(pieces)

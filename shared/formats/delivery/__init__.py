"""Files to translate that come back as themselves, with the translations put in.

A document is changed by splicing its text, so that all but the edited segments stays byte for
byte. Tags in a segment are shown as text, and turned back into the file's own markup on saving.
"""

from collections.abc import Callable
from dataclasses import replace

from shared.errors import FileError
from shared.formats.delivery.document import (
    Document,
    DocumentSegment,
    OtherDocumentLanguages,
    SegmentEdit,
    SegmentState,
    plain_segment,
)
from shared.formats.delivery.docx import WordDocument
from shared.formats.delivery.po import PoDocument
from shared.formats.delivery.text import TextDocument
from shared.formats.delivery.xliff import XliffDocument
from shared.formats.detect import detect
from shared.formats.files.archives import display_name, sources
from shared.formats.files.source import DEFAULTS, Location, ReadOptions, Report, Source

__all__ = [
    "Document",
    "DocumentSegment",
    "NotDeliverable",
    "OtherDocumentLanguages",
    "SegmentEdit",
    "SegmentState",
    "open_document",
    "plain_segment",
]

_DOCUMENTS: dict[str, Callable[[Source, str, str], Document]] = {
    "xliff": XliffDocument,
    "po": PoDocument,
    "docx": WordDocument,
    # The last four are known only by marks that prose can have too.
    **dict.fromkeys(("text", "lines", "ding", "hunalign", "leipzig", "fortune"), TextDocument),
}


class NotDeliverable(FileError):
    """A file that translations cannot be written back into, though it may well be readable."""


def open_document(
    path: Location,
    source: str,
    target: str,
    options: ReadOptions = DEFAULTS,
    report: Report | None = None,
) -> Document:
    """Open an XLIFF, PO, Word or text file. All of it is read at once: the file may then go."""
    report = report or Report()
    with sources(path, options, report, [source, target]) as files:
        kind = detect(files[0]) if len(files) == 1 else ""
        if kind not in _DOCUMENTS:
            cause = "only one XLIFF, PO, DOCX or plain text file can be given back translated."
            raise NotDeliverable(display_name(path), cause)
        is_bilingual = kind in ("xliff", "po")
        file = files[0] if is_bilingual else replace(files[0], languages=[source])
        document = _DOCUMENTS[kind](file, source, target)
    if not document.segments:
        skipped = f" (skipped: {report.reasons()})" if report.skipped else ""
        raise file.error(f"it has no text to translate{skipped}.")
    report.read = len(document.segments)
    return document

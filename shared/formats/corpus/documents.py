"""The paragraphs of HTML pages and Word documents."""

from collections.abc import Iterator
from html.parser import HTMLParser

from shared.formats.files.archives import open_zip, zip_member
from shared.formats.files.source import Source
from shared.formats.files.xmlstream import local_name, records

_BLOCKS = """address article aside blockquote body caption dd details div dl dt figcaption footer h1 h2 h3 h4 h5 h6
header hr li main ol option p pre section summary table td th title tr ul""".split()  # noqa: SIM905
_NOT_PROSE = ("script", "style", "noscript", "template", "svg", "nav", "select", "title", "rt")
_WORD_MARKS = {"tab": " ", "br": " ", "cr": " ", "noBreakHyphen": "-"}


class _Paragraphs(HTMLParser):
    def __init__(self, line_break: str, hidden: tuple[str, ...]) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self._line_break, self._hidden = line_break, hidden
        self._inside: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in self._hidden:
            self._inside.append(tag)
        self.pieces.append("\n" if tag in _BLOCKS else self._line_break if tag == "br" else "")

    def handle_endtag(self, tag: str) -> None:
        if tag in self._inside:
            del self._inside[self._inside.index(tag) :]
        if tag in _BLOCKS:
            self.pieces.append("\n")

    def handle_data(self, data: str) -> None:
        if not self._inside:
            self.pieces.append(data.replace("\n", " "))

    def parse_marked_section(self, i: int, report: int = 1) -> int:
        # The standard parser fails an assertion on a section that it does not know.
        return self.parse_bogus_comment(i)


def html_blocks(markup: str, line_break: str = " ", hidden: tuple[str, ...] = ()) -> list[str]:
    """The text of each block, without scripts, menus and the `hidden` tags."""
    parser = _Paragraphs(line_break, _NOT_PROSE + hidden)
    parser.feed(markup)
    parser.close()
    return "".join(parser.pieces).split("\n")


def html(file: Source) -> list[str]:
    return html_blocks(file.text())


def docx(file: Source) -> Iterator[str]:
    """The body and its tables as they stand with tracked changes accepted, then the footnotes and
    endnotes."""
    with open_zip(file) as archive:
        notes = [
            name
            for name in ("word/footnotes.xml", "word/endnotes.xml")
            if name in archive.namelist()
        ]
        for part in ("word/document.xml", *notes):
            yield from _word_paragraphs(zip_member(file, archive, part))


def _word_paragraphs(part: Source) -> Iterator[str]:
    for paragraph in records(part, "p"):
        # A text box is stored twice: for new versions of Word, and as a fallback.
        if not any(local_name(ancestor) == "Fallback" for ancestor in paragraph.iterancestors()):
            runs = [
                run
                for run in paragraph.iter("{*}r")
                if local_name(run.getparent()) not in ("del", "moveFrom")
            ]
            yield "".join(
                (piece.text or "")
                if local_name(piece) == "t"
                else _WORD_MARKS.get(local_name(piece), "")
                for run in runs
                for piece in run
            )

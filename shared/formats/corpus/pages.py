"""The paragraphs of HTML pages, and of EPUB books, which are made of them."""

import posixpath
import zipfile
from collections.abc import Iterator
from html.parser import HTMLParser
from urllib.parse import unquote

from shared.formats import limits
from shared.formats.files.archives import open_zip, zip_member
from shared.formats.files.source import Source
from shared.formats.files.xmlstream import local_name, text_records
from shared.text.base import words

BLOCKS = words(
    """address article aside blockquote body caption dd details div dl dt figcaption footer h1 h2 h3
    h4 h5 h6 header hr li main ol option p pre section summary table td th title tr ul"""
)
_NOT_PROSE = ("script", "style", "noscript", "template", "svg", "nav", "select", "title", "rt")
_CHAPTER_SUFFIXES = (".xhtml", ".html", ".htm")

Attributes = list[tuple[str, str | None]]


class PageParser(HTMLParser):
    """Passes on a page's visible text, without scripts, menus and the `hidden` tags."""

    def __init__(self, hidden: tuple[str, ...] = ()) -> None:
        super().__init__()
        self._hidden = _NOT_PROSE + hidden
        self._inside: list[str] = []

    def handle_text(self, text: str) -> None:
        raise NotImplementedError

    def handle_starttag(self, tag: str, attrs: Attributes) -> None:
        if tag in self._hidden:
            self._inside.append(tag)

    def handle_endtag(self, tag: str) -> None:
        if tag in self._hidden and tag in self._inside:
            del self._inside[self._inside.index(tag) :]

    def handle_data(self, data: str) -> None:
        if not self._inside:
            self.handle_text(data.replace("\n", " "))

    def parse_marked_section(self, i: int, report: int = 1) -> int:
        # The standard parser fails an assertion on a section that it does not know.
        return self.parse_bogus_comment(i)


class _BlockParser(PageParser):
    def __init__(self, line_break: str, hidden: tuple[str, ...]) -> None:
        super().__init__(hidden)
        self.pieces: list[str] = []
        self._line_break = line_break

    def handle_text(self, text: str) -> None:
        self.pieces.append(text)

    def handle_starttag(self, tag: str, attrs: Attributes) -> None:
        super().handle_starttag(tag, attrs)
        if tag in BLOCKS:
            self.pieces.append("\n")
        elif tag == "br":
            self.pieces.append(self._line_break)

    def handle_endtag(self, tag: str) -> None:
        super().handle_endtag(tag)
        if tag in BLOCKS:
            self.pieces.append("\n")


def html_blocks(markup: str, line_break: str = " ", hidden: tuple[str, ...] = ()) -> list[str]:
    """The text of each block, without scripts, menus and the `hidden` tags."""
    parser = _BlockParser(line_break, hidden)
    parser.feed(markup)
    parser.close()
    return "".join(parser.pieces).split("\n")


def html(file: Source) -> list[str]:
    return html_blocks(file.text())


def epub(file: Source) -> Iterator[str]:
    """The chapters in the order in which they are read."""
    with open_zip(file) as archive:
        pages = sorted(name for name in archive.namelist() if name.endswith(_CHAPTER_SUFFIXES))
        chapters = _spine(file, archive) or pages
        if not _encrypted(file, archive).isdisjoint(chapters):
            raise file.error("it is an EPUB with copy protection (DRM), so its text is not read.")
        for name in chapters:
            yield from html_blocks(zip_member(file, archive, name).text(limits.LARGEST_PAGE))


def _spine(file: Source, archive: zipfile.ZipFile) -> list[str]:
    container = zip_member(file, archive, "META-INF/container.xml")
    packages = [root.get("full-path", "") for root in text_records(container, "rootfile")]
    if not packages:
        return []
    paths = {}
    order = []
    for element in text_records(zip_member(file, archive, packages[0]), "item", "itemref"):
        if local_name(element) == "itemref":
            order.append(element.get("idref"))
        elif "html" in element.get("media-type", ""):
            path = posixpath.join(posixpath.dirname(packages[0]), unquote(element.get("href", "")))
            paths[element.get("id")] = posixpath.normpath(path)
    return list(dict.fromkeys(paths[key] for key in order if key in paths))


def _encrypted(file: Source, archive: zipfile.ZipFile) -> set[str]:
    """Books with no protection list their fonts here too."""
    if "META-INF/encryption.xml" not in archive.namelist():
        return set()
    listing = zip_member(file, archive, "META-INF/encryption.xml")
    return {unquote(cipher.get("URI", "")) for cipher in text_records(listing, "CipherReference")}

"""The content of a Word paragraph as pieces, and pieces as runs again."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from shared.formats.delivery.markup import XmlNode, XmlText, escaped
from shared.formats.delivery.tags import PieceKind, SegmentPiece

_CHARACTERS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "\u2011"}
_ELEMENTS = {"\t": "tab", "\n": "br", "\u2011": "noBreakHyphen"}
# These are about the source's words or the last layout, and Word makes them again.
_DROPPED = ("proofErr", "lastRenderedPageBreak", "softHyphen")
_MARKERS = re.compile(r"\w+(?:Start|End)|del|moveFrom|commentReference")
_ENCLOSING = ("hyperlink", "ins", "moveTo", "smartTag", "customXml", "sdt", "dir", "bdo")
_TITLES = {
    "hyperlink": "link",
    "ins": "tracked insertion",
    "sdt": "content control",
    "br": "page break",
    "sym": "symbol",
    **dict.fromkeys(("footnoteReference", "endnoteReference"), "note"),
    **dict.fromkeys(("drawing", "pict", "object", "AlternateContent"), "picture"),
    **dict.fromkeys(("fldSimple", "fldChar", "instrText"), "field"),
    **dict.fromkeys(("oMath", "oMathPara"), "formula"),
}


class Runs:
    """Reads and writes the paragraphs of one part of a Word file."""

    def __init__(self, xml: XmlText) -> None:
        self._xml = xml
        self.prefix = xml.root.prefix

    def read(self, container: XmlNode) -> list[SegmentPiece]:
        pieces: list[SegmentPiece] = []
        for node in container.children():
            if node.local_name in _DROPPED or _is_properties(node):
                continue
            if node.name == f"{self.prefix}r":
                pieces += self._run(node)
            elif node.local_name in _ENCLOSING and node.children():
                pieces += self._enclosed(node)
            else:
                pieces.append(_opaque(node, self._xml.whole(node)))
        return self._with_whole_fields(pieces)

    def write(self, pieces: Sequence[SegmentPiece]) -> str:
        return "".join(piece.markup or self._text_run(piece) for piece in pieces)

    def _run(self, run: XmlNode) -> Iterator[SegmentPiece]:
        formatting = "".join(map(self._xml.inner, run.children("rPr")))
        for node in run.children():
            name = node.local_name
            if name == "t":
                text = re.sub("[\r\n]", " ", node.text())
                yield SegmentPiece(PieceKind.TEXT, text, formatting=formatting)
            elif name in _CHARACTERS and not node.attributes:
                yield SegmentPiece(PieceKind.TEXT, _CHARACTERS[name], formatting=formatting)
            elif name not in _DROPPED and not _is_properties(node):
                piece = _opaque(node, self._wrapped(self._xml.whole(node), formatting))
                step = node.get(f"{self.prefix}fldCharType")
                yield replace(piece, title=f"field {step}") if step else piece

    def _enclosed(self, node: XmlNode) -> list[SegmentPiece]:
        inner = node.child("sdtContent") or node
        if not inner.children():
            return [_opaque(node, self._xml.whole(node))]
        opening = self._xml.text[node.start : content_start(inner)]
        closing = self._xml.text[inner.content_end : node.end]
        title = _TITLES.get(node.local_name, "")
        return _paired(opening, self.read(inner), closing, str(node.start), title)

    def _with_whole_fields(self, pieces: list[SegmentPiece]) -> list[SegmentPiece]:
        """Word keeps a field as several runs, which mean nothing apart or out of order."""
        result: list[SegmentPiece] = []
        starts: list[int] = []
        for piece in pieces:
            result.append(piece)
            if piece.title == "field begin":
                starts.append(len(result) - 1)
            elif piece.title == "field end" and starts:
                start = starts.pop()
                result[start:] = self._field(result[start:])
        return result

    def _field(self, pieces: list[SegmentPiece]) -> list[SegmentPiece]:
        """Word computes a field's text, unless it is that of a link."""
        titles = [piece.title for piece in pieces]
        identity = pieces[0].identity
        shown = titles.index("field separate") + 1 if "field separate" in titles else 0
        instruction = self.write(pieces[:shown])
        if "HYPERLINK" in instruction:
            return _paired(instruction, pieces[shown:-1], pieces[-1].markup, identity, "link")
        markup = self.write(pieces)
        return [SegmentPiece(PieceKind.STANDALONE, markup=markup, identity=identity, title="field")]

    def _text_run(self, piece: SegmentPiece) -> str:
        prefix = self.prefix
        parts = [
            f"<{prefix}{_ELEMENTS[part]}/>"
            if part in _ELEMENTS
            else f'<{prefix}t xml:space="preserve">{escaped(part)}</{prefix}t>'
            for part in re.split("([\t\n\u2011])", piece.text.replace("\r", ""))
            if part
        ]
        return self._wrapped("".join(parts), piece.formatting) if parts else ""

    def _wrapped(self, content: str, formatting: str) -> str:
        prefix = self.prefix
        properties = f"<{prefix}rPr>{formatting}</{prefix}rPr>" if formatting else ""
        return f"<{prefix}r>{properties}{content}</{prefix}r>"


def content_start(container: XmlNode) -> int:
    """Where a paragraph's or a link's runs begin, after its own properties."""
    ends = [node.end for node in container.children() if _is_properties(node)]
    return max(ends, default=container.content_start)


def _is_properties(node: XmlNode) -> bool:
    return node.local_name.endswith("Pr")


def _opaque(node: XmlNode, markup: str) -> SegmentPiece:
    name = node.local_name
    if _MARKERS.fullmatch(name):
        return SegmentPiece(PieceKind.MARKER, markup=markup, title=name)
    title = _TITLES.get(name, "")
    return SegmentPiece(PieceKind.STANDALONE, markup=markup, identity=str(node.start), title=title)


def _paired(
    opening: str, content: list[SegmentPiece], closing: str, identity: str, title: str
) -> list[SegmentPiece]:
    first = SegmentPiece(
        PieceKind.OPENING, markup=opening, identity=identity, title=title, nests=True
    )
    return [first, *content, replace(first, kind=PieceKind.CLOSING, markup=closing)]

"""The content of an XLIFF source or target as pieces, and pieces as content again."""

import re
from collections.abc import Iterator, Mapping, Sequence

from shared.formats.delivery.markup import FORBIDDEN_CHARACTER, XmlNode, XmlText, escaped
from shared.formats.delivery.tags import ROLES, PieceKind, SegmentPiece
from shared.formats.inline import InlineCode
from shared.formats.memory.markup import CODE_ROLES, CODE_SPANS, CodeReader, CodeTag

_KINDS = {role: kind for kind, role in ROLES.items()}
_DESCRIBING = ("disp", "dispStart", "equivStart", "ctype", "subType", "type")
# What a program that indents XML puts into a text.
_INDENTATION = re.compile(r"[ \t]*\n(?:\t|  )\s*")


class InlineContent:
    """Reads and writes the inline elements of one file."""

    def __init__(self, xml: XmlText, version: int) -> None:
        self._xml = xml
        self._version = version

    def read(self, element: XmlNode | None, data: Mapping[str, str]) -> list[SegmentPiece]:
        """`data` is the unit's `originalData`, by id."""
        if element is None:
            return []
        keeps_space = element.inherited("xml:space") == "preserve"
        return list(self._pieces(element, CodeReader(data), keeps_space))

    def write(self, pieces: Sequence[SegmentPiece], prefix: str) -> str:
        return "".join(piece.markup or self._text(piece.text, prefix) for piece in pieces)

    def _text(self, text: str, prefix: str) -> str:
        if self._version == 1:
            return escaped(text)
        parts = re.split(f"({FORBIDDEN_CHARACTER.pattern})", text)
        return "".join(
            f'<{prefix}cp hex="{ord(part):04X}"/>' if at % 2 else escaped(part)
            for at, part in enumerate(parts)
        )

    def _pieces(
        self, element: XmlNode, codes: CodeReader, keeps_space: bool
    ) -> Iterator[SegmentPiece]:
        for node in element.content:
            if isinstance(node, str):
                yield SegmentPiece(
                    PieceKind.TEXT, node if keeps_space else _INDENTATION.sub(" ", node)
                )
            elif node.local_name == "cp":
                yield SegmentPiece(PieceKind.TEXT, _code_point(node))
            elif node.local_name in CODE_ROLES:
                yield self._piece(node, codes.code(_tag(node)), self._xml.whole(node))
            elif node.local_name in CODE_SPANS:
                opening, closing = codes.span(_tag(node))
                yield self._piece(node, opening, self._xml.start_tag(node))
                yield from self._pieces(node, codes, keeps_space)
                yield self._piece(node, closing, f"</{node.name}>")
            elif node.get("mtype") != "x-sdl-deleted":
                # An annotation, such as a term or a comment, is about the words and is no code.
                yield from self._pieces(node, codes, keeps_space)

    def _piece(self, node: XmlNode, code: InlineCode, markup: str) -> SegmentPiece:
        return SegmentPiece(
            kind=_KINDS[code.role],
            text=code.native,
            markup=markup,
            identity=code.identity,
            title=_tag(node).first(*_DESCRIBING) or code.native,
            nests=node.local_name in CODE_SPANS,
            # In XLIFF 2 a copy would need an id of its own.
            repeatable=self._version == 1 and node.get("clone") != "no",
        )


def _tag(node: XmlNode) -> CodeTag:
    return CodeTag(node.local_name, node.attributes, node.text())


def _code_point(node: XmlNode) -> str:
    try:
        character = chr(int(node.get("hex"), 16))
    except (ValueError, OverflowError):
        return ""
    return "" if "\ud800" <= character <= "\udfff" else character

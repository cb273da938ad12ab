"""The content of an XLIFF source or target as pieces, and pieces as content again."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from shared.formats.delivery.markup import FORBIDDEN_CHARACTER, XmlNode, XmlText, escaped
from shared.formats.delivery.tags import Piece, PieceKind

_ENCLOSING = ("g", "pc")
_KINDS = {
    **dict.fromkeys(("bpt", "bx", "sc"), PieceKind.OPENING),
    **dict.fromkeys(("ept", "ex", "ec"), PieceKind.CLOSING),
    **dict.fromkeys(("ph", "x", "it", "ut"), PieceKind.STANDALONE),
}
_DESCRIBING = ("disp", "dispStart", "equiv-text", "equiv", "equivStart", "ctype", "subType", "type")
# What a program that indents XML puts into a text.
_INDENTATION = re.compile(r"[ \t]*\n(?:\t|  )\s*")


class InlineContent:
    """Reads and writes the inline elements of one file."""

    def __init__(self, xml: XmlText, version: int) -> None:
        self._xml = xml
        self._version = version

    def read(self, element: XmlNode | None, data: Mapping[str, str]) -> list[Piece]:
        """`data` is the unit's `originalData`, by id."""
        if element is None:
            return []
        keeps_space = element.inherited("xml:space") == "preserve"
        return list(self._pieces(element, data, keeps_space, Counter()))

    def write(self, pieces: Sequence[Piece], prefix: str) -> str:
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
        self, element: XmlNode, data: Mapping[str, str], keeps_space: bool, seen: Counter[str]
    ) -> Iterator[Piece]:
        for node in element.content:
            if isinstance(node, str):
                yield Piece(PieceKind.TEXT, node if keeps_space else _INDENTATION.sub(" ", node))
            elif node.local_name == "cp":
                yield Piece(PieceKind.TEXT, _code_point(node))
            elif node.local_name in _KINDS:
                native = node.text() or data.get(node.get("dataRef"), "")
                kind = _KINDS[node.local_name]
                yield self._code(node, kind, native, self._xml.whole(node), _identity(node, seen))
            elif node.local_name in _ENCLOSING:
                identity = _identity(node, seen)
                opening = data.get(node.get("dataRefStart"), "")
                closing = data.get(node.get("dataRefEnd"), "")
                start_tag = self._xml.start_tag(node)
                yield self._code(node, PieceKind.OPENING, opening, start_tag, identity)
                yield from self._pieces(node, data, keeps_space, seen)
                yield self._code(node, PieceKind.CLOSING, closing, f"</{node.name}>", identity)
            elif node.get("mtype") != "x-sdl-deleted":
                # An annotation, such as a term or a comment, is about the words and is no code.
                yield from self._pieces(node, data, keeps_space, seen)

    def _code(
        self, node: XmlNode, kind: PieceKind, native: str, markup: str, identity: str
    ) -> Piece:
        descriptions = (native, *map(node.get, _DESCRIBING))
        return Piece(
            kind=kind,
            text=native,
            markup=markup,
            identity=identity,
            title=next(filter(None, descriptions), ""),
            nests=node.local_name in _ENCLOSING,
            # In XLIFF 2 a copy would need an id of its own.
            repeatable=self._version == 1 and node.get("clone") != "no",
        )


def _identity(node: XmlNode, seen: Counter[str]) -> str:
    """Codes with no id are told apart by their order, which also pairs a start with its end."""
    stated = node.get("startRef") or node.get("rid") or node.get("id") or node.get("i")
    is_standalone = _KINDS.get(node.local_name) == PieceKind.STANDALONE
    family = "standalone" if is_standalone else "pair"
    seen[f"{node.local_name} {stated}"] += 1
    return f"{family} {stated} {seen[f'{node.local_name} {stated}']}"


def _code_point(node: XmlNode) -> str:
    try:
        character = chr(int(node.get("hex"), 16))
    except (ValueError, OverflowError):
        return ""
    return "" if "\ud800" <= character <= "\udfff" else character

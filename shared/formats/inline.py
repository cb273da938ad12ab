"""Inline codes as text that a translator can read and a CAT tool can use.

A code is written as the file has it if that is a placeholder, such as `{0}` or `<b>`. Any other is
numbered: `<g1>` and `</g1>` for a pair, and `<x2/>` for one that stands alone.
"""

import re
from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

from shared.formats.records import Unit
from shared.text.tokens import PLACEHOLDER, clean

_NO_BREAK_SPACES = re.compile("([\u00a0\u2007\u202f]+)")
# Native codes, and types of code, that stand for a line break or a tab.
_BREAK = re.compile(r"(?i)<br\b|\\(line|tab|par|n)\b|\b(x-)?(lb|tab)\b")


class CodeRole(Enum):
    """Whether a code starts a span, ends one, or stands alone. The value is its numbered form."""

    OPENING = "<g{}>"
    CLOSING = "</g{}>"
    ALONE = "<x{}/>"


class InlineCode(NamedTuple):
    """Formatting or a variable inside a segment."""

    role: CodeRole
    identity: str  # shared by the two ends of a pair, and by its counterpart in the translation
    native: str = ""  # the code in the original document's own format
    description: str = ""  # its type and other attributes


Content = Sequence[str | InlineCode]


class CodeNames:
    """Names the codes of one unit. Give it the source first, so that the numbers follow that."""

    def __init__(self) -> None:
        self._numbers: dict[tuple[bool, str], int] = {}

    def name(self, code: InlineCode) -> str:
        if _is_placeholder(code):
            return clean(code.native)
        return self._numbered(code)

    def text(self, content: Content) -> str:
        return "".join(self.pieces(content))

    def pieces(self, content: Content) -> list[str]:
        """The content, with each code's name in its place."""
        # Both ends of a pair are numbered if either has to be.
        numbered = {
            piece.identity
            for piece in content
            if isinstance(piece, InlineCode)
            and piece.role is not CodeRole.ALONE
            and not _is_placeholder(piece)
        }
        pieces = []
        for piece in content:
            if isinstance(piece, str):
                pieces.append(piece)
            elif piece.role is not CodeRole.ALONE and piece.identity in numbered:
                pieces.append(self._numbered(piece))
            else:
                pieces.append(self.name(piece))
        return pieces

    def _numbered(self, code: InlineCode) -> str:
        key = (code.role is CodeRole.ALONE, code.identity)
        return code.role.value.format(self._numbers.setdefault(key, len(self._numbers) + 1))


def _is_placeholder(code: InlineCode) -> bool:
    # memoQ writes {} for both ends of bold and italics.
    is_blank_pair = code.native == "{}" and code.role is not CodeRole.ALONE
    return not is_blank_pair and bool(PLACEHOLDER.fullmatch(clean(code.native)))


class CodedText(NamedTuple):
    """The two sides of a unit with their codes as text, and without them if they have any."""

    source: str
    target: str
    uncoded: Unit | None


def coded_text(source: Content, target: Content) -> CodedText:
    match source, target:
        case [str(original)], [str(translation)]:
            return CodedText(original, translation, None)
    without = Unit(uncoded(source), uncoded(target))
    if all(isinstance(piece, str) for piece in (*source, *target)):
        return CodedText(without.source, without.target, None)
    names = CodeNames()
    return CodedText(names.text(source), names.text(target), without)


def uncoded(content: Content) -> str:
    """The text alone. A code for a line break or a tab still parts the words around it."""
    pieces = []
    for piece in content:
        if isinstance(piece, str):
            pieces.append(piece)
        elif _BREAK.search(f"{piece.native} {piece.description}"):
            pieces.append(" ")
    return "".join(pieces)


def clean_segment(text: str) -> str:
    """Text on one line with no invisible characters, as `clean` has it, but for no-break spaces."""
    if text.isprintable() or not _NO_BREAK_SPACES.search(text):
        return clean(text)
    pieces = _NO_BREAK_SPACES.split(text)
    # The bars keep an ordinary space that stands next to a no-break one.
    pieces[::2] = [clean(f"|{piece}|")[1:-1] for piece in pieces[::2]]
    return "".join(pieces).strip()


def clean_lines(text: str) -> str:
    """Each line as `clean_segment` has it."""
    return "\n".join(map(clean_segment, text.strip().split("\n")))

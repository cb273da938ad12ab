"""A segment's inline codes as text that can be typed, and that text as the file's markup again."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from shared.formats.inline import CodeNames, CodeRole, InlineCode
from shared.matching.placeholders import find_placeholders
from shared.text.tokens import PLACEHOLDER

SPACE = " \t\r\n"  # not the no-break spaces, which belong to the text

_NUMBERED = re.compile(r"</?g\d+>|<x\d+/>")


class PieceKind(Enum):
    """What a piece of a segment is."""

    TEXT = auto()
    OPENING = auto()
    CLOSING = auto()
    STANDALONE = auto()
    MARKER = auto()  # never shown: a bookmark, the range of a comment


ROLES = {
    PieceKind.OPENING: CodeRole.OPENING,
    PieceKind.CLOSING: CodeRole.CLOSING,
    PieceKind.STANDALONE: CodeRole.ALONE,
}


@dataclass(frozen=True)
class SegmentPiece:
    """A run of text, or one inline code."""

    kind: PieceKind
    text: str = ""  # the words; for a code, what it stands for if the file says: `<b>`, `{0}`
    markup: str = ""  # a code as the file writes it
    identity: str = ""  # the same for both ends of a pair, and in source and target
    title: str = ""  # what a code does, for the translator
    nests: bool = False  # it is one end of an element, so the file breaks unless it is paired
    repeatable: bool = False
    formatting: str = ""  # a Word run's properties


@dataclass(frozen=True)
class InlineTag:
    """A tag or variable as it is typed, and what it stands for if that is not plain to see."""

    text: str
    title: str = ""


class BrokenTags(ValueError):
    """Tags that no file could hold."""


class TaggedSegment:
    """A source and its translation as text, and the means to turn a new translation into pieces."""

    def __init__(self, source: Sequence[SegmentPiece], target: Sequence[SegmentPiece] = ()) -> None:
        names = CodeNames()
        self._source = _named(source, names)
        self._target = _named(target, names)
        padded = _joined(self._source)
        self.source = padded.strip(SPACE)
        self.target = _joined(self._target).strip(SPACE)
        self._before = padded[: len(padded) - len(padded.lstrip(SPACE))]
        self._after = padded[len(padded.rstrip(SPACE)) :]

    @classmethod
    def plain(cls, source: str, target: str = "") -> "TaggedSegment":
        return cls([SegmentPiece(PieceKind.TEXT, source)], [SegmentPiece(PieceKind.TEXT, target)])

    def tags(self) -> tuple[InlineTag, ...]:
        tags = []
        for piece in self._source:
            if piece.kind == PieceKind.TEXT:
                tags += [InlineTag(code.text) for code in find_placeholders(piece.text)]
            elif piece.kind != PieceKind.MARKER:
                tags.append(InlineTag(piece.text, piece.title))
        return tuple(tags)

    def padded(self, translation: str) -> str:
        """With the space that stands round the source, which programs often rely on."""
        return self._before + translation + self._after if translation else ""

    def fault(self, translation: str) -> str:
        try:
            self.pieces(translation)
        except BrokenTags as error:
            return str(error)
        return ""

    def pieces(self, translation: str) -> list[SegmentPiece]:
        """A name that the source has twice stands for its first code, and then for its second."""
        stock = self._stock()
        used: Counter[str] = Counter()
        unclosed: list[SegmentPiece] = []
        pieces = []
        for word in _split(self.padded(translation), stock):
            piece = _next_piece(word, stock.get(word, []), used[word])
            used[word] += 1
            if piece.nests and piece.kind == PieceKind.OPENING:
                unclosed.append(piece)
            elif piece.nests:
                piece = _closing(word, stock[word], unclosed)
            pieces.append(piece)
        if unclosed:
            raise BrokenTags(f"{unclosed[-1].text} is opened and never closed.")
        return pieces

    def left_out(self, pieces: Sequence[SegmentPiece]) -> list[SegmentPiece]:
        """The source's standalone codes that a translation lacks."""
        standalone = (piece for piece in self._source if piece.kind == PieceKind.STANDALONE)
        return [piece for piece in standalone if piece not in pieces]

    def _stock(self) -> dict[str, list[SegmentPiece]]:
        """What each name stands for, in order. Only the old target knows a code of its own."""
        return _by_name(self._target) | _by_name(self._source)


def _named(pieces: Sequence[SegmentPiece], names: CodeNames) -> list[SegmentPiece]:
    """Codes get the names that they have when the file is read as a memory."""
    content = [
        InlineCode(ROLES[piece.kind], piece.identity, piece.text)
        if piece.kind in ROLES
        else piece.text
        for piece in pieces
    ]
    named = zip(pieces, names.pieces(content), strict=True)
    return [replace(piece, text=name) if name != piece.text else piece for piece, name in named]


def _joined(pieces: Sequence[SegmentPiece]) -> str:
    return "".join(piece.text for piece in pieces)


def _split(text: str, stock: dict[str, list[SegmentPiece]]) -> Iterator[str]:
    """Placeholders and the words between them. A code is one even before a letter: `%sx`."""
    codes = [name for name, pieces in stock.items() if name and pieces[0].kind != PieceKind.TEXT]
    names = [re.escape(name) for name in sorted(codes, key=len, reverse=True)]
    pattern = "|".join([*names, PLACEHOLDER.pattern])
    reached = 0
    for match in re.finditer(pattern, text, re.VERBOSE):
        if match.start() > reached:
            yield text[reached : match.start()]
        yield match[0]
        reached = match.end()
    if reached < len(text):
        yield text[reached:]


def _by_name(pieces: Sequence[SegmentPiece]) -> dict[str, list[SegmentPiece]]:
    named = defaultdict(list)
    for piece in pieces:
        if piece.kind == PieceKind.TEXT:
            for literal in PLACEHOLDER.finditer(piece.text):
                named[literal[0]].append(SegmentPiece(PieceKind.TEXT, literal[0]))
        else:
            named[piece.text].append(piece)
    return dict(named)


def _next_piece(word: str, candidates: list[SegmentPiece], used: int) -> SegmentPiece:
    if used < len(candidates):
        return candidates[used]
    if candidates and (candidates[-1].repeatable or candidates[-1].kind == PieceKind.TEXT):
        return candidates[-1]
    if not _NUMBERED.fullmatch(word):
        return SegmentPiece(PieceKind.TEXT, word)
    if candidates:
        raise BrokenTags(f"{word} may be used only once.")
    raise BrokenTags(f"{word} is not a tag of the source.")


def _closing(
    word: str, candidates: list[SegmentPiece], unclosed: list[SegmentPiece]
) -> SegmentPiece:
    if not unclosed:
        raise BrokenTags(f"{word} closes a tag that is not open.")
    opening = unclosed.pop()
    for candidate in candidates:
        if candidate.identity == opening.identity:
            return candidate
    raise BrokenTags(f"{opening.text} must be closed before {word}.")

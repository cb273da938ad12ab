"""A Word paragraph's sentences, with tags for what is formatted unlike the rest of each."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, groupby, pairwise

from shared.formats.delivery.sentences import Extent, find_sentences
from shared.formats.delivery.tags import PieceKind, SegmentPiece, TaggedSegment
from shared.languages import is_right_to_left

# Properties that part runs though they look the same.
_UNSEEN = re.compile(r'<(?:\w+:)?(?:(?:lang|noProof|rtl)\b[^>]*|rFonts \w+:hint="\w+"\s*/)>')
_LANGUAGE = re.compile(r"<(?:\w+:)?(?:lang|rtl)\b[^>]*/>")
_TRACKED_CHANGE = re.compile(r"<(?:\w+:)?rPrChange\b.*rPrChange>", re.DOTALL)
# Word wants properties in a fixed order, in which these come after the direction and the language.
_AFTER_DIRECTION = re.compile(r"<(?:\w+:)?(?:cs|em|eastAsianLayout|specVanish|oMath)\b|<w14:|\Z")
_AFTER_LANGUAGE = re.compile(r"<(?:\w+:)?(?:eastAsianLayout|specVanish|oMath)\b|<w14:|\Z")
_TITLES = {"b": "bold", "i": "italic", "u": "underlined", "vertAlign": "raised or lowered"}
_DEPTH_STEPS = {PieceKind.OPENING: 1, PieceKind.CLOSING: -1}


class WordSentence:
    """The pieces of a paragraph that are translated together."""

    def __init__(self, pieces: Sequence[SegmentPiece]) -> None:
        self._markers = [piece for piece in pieces if piece.kind == PieceKind.MARKER]
        shown = [piece for piece in pieces if piece.kind != PieceKind.MARKER]
        lengths: Counter[str] = Counter()
        for piece in shown:
            lengths[_look(piece)] += len(piece.text)
        usual = max(lengths, key=lambda look: (lengths[look], -len(look)))
        self._formatting = usual
        self.tagged = TaggedSegment(list(_with_formatting_tags(shown, usual)))

    def translated(self, target: str, language: str, prefix: str) -> list[SegmentPiece]:
        """No picture, note or bookmark is lost: those left out of the target go round it."""
        typed = self.tagged.pieces(target)
        starts = [marker for marker in self._markers if marker.title.endswith("Start")]
        ends = [marker for marker in self._markers if marker not in starts]
        formats = [self._formatting]
        pieces = []
        for piece in typed:
            if piece.markup:
                pieces.append(piece)
            elif piece.kind == PieceKind.OPENING:
                formats.append(piece.formatting)
            elif piece.kind == PieceKind.CLOSING:
                formats.pop()
            else:
                formatting = _in_language(formats[-1], language, prefix)
                pieces.append(replace(piece, formatting=formatting))
        return [*starts, *pieces, *self.tagged.left_out(typed), *ends]


class WordParagraph:
    """A paragraph's pieces, and which of them each sentence has."""

    def __init__(self, pieces: list[SegmentPiece], language: str) -> None:
        text = "".join(piece.text for piece in pieces)
        extents = [
            sentence.extent
            for cell in re.finditer(r"[^\t]+", text)
            for sentence in find_sentences(cell[0], language, text, cell.start())
        ]
        self.pieces = list(_cut(pieces, {offset for extent in extents for offset in extent}))
        self.extents = _balanced(self.pieces, _piece_extents(self.pieces, extents))
        self.sentences = [WordSentence(self.pieces[start:end]) for start, end in self.extents]


def _cut(pieces: list[SegmentPiece], offsets: set[int]) -> Iterator[SegmentPiece]:
    reached = 0
    for piece in pieces:
        length = len(piece.text)
        inside = sorted(offset - reached for offset in offsets if 0 < offset - reached < length)
        if length or piece.kind != PieceKind.TEXT:
            for start, end in pairwise([0, *inside, length]):
                yield replace(piece, text=piece.text[start:end])
        reached += length


def _piece_extents(pieces: list[SegmentPiece], extents: list[Extent]) -> list[Extent]:
    """From offsets in the paragraph's text to indices of its pieces."""
    firsts = {}
    lasts = {}
    reached = 0
    for index, piece in enumerate(pieces):
        if piece.text:
            firsts[reached] = index
            reached += len(piece.text)
            lasts[reached] = index
    return [Extent(firsts[start], lasts[end] + 1) for start, end in extents]


def _balanced(pieces: list[SegmentPiece], extents: list[Extent]) -> list[Extent]:
    """Widened, and joined if need be, so that none has only one end of a link."""
    depths = list(accumulate((_DEPTH_STEPS.get(piece.kind, 0) for piece in pieces), initial=0))
    result: list[Extent] = []
    for start, end in extents:
        while True:
            lowest = min(depths[start : end + 1])
            while depths[start] > lowest:
                start -= 1
            while depths[end] > lowest:
                end += 1
            if not result or result[-1].end <= start:
                break
            overlapped = result.pop()
            start = min(start, overlapped.start)
            end = max(end, overlapped.end)
        result.append(Extent(start, end))
    return result


def _look(piece: SegmentPiece) -> str:
    return _UNSEEN.sub("", _TRACKED_CHANGE.sub("", piece.formatting))


def _with_formatting_tags(pieces: list[SegmentPiece], usual: str) -> Iterator[SegmentPiece]:
    groups = groupby(pieces, lambda piece: _look(piece) if piece.text else None)
    for number, (look, group) in enumerate(groups):
        if look is None:
            yield from group
            continue
        text = SegmentPiece(PieceKind.TEXT, "".join(piece.text for piece in group))
        if look == usual or text.text.isspace():
            yield text
            continue
        opening = SegmentPiece(
            kind=PieceKind.OPENING,
            identity=f"formatting {number}",
            title=_title(look, usual),
            nests=True,
            repeatable=True,
            formatting=look,
        )
        yield from (opening, text, replace(opening, kind=PieceKind.CLOSING))


def _title(look: str, usual: str) -> str:
    added = set(re.findall(r"<\w+:(\w+)", look)) - set(re.findall(r"<\w+:(\w+)", usual))
    return ", ".join(title for name, title in _TITLES.items() if name in added) or "formatting"


def _in_language(formatting: str, language: str, prefix: str) -> str:
    """Or Word would check the translation's spelling as the source language."""
    formatting = _LANGUAGE.sub("", formatting)
    attribute = "val"
    if is_right_to_left(language):
        attribute = "bidi"
        formatting = _AFTER_DIRECTION.sub(rf"<{prefix}rtl/>\g<0>", formatting, count=1)
    element = f'<{prefix}lang {prefix}{attribute}="{language}"/>'
    return _AFTER_LANGUAGE.sub(rf"{element}\g<0>", formatting, count=1)

"""Where a paragraph's sentences stand in it, and what parts them once they are translated."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from shared.languages import is_unspaced
from shared.text import language

_SPACES = re.compile(r"[ \t\r\n]+")
_LIST_MARK = re.compile(r"\A(?:[-*+•>]|#{1,6}|\d{1,3}[.)]) ")


class Extent(NamedTuple):
    """The characters from `start` to `end`."""

    start: int
    end: int


class PlacedSentence(NamedTuple):
    """A sentence on one line, and where it stands."""

    text: str
    extent: Extent


def find_sentences(paragraph: str, code: str, text: str, start: int) -> Iterator[PlacedSentence]:
    """The sentences of a paragraph that stands in `text` from `start` on.

    A list's bullets and numbers, rules and ornaments are not worth a segment.
    """
    line = _SPACES.sub(" ", paragraph).strip()
    reached = start
    if mark := _LIST_MARK.match(line):
        reached = locate(mark[0], text, reached).end
        line = line[mark.end() :]
    for sentence in filter(str.strip, language(code).sentences(line)):
        extent = locate(sentence, text, reached)
        reached = extent.end
        if any(map(str.isalpha, sentence)):
            yield PlacedSentence(sentence, extent)


def locate(passage: str, text: str, start: int) -> Extent:
    """The text may have other spaces than the passage, and hyphens where a line was broken."""
    passage = passage.strip()
    first = text.index(passage[0], start)
    if text.startswith(passage, first):
        return Extent(first, first + len(passage))
    reached = first
    for character in "".join(passage.split()):
        reached = text.index(character, reached) + 1
    return Extent(first, reached)


def sentence_gap(gap: str, target: str) -> str:
    """What follows a translated sentence, in place of what followed its source in the paragraph."""
    if is_unspaced(target):
        return gap.strip(" ")
    return gap or " "

"""What readers yield, whatever the file's format."""

from dataclasses import dataclass
from typing import NamedTuple


class Unit(NamedTuple):
    """A segment of a translation memory and its translation."""

    source: str
    target: str


@dataclass(frozen=True, slots=True)
class Entry:
    """One translation of one headword, free of labels, markup and stress marks. Either side may be several words."""

    source: str
    target: str
    sense: int = 0  # which of the headword's senses, from 0, in the dictionary's order
    pos: str = ""  # Universal Dependencies tag, where the dictionary gives one
    example: bool = False  # a phrase that illustrates the headword, not an equivalent of it


@dataclass(frozen=True, slots=True)
class Term:
    """A glossary entry."""

    source: str
    target: str
    forbidden: bool = False
    note: str = ""


class Passage(NamedTuple):
    """A paragraph or document of a corpus, on one line."""

    text: str
    lemmas: tuple[tuple[str, str], ...] = ()  # (form, lemma), where the file is annotated

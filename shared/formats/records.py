"""What readers yield, whatever the file's format."""

from dataclasses import dataclass, field
from typing import NamedTuple


class Unit(NamedTuple):
    """A segment of a translation memory and its translation."""

    source: str
    target: str


@dataclass(frozen=True, slots=True)
class Entry:
    """One translation of one headword, free of labels, markup and stress marks. Either side may be
    several words."""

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
    # The source term is itself deprecated.
    outdated: bool = field(default=False, compare=False, repr=False)


class Passage(NamedTuple):
    """A paragraph or document of a corpus, on one line."""

    text: str
    lemmas: tuple[tuple[str, str], ...] = ()  # (form, lemma), where the file is annotated


class Slot(NamedTuple):
    """One word of a semantic lexicon's entry."""

    word: str  # `*` stands for any letters
    pos: str = ""  # Universal Dependencies tags joined by `/`; empty for any
    optional: bool = False  # any number of such words may stand here, or none


class Tagged(NamedTuple):
    """A word or multi-word template with its USAS tags, the likeliest first."""

    slots: tuple[Slot, ...]
    tags: tuple[str, ...]


class WordNetLemma(NamedTuple):
    """What WordNet says of a lemma over all its senses, the likeliest first."""

    lemma: str
    fields: tuple[str, ...]  # lexicographer files, such as `noun.communication`
    antonyms: tuple[str, ...]
    derivations: tuple[str, ...]
    synonyms: tuple[str, ...]

"""What readers yield, whatever the file's format."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from shared.text.tokens import clean


class Unit(NamedTuple):
    """A segment of a translation memory and its translation: the words alone."""

    source: str
    target: str


@dataclass(frozen=True, slots=True)
class TranslationUnit:
    """A segment and its translation with their inline codes, and what the file says of them."""

    source: str
    target: str
    source_language: str = ""  # the variant that the file states, if it does
    target_language: str = ""
    context: str = ""  # or the key of a software string
    author: str = ""
    changed: str = ""  # as in 2024-01-02T10:15:00Z
    approved: bool | None = None  # None where the file has no way to say
    doubt: str = ""  # why the translation is not to be trusted: fuzzy, draft, rejected
    note: str = ""
    before: str = ""  # the neighbouring source segments, where the file keeps them
    after: str = ""
    # Whether the file marks its line breaks as part of the text, and not of the layout.
    keeps_lines: bool = field(default=False, compare=False, repr=False)
    # The text without the codes that the file marked as such, if it had any.
    uncoded: Unit | None = field(default=None, compare=False, repr=False)

    @property
    def words(self) -> Unit:
        """What there is to learn from: no native codes, and plain spaces."""
        text = self.uncoded or self
        return Unit(clean(text.source), clean(text.target))

    def reversed(self) -> "TranslationUnit":
        return replace(
            self,
            source=self.target,
            target=self.source,
            source_language=self.target_language,
            target_language=self.source_language,
            before="",
            after="",
            uncoded=self.uncoded and Unit(self.uncoded.target, self.uncoded.source),
        )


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

"""The rules that hold for a language of which nothing more is known."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from shared.noun_phrases import patterns
from shared.noun_phrases.genders import GenderClues
from shared.text import Reading
from shared.text.base import words


@dataclass(frozen=True)
class Headed:
    """A noun phrase up to its head, on its way to its citation form."""

    words: list[str]  # as written, the head last
    lemmas: list[str]  # of each word
    adjectives: list[int]  # the places of the words that agree with the head
    head: str  # the head as a dictionary would list it, unless it is a name or has no singular
    singular: bool  # whether the phrase is wanted in the singular
    is_name: bool
    gender: str  # of `head`, as `Genders.of` gives it; empty if unknown or plural


class NounPhraseGrammar:
    """What finding terms and citing them needs to know of a language. Word lists are folded."""

    chunk: re.Pattern[str] = patterns.CHUNK
    # The words for "of" in many languages, so that those with no module find complements too.
    of_words = words("of van von de d' du des di del della do da dos das af av")
    genitive_articles: frozenset[str] = frozenset()
    contracted_articles: frozenset[str] = frozenset()  # these hold a preposition
    possessive_endings: tuple[str, ...] = ()
    verbal_endings: tuple[str, ...] = ()  # of verb forms that serve as nouns and adjectives too
    capitalised_pronouns: frozenset[str] = frozenset()
    gender_clues: GenderClues | None = None  # if adjectives need a gender that articles show

    adjectives_agree = True  # if not, each form is a word of its own: "higher" is not "high"
    open_compounds = False  # whether a noun may modify the next, with nothing between them
    bare_genitives = False  # whether a complement may follow its noun with nothing between them
    shows_number = False  # whether `may_be_singular` can tell, of nouns and adjectives alike
    title_case = False  # whether every word of a name has a capital, as in "Task Manager"
    has_accents = True

    def agree(self, adjective: str, following: str) -> bool:
        """Whether an adjective can belong with the word after it."""
        return True

    def is_genitive(self, chunk: Sequence[str]) -> bool:
        """Whether adjectives and their noun may be in the genitive. Only for `bare_genitives`."""
        return False

    def may_be_singular(self, form: str) -> bool:
        """Only for `shows_number`."""
        return True

    def is_acronym_plural(self, form: str) -> bool:
        return False

    def cite(self, phrase: Headed) -> list[str]:
        """The words as a glossary lists them."""
        return [*phrase.words[:-1], phrase.head]

    def corrected_readings(
        self, forms: Sequence[str], readings: Sequence[tuple[Reading, ...]]
    ) -> dict[str, Reading]:
        """For those of a text's forms that its lemmatiser gets wrong, the right reading."""
        return {}

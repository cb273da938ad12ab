"""The target words of one sentence: the model's, and those that may be copied from the source."""

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from services.completion.stores.forms import (
    LENGTH_SCALE,
    STATISTICS,
    TRAITS,
    UNKNOWN,
    ending_class,
    shape,
)
from services.completion.stores.model import CompletionModel
from services.completion.tokens import is_literal, plain
from shared.arrays import BoolArray, FloatArray, IntArray
from shared.text import Token
from shared.text.unspaced import fold_width

# Characters. A shorter number often differs by right, as when 2 p.m. becomes 14 heures.
LONG_NUMBER = 3
# A letter that begins no more than this share of the target's forms is there only in quotations.
FOREIGN_SHARE = 0.0005
_PLACEHOLDER = TRAITS.index("placeholder")
_NUMBER = TRAITS.index("number")
_LENGTH = TRAITS.index("length")


class TargetWords(Protocol):
    """The words that a translation of one sentence may have, by id."""

    def written(self, word: int) -> str: ...

    def find(self, form: str, any_case: bool) -> int:
        """The id of a word that was typed. With `any_case`, its capitals say nothing."""

    def begins_word(self, text: str) -> bool:
        """Whether some word begins so, or is just that."""

    def is_copy(self, word: int) -> bool:
        """Whether it is a name, number, address or placeholder of the source."""

    def is_spent(self, word: int, written: Sequence[int]) -> bool:
        """Whether it comes only from the source, and is written as often as the source has it."""


class DescribedWords(NamedTuple):
    """Some words, with a row of TRAITS and a word class for each."""

    words: IntArray
    traits: FloatArray
    classes: IntArray


class SentenceVocabulary:
    """Ids run through the model's forms, then through the source's tokens that the model lacks."""

    def __init__(
        self, model: CompletionModel, tokens: Sequence[Token], content: BoolArray, heading: bool
    ) -> None:
        self._forms = model.forms
        self._fold = model.target.fold
        self._extras: list[str] = []
        self._copies: dict[str, list[int]] = {}  # by each way to copy a token
        words: list[int] = []
        places: list[int] = []
        for place, token in enumerate(tokens):
            form = plain(token.text)
            if model.target.spaced and not model.source.spaced:
                form = plain(fold_width(form)).strip() or form
            adapted = model.typography.number(form.removesuffix("'s"), model.source)
            for variant in dict.fromkeys([adapted, form]):
                if variant not in self._copies:
                    case_tells = place > 0 and not heading
                    self._copies[variant] = self._admit(variant, bool(content[place]), case_tells)
                words += self._copies[variant]
                places += [place] * len(self._copies[variant])
        # The target words that copy a source token, and the position of that token.
        self.copied_words: IntArray = np.array(words, int)
        self.copied_places: IntArray = np.array(places, int)
        self.size = self._forms.size + len(self._extras)
        self.literals = [form for form in self._copies if is_literal(form)]
        self._has_numbers = any(form[0].isdigit() for form in self.literals)
        self._folded = [self._fold(form) for form in self._extras]
        self._classes = np.array([ending_class(form) for form in self._extras], np.int16)
        traits = [(0,) * len(STATISTICS) + shape(form) for form in self._extras]
        self._traits = np.array(traits, np.float32).reshape(-1, len(TRAITS))

    def written(self, word: int) -> str:
        extra = word - self._forms.size
        return self._forms.written[word] if extra < 0 else self._extras[extra]

    def traits(self, word: int) -> FloatArray:
        extra = word - self._forms.size
        row: FloatArray = self._forms.traits[word] if extra < 0 else self._traits[extra]
        return row

    def word_class(self, word: int) -> int:
        extra = word - self._forms.size
        return int(self._forms.classes[word] if extra < 0 else self._classes[extra])

    def in_model(self, word: int) -> int:
        """The id by which the model's tables know a word."""
        return word if word < self._forms.size else UNKNOWN

    def is_copy(self, word: int) -> bool:
        form = self.written(word)
        is_name = form in self._copies and form != form.lower()
        return word >= self._forms.size or form in self.literals or is_name

    def is_spent(self, word: int, written: Sequence[int]) -> bool:
        return word >= self._forms.size and written.count(word) >= (self.copied_words == word).sum()

    def find(self, form: str, any_case: bool) -> int:
        if form in self._extras and not (any_case and form[0].isalpha()):
            return self._forms.size + self._extras.index(form)
        word = self._forms.find(form, any_case)
        if word == UNKNOWN and self._fold(form) in self._folded:
            return self._forms.size + self._folded.index(self._fold(form))
        return word

    def begins_word(self, text: str) -> bool:
        folded = self._fold(text)
        in_source = any(form.startswith(folded) for form in self._folded)
        return in_source or bool(self._forms.starting(folded))

    def with_copies(self, known: IntArray, beginning: str, most: int) -> DescribedWords:
        """These forms of the model, then up to `most` of the source's own words that begin so."""
        known = self._without_strays(known)
        begun = [extra for extra, form in enumerate(self._folded) if form.startswith(beginning)]
        extras = np.array(begun[:most], int)
        return DescribedWords(
            words=np.concatenate([known, extras + self._forms.size]),
            traits=np.concatenate([self._forms.traits[known], self._traits[extras]]),
            classes=np.concatenate([self._forms.classes[known], self._classes[extras]]),
        )

    def _without_strays(self, known: IntArray) -> IntArray:
        """A placeholder from the memory is only good if this sentence has it too.

        So is a long number, if the sentence has numbers of its own: last year's figure is the worst
        thing to offer, since it looks right.
        """
        traits = self._forms.traits[known]
        doubtful = traits[:, _PLACEHOLDER] > 0
        if self._has_numbers:
            doubtful |= traits[:, _NUMBER] * traits[:, _LENGTH] * LENGTH_SCALE >= LONG_NUMBER
        if not doubtful.any():
            return known
        kept: IntArray = known[~doubtful | (known[:, None] == self.copied_words).any(axis=1)]
        return kept

    def _is_foreign(self, letter: str) -> bool:
        """Of a script that the target does not write. Names in Latin letters pass into any."""
        is_wide_sign = unicodedata.east_asian_width(letter) == "W" and _is_punctuation(letter)
        if not (letter.isalpha() or is_wide_sign) or unicodedata.name(letter, "").startswith(
            "LATIN"
        ):
            return False
        return len(self._forms.starting(self._fold(letter))) <= FOREIGN_SHARE * self._forms.size

    def _admit(self, form: str, is_content: bool, case_tells: bool) -> list[int]:
        """The target words that copy a source token. One is added if the model has none."""
        known = self._forms.spellings(form)
        if known and len(form) == 1 and _is_punctuation(form):
            return known[:1]  # a comma is copied in the width that the target usually gives it
        exact = [word for word in known if self._forms.written[word] == form]
        keeps_spelling = is_literal(form) or (case_tells and form != form.lower())
        if exact and keeps_spelling:
            return exact
        if form[0].isalpha() and not is_content:
            # "the" is no translation of itself, though the target's text may quote it in a title.
            return []
        if exact or (known and not keeps_spelling) or self._is_foreign(form[0]):
            return known
        self._extras.append(form)
        return [*known, self._forms.size + len(self._extras) - 1]


def _is_punctuation(character: str) -> bool:
    return unicodedata.category(character).startswith("P")

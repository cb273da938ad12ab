"""What a translation may take from its source as it stands: names, numbers, signs and
placeholders."""

import unicodedata
from collections.abc import Sequence

import numpy as np

from services.completion.stores.forms import (
    LENGTH_UNIT,
    SHAPES,
    TRAITS,
    UNKNOWN,
    ending_class,
    shape,
)
from services.completion.stores.model import Model
from services.completion.stores.rows import Indices, Numbers
from services.completion.writing import (
    Gaps,
    gaps_around,
    in_capitals,
    is_literal,
    is_placeholder,
    plain,
)
from shared.contracts.base import Flags
from shared.text import Token, fold

# Characters. A shorter number often differs by right, as when 2 p.m. becomes 14 heures.
LONG_NUMBER = 3
# A letter that begins no more than this share of the target's forms is there only in quotations.
FOREIGN_SHARE = 0.0005
_PLACEHOLDER, _NUMBER, _LENGTH = (
    len(TRAITS) + SHAPES.index(name) for name in ("placeholder", "number", "length")
)


class Copies:
    """The target words of one sentence: those of `Forms`, then the source's tokens that `Forms`
    lacks."""

    def __init__(self, model: Model, text: str, tokens: Sequence[Token], content: Flags) -> None:
        self._forms, self._writing = model.forms, model.writing
        self._extras: list[str] = []
        self._words: dict[str, list[int]] = {}  # by each way to copy a token
        # A target word, and the source position that it copies.
        self.links: list[tuple[int, int]] = []
        heading = in_capitals(text)
        for at, token in enumerate(tokens):
            form = plain(token.text)
            for variant in dict.fromkeys(
                [model.writing.number(form.removesuffix("'s"), model.source), form]
            ):
                if variant not in self._words:
                    self._words[variant] = self._admit(
                        variant, bool(content[at]), at > 0 and not heading
                    )
                self.links += [(word, at) for word in self._words[variant]]
        self.end = self._forms.size + len(self._extras)
        self.literals = [form for form in self._words if is_literal(form)]
        self._has_numbers = any(form[0].isdigit() for form in self.literals)
        self._linked = np.array([word for word, _ in self.links], int)
        self._gaps = {
            token.text: gaps_around(text, token) for token in tokens if is_placeholder(token.text)
        }
        self._folded = list(map(fold, self._extras))
        self._classes = np.array(list(map(ending_class, self._extras)), np.int16)
        traits = [(0,) * len(TRAITS) + shape(form) for form in self._extras]
        self._traits = np.array(traits, np.float32).reshape(-1, len(TRAITS) + len(SHAPES))

    def written(self, word: int) -> str:
        return (
            self._forms.written[word]
            if word < self._forms.size
            else self._extras[word - self._forms.size]
        )

    def traits(self, word: int) -> Numbers:
        row: Numbers = (
            self._forms.traits[word]
            if word < self._forms.size
            else self._traits[word - self._forms.size]
        )
        return row

    def word_class(self, word: int) -> int:
        return int(
            self._forms.classes[word]
            if word < self._forms.size
            else self._classes[word - self._forms.size]
        )

    def gaps(self, form: str, before: str) -> Gaps:
        """A placeholder is spaced as in the source."""
        return self._gaps.get(form) or self._writing.gaps(form, before)

    def is_copy(self, word: int) -> bool:
        form = self.written(word)
        return (
            word >= self._forms.size
            or form in self.literals
            or (form in self._words and form != form.lower())
        )

    def is_spent(self, word: int, written: Sequence[int]) -> bool:
        """Whether one of the sentence's own words has been written as often as the source has
        it."""
        return word >= self._forms.size and written.count(word) >= (self._linked == word).sum()

    def find(self, form: str, any_case: bool) -> int:
        """The id of a word that was typed."""
        if form in self._extras and not (any_case and form[0].isalpha()):
            return self._forms.size + self._extras.index(form)
        word = self._forms.find(form, any_case)
        if word == UNKNOWN and fold(form) in self._folded:
            return self._forms.size + self._folded.index(fold(form))
        return word

    def extend(self, known: Indices, beginning: str, most: int) -> tuple[Indices, Numbers, Indices]:
        """These forms, then the sentence's own words that begin so, with their traits and classes.

        A placeholder from the memory is only good if this sentence has it too. So is a long number,
        if the sentence has numbers of its own: last year's figure is the worst thing to offer,
        since it looks right.
        """
        traits = self._forms.traits[known]
        doubtful = traits[:, _PLACEHOLDER] > 0
        if self._has_numbers:
            doubtful |= traits[:, _NUMBER] * traits[:, _LENGTH] * LENGTH_UNIT >= LONG_NUMBER
        if doubtful.any():
            kept = ~doubtful | (known[:, None] == self._linked).any(axis=1)
            known, traits = known[kept], traits[kept]
        own = np.array(
            [at for at, folded in enumerate(self._folded) if folded.startswith(beginning)][:most],
            int,
        )
        return (
            np.concatenate([known, own + self._forms.size]),
            np.concatenate([traits, self._traits[own]]),
            np.concatenate([self._forms.classes[known], self._classes[own]]),
        )

    def _is_foreign(self, letter: str) -> bool:
        """Of an alphabet that the target does not write. Names in Latin letters pass into any
        language."""
        if not letter.isalpha() or unicodedata.name(letter, "").startswith("LATIN"):
            return False
        first, end = self._forms.starting(fold(letter))
        return end - first <= FOREIGN_SHARE * self._forms.size

    def _admit(self, form: str, content: bool, telling_case: bool) -> list[int]:
        known = self._forms.spellings(form)
        exact = [word for word in known if self._forms.written[word] == form]
        as_it_is = is_literal(form) or (telling_case and form != form.lower())
        if exact and as_it_is:
            return exact
        if form[0].isalpha() and not content:
            # "the" is no translation of itself, though the target's text may quote it in a title.
            return []
        if exact or (known and not as_it_is) or self._is_foreign(form[0]):
            return known
        self._extras.append(form)
        return [*known, self._forms.size + len(self._extras) - 1]

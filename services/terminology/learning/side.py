"""One language's half of a memory. Arrays have an item for each token, punctuation included, unless
they say so."""

import itertools
import unicodedata
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, TypeVar, cast

import numpy as np

from services.terminology.learning.readings import readings_of
from services.terminology.learning.tokenised import tokenise
from shared.alignment.sentences import Sentences
from shared.arrays import Array, merge
from shared.tagging import tagger
from shared.text import fold, language

# With no list of function words, those of this many letters stand in, and those a little longer in
# so many units.
SHORT_WORD = 3
COMMON_WORD = 5
COMMON_SHARE, COMMON_COUNT = 0.02, 20
# A verb and particle are one lemma from this many occurrences: fewer takes in chance meetings.
PHRASAL_COUNT = 2

TAGS = "X NOUN PROPN ADJ VERB DET ADP NUM".split()  # noqa: SIM905
OTHER, NOUN, PROPN, ADJ, VERB, DET, ADP, NUM = range(len(TAGS))

T = TypeVar("T")


class Side:
    def __init__(self, code: str, texts: Sequence[str]) -> None:
        self.code, self.texts, self.rules = code, texts, language(code)
        self.forms, self.form_strings, self.spans = tokenise(texts, self.rules.pattern)
        self.readings = readings_of(self.rules, self.form_strings)
        of_form, self.lemma_strings = Sentences.intern(
            [(readings[0].lemma for readings in self.readings)]
        )
        self.lemmas = Sentences(of_form.ids[self.forms.ids], self.forms.offsets, of_form.size)
        self.offsets, self.owners = self.forms.offsets, self.forms.owners()
        self.is_word = self.by_form([form[0].isalnum() for form in self.form_strings])
        self.is_content = self.by_form(self._content_forms())
        self._derived: dict[object, Any] = {}

    def once(self, derive: Callable[["Side"], T]) -> T:
        """`derive(self)`, kept: each side is the source of one direction and the target of the
        other."""
        if derive not in self._derived:
            self._derived[derive] = derive(self)
        return cast(T, self._derived[derive])

    def __len__(self) -> int:
        return len(self.forms.ids)

    def by_form(self, flags: Sequence[bool]) -> Array:
        """Spread a fact about each form over its tokens."""
        return np.asarray(np.array(flags, bool)[self.forms.ids])

    def among(self, listed: frozenset[str]) -> Array:
        return self.by_form([form in listed for form in self.folded])

    def words(self, start: int, end: int) -> list[str]:
        return [self.form_strings[form] for form in self.forms.ids[start:end].tolist()]

    def text(self, start: int, end: int) -> str:
        """The tokens from `start` to before `end`, as they were written."""
        return self.texts[int(self.owners[start])][self.spans[start, 0] : self.spans[end - 1, 1]]

    def lemma_of(self, form: str) -> str:
        """For any form, without the lemmatiser's cost for those of the memory."""
        return self._lemmas_by_form.get(form) or self.rules.lemma(form)

    @cached_property
    def _lemmas_by_form(self) -> dict[str, str]:
        return {
            form: readings[0].lemma
            for form, readings in zip(self.form_strings, self.readings, strict=True)
        }

    @cached_property
    def folded(self) -> list[str]:
        """By form."""
        return [fold(form) for form in self.form_strings]

    @cached_property
    def is_opening(self) -> Array:
        """Where a capital says nothing: at the start of a unit, a sentence or a quotation."""
        opening = np.roll(self.among(frozenset(".!?:\"“„«'‘•–—")), 1)
        words = np.flatnonzero(self.is_word)
        opening[words[np.diff(self.owners[words], prepend=-1) > 0]] = True
        return opening

    @cached_property
    def is_capital(self) -> Array:
        return self.by_form([form[0].isupper() for form in self.form_strings])

    @cached_property
    def capital_shares(self) -> Array:
        """By lemma: how often it has a capital where that says something, or NaN if it never stands
        there."""
        inner = ~self.is_opening
        seen = np.bincount(self.lemmas.ids[inner], minlength=self.lemmas.size)
        capitals = np.bincount(self.lemmas.ids[inner & self.is_capital], minlength=self.lemmas.size)
        return np.asarray(capitals / np.where(seen, seen, np.nan))

    @cached_property
    def spellings(self) -> list[str]:
        """By lemma: as a dictionary would write it."""
        spelt = [
            lemma.capitalize() if share > 0.5 else lemma
            for lemma, share in zip(self.lemma_strings, self.capital_shares, strict=True)
        ]
        inner = np.bincount(self.forms.ids[~self.is_opening], minlength=self.forms.size)
        own = np.flatnonzero(
            [form == each[0].lemma for form, each in zip(self.folded, self.readings, strict=True)]
        )
        own = own[inner[own] > 0]
        of_form = np.zeros(self.forms.size, np.int64)
        of_form[self.forms.ids] = self.lemmas.ids
        lemmas, _, commonest = merge(of_form[own], inner[own])
        for lemma, form in zip(lemmas.tolist(), own[commonest].tolist(), strict=True):
            if self.form_strings[form][0].isupper() == spelt[lemma][0].isupper():
                spelt[lemma] = self.form_strings[form]
        return spelt

    @cached_property
    def tags(self) -> Array | None:
        """None if the language has no tagger."""
        model = tagger(self.code)
        if model is None:
            return None
        numbers = {tag: number for number, tag in enumerate(TAGS)}
        sentences = (
            self.words(start, end) for start, end in itertools.pairwise(self.offsets.tolist())
        )
        return np.fromiter(
            (numbers.get(tag, OTHER) for words in sentences for tag in model.tag(words)), np.int8
        )

    @cached_property
    def senses(self) -> tuple[Array, list[str]]:
        """Lemmas as the context decides them ("the meeting", "meeting us", "carry out"), and their
        strings."""
        if self.tags is None:
            return self.lemmas.ids, self.lemma_strings
        kinds, places = np.unique(
            self.forms.ids.astype(np.int64) * len(TAGS) + self.tags, return_inverse=True
        )
        chosen = (self._sense(*divmod(kind, len(TAGS))) for kind in kinds.tolist())
        numbered, strings = Sentences.intern([chosen])
        ids = numbered.ids[places]
        followed = np.roll(self.among(self.rules.phrasal_particles) & ~self.is_opening, -1)
        verbs = np.flatnonzero((self.tags == VERB) & self.is_content & followed)
        joined, phrasals = Sentences.intern(
            [(f"{strings[ids[at]]} {self.folded[self.forms.ids[at + 1]]}" for at in verbs)]
        )
        common = joined.frequencies()[joined.ids] >= PHRASAL_COUNT
        ids[verbs[common]] = len(strings) + joined.ids[common]
        return ids, strings + phrasals

    def _sense(self, form: int, tag: int) -> str:
        readings, own = self.readings[form], self.folded[form]
        if readings[0].pos:
            return next(
                (each.lemma for each in readings if each.pos == TAGS[tag]), readings[0].lemma
            )
        if (
            self.rules.before_nominals
            and own.endswith(("ing", "ed"))
            and tag in (NOUN, PROPN, ADJ, VERB)
        ):
            return next(
                (each.lemma for each in readings if (each.lemma == own) != (tag == VERB)),
                readings[0].lemma,
            )
        return readings[0].lemma

    def _content_forms(self) -> list[bool]:
        if self.rules.stop_words:
            # Some memories have lost their accents.
            bare = (
                {_unaccented(word) for word in self.rules.stop_words}
                if self._has_no_accents()
                else set()
            )
            pairs = zip(self.form_strings, self.folded, strict=True)
            return [
                self.rules.is_content(form) and (folded not in bare or form.isupper())
                for form, folded in pairs
            ]
        common = self.forms.frequencies() >= max(COMMON_SHARE * len(self.texts), COMMON_COUNT)
        return [
            form[0].isalpha()
            and (len(form) > (COMMON_WORD if often else SHORT_WORD) or form[1:].isupper())
            for form, often in zip(self.form_strings, common, strict=True)
        ]

    def _has_no_accents(self) -> bool:
        return self.code != "en" and all(
            form.isascii() or not form.isalpha() for form in self.form_strings
        )


def _unaccented(word: str) -> str:
    return "".join(
        letter for letter in unicodedata.normalize("NFD", word) if not unicodedata.combining(letter)
    )

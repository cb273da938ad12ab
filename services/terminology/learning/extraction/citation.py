"""A phrase as a glossary lists it: nominative, singular if it has one, with only the capitals that
belong to it."""

from functools import cached_property
from itertools import pairwise

import numpy as np

from services.terminology.learning.extraction.agreement import (
    Genders,
    dutch_adjective,
    german_adjective,
    russian_phrase,
)
from services.terminology.learning.readings import ACRONYM_PLURAL
from services.terminology.learning.side import ADJ, PROPN, Side
from shared.arrays import Array
from shared.tagging import russian

NO_HEAD = -1  # of a translation that is not a noun phrase
# A noun seen this often, and never in the singular, is listed in the plural ("headquarters",
# "выборы").
ALWAYS_PLURAL = 8


class Citer:
    def __init__(self, side: Side) -> None:
        self._side = side

    def flaws(self, starts: Array, heads: Array) -> Array:
        """How far each occurrence is from a citation form."""
        side = self._side
        inflected = (
            ~self._is_lemma[heads] & ~side.is_capital[heads]
            if side.code == "en"
            else ~self._is_lemma[heads]
        )
        return np.asarray(
            4 * (heads == NO_HEAD)
            + 2 * inflected
            + side.is_opening[starts]
            + 3 * self._is_shouted[starts]
        )

    def are_singular(self, starts: Array, heads: Array) -> Array:
        # A Russian noun's ending often leaves it to the adjective to tell.
        adjective = self._is_singular[starts] if self._side.code == "ru" else True
        return np.asarray((self._is_singular[heads] & adjective) | (heads == NO_HEAD))

    def cite(self, start: int, end: int, head: int, plural: bool) -> str:
        side = self._side
        singular = not plural and self._has_singular(head)
        words = [self._true_case(token) for token in range(start, end)]
        if head == NO_HEAD or side.tags is None:
            if len(words) == 1:
                words = [self._lemma(start, words[0])]
        elif side.code == "ru":
            words[: head - start + 1] = russian_phrase(
                words[: head - start + 1], side.senses[1][side.senses[0][head]], singular
            )
        else:
            self._inflect(words, start, head, side.tags, singular)
        spans = side.spans[start:end].tolist()
        gaps = [" " if before[1] < after[0] else "" for before, after in pairwise(spans)]
        return "".join(word + gap for word, gap in zip(words, [*gaps, ""], strict=True))

    def _inflect(
        self, words: list[str], start: int, head: int, tags: Array, singular: bool
    ) -> None:
        side, at = self._side, head - start
        named = tags[head] == PROPN or (words[at][0].isupper() and not side.rules.capitalises_nouns)
        if ACRONYM_PLURAL.search(words[at]) or (
            singular and not (named and (at or not self._lemma_counts[side.senses[0][head]]))
        ):
            words[at] = self._lemma(head, words[at])
        if side.code == "en" or not at:
            return
        singular = words[at].lower() == side.senses[1][side.senses[0][head]]
        gender = self._genders.of(words[at].lower()) if singular else "plural"
        for place in np.flatnonzero(tags[start:head] == ADJ).tolist():
            if side.code == "de":
                words[place] = german_adjective(words[place], gender)
            elif not named:
                words[place] = dutch_adjective(
                    words[place], side.lemma_strings[side.lemmas.ids[start + place]], gender
                )

    def _lemma(self, token: int, word: str) -> str:
        """The lemma, keeping the word's own spelling as far as the two agree."""
        lemma = self._side.senses[1][int(self._side.senses[0][token])]
        folded = self._side.folded[self._side.forms.ids[token]]
        if len(folded) != len(word) or word.isupper() or lemma.count("-") != folded.count("-"):
            return word
        same = next(
            (at for at, (a, b) in enumerate(zip(lemma, folded, strict=False)) if a != b), len(lemma)
        )
        same = min(same, len(word))
        return word[:same] + lemma[same:] if same or word.islower() else lemma.capitalize()

    def _true_case(self, token: int) -> str:
        side = self._side
        word = side.form_strings[int(side.forms.ids[token])]
        if not word[0].isupper() or not (side.is_opening[token] or self._is_shouted[token]):
            return word
        if len(word) > 1 and not word[1:].islower() and not self._is_shouted[token]:
            return word
        share = side.capital_shares[side.lemmas.ids[token]]
        tag = None if side.tags is None else side.tags[token]
        if side.rules.capitalises_nouns and tag is not None:
            common = tag == ADJ and not share > 0.5
        else:
            common = tag != PROPN if np.isnan(share) else share <= 0.5
            # The first word of a name: "World Health Organization".
            follows = (
                token + 1 < len(side)
                and side.is_capital[token + 1]
                and not side.is_opening[token + 1]
            )
            common &= not (
                follows and share > 0 and side.words(token + 1, token + 2)[0][1:].islower()
            )
        if self._is_shouted[token]:
            return (
                word.lower()
                if common
                else side.spellings[int(side.lemmas.ids[token])][0] + word[1:].lower()
            )
        return word.lower() if common else word

    def _has_singular(self, head: int) -> bool:
        sense = self._side.senses[0][head]
        return bool(self._lemma_counts[sense] or self._sense_counts[sense] < ALWAYS_PLURAL)

    @cached_property
    def _is_shouted(self) -> Array:
        """In a unit that is all capitals, and a word that is not always so."""
        side = self._side
        loud = np.array([text.isupper() for text in side.texts], bool)[side.owners]
        lower = side.by_form([not form.isupper() for form in side.form_strings])
        return np.asarray(loud & (np.bincount(side.lemmas.ids, lower)[side.lemmas.ids] > 0))

    @cached_property
    def _is_lemma(self) -> Array:
        side, (ids, words) = self._side, self._side.senses
        numbers = {word: number for number, word in enumerate(words)}
        return np.asarray(
            np.array([numbers.get(form, -1) for form in side.folded], int)[side.forms.ids] == ids
        )

    @cached_property
    def _sense_counts(self) -> Array:
        return np.bincount(self._side.senses[0])

    @cached_property
    def _lemma_counts(self) -> Array:
        """By sense: its occurrences in the singular."""
        return np.bincount(self._side.senses[0], self._is_singular)

    @cached_property
    def _is_singular(self) -> Array:
        if self._side.code != "ru":
            return self._is_lemma
        forms = map(russian.form, self._side.form_strings)
        numbers = ({number for _, number in form.as_noun | form.as_adjective} for form in forms)
        return self._side.by_form([found != {"plur"} for found in numbers])

    @cached_property
    def _genders(self) -> Genders:
        return Genders(self._side, self._is_lemma)

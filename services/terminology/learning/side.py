"""One language's side of a memory, analysed."""

import itertools
import unicodedata
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from services.terminology.learning.readings import readings_of
from shared.alignment.sentences import Sentences
from shared.arrays import BoolArray, FloatArray, IntArray, merge
from shared.noun_phrases import noun_phrase_grammar
from shared.tagging import tagger
from shared.text import language
from shared.text.batches import tokenize_all
from shared.text.tokens import blank_placeholders

# With no list of function words, those of this many letters stand in.
SHORT_WORD = 3
# So do those a little longer that occur this often, and in this share of the units.
COMMON_WORD = 5
COMMON_COUNT = 20
COMMON_SHARE = 0.02
# A verb and particle are one lemma from this many occurrences: fewer takes in chance meetings.
PHRASAL_COUNT = 2
# A word with a capital more often than this has one of its own.
MOSTLY = 0.5

TAGS = ("X", "NOUN", "PROPN", "ADJ", "VERB", "DET", "ADP", "NUM")
OTHER, NOUN, PROPN, ADJ, VERB, DET, ADP, NUM = range(len(TAGS))

_BEFORE_A_CAPITAL = frozenset(".!?:\"“„«'‘•–—")

T = TypeVar("T")


class ContextualLemmas(NamedTuple):
    """Lemmas as the context decides them: "the meeting", "meeting us", "carry out"."""

    ids: IntArray  # by token
    strings: list[str]  # by id


class BitextSide:
    """Texts as forms, lemmas and tags. Arrays have an item for each token, punctuation included,
    unless they say otherwise."""

    def __init__(self, code: str, texts: Sequence[str]) -> None:
        self.code = code
        self.texts = texts
        self.rules = language(code)
        self.grammar = noun_phrase_grammar(self.rules.code)
        tokenized = tokenize_all(self.rules, [blank_placeholders(text) for text in texts])
        self.form_strings = tokenized.forms
        self.forms = Sentences(tokenized.ids, tokenized.offsets, len(tokenized.forms))
        self.spans = tokenized.spans()
        self.offsets = self.forms.offsets
        self.owners = self.forms.owners()
        self.readings = readings_of(self.rules, self.grammar, self.form_strings)
        likeliest = (readings[0].lemma for readings in self.readings)
        of_form, self.lemma_strings = Sentences.intern([likeliest])
        self.lemmas = Sentences(of_form.ids[self.forms.ids], self.offsets, of_form.size)
        self.is_word = tokenized.is_word()
        self.is_content = self.by_form(self._content_forms())
        self._derived: dict[object, Any] = {}

    def once(self, derive: Callable[["BitextSide"], T]) -> T:
        """`derive(self)`, kept: each side is the source of one direction and the target of the
        other."""
        if derive not in self._derived:
            self._derived[derive] = derive(self)
        return cast(T, self._derived[derive])

    def __len__(self) -> int:
        return len(self.forms.ids)

    def by_form(self, flags: Sequence[bool]) -> BoolArray:
        """Spread a fact about each form over its tokens."""
        return np.asarray(np.array(flags, bool)[self.forms.ids])

    def among(self, listed: frozenset[str]) -> BoolArray:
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
        return [self.rules.fold(form) for form in self.form_strings]

    @cached_property
    def is_opening(self) -> BoolArray:
        """Where a capital says nothing: at the start of a unit, a sentence or a quotation."""
        opening = np.roll(self.among(_BEFORE_A_CAPITAL), 1)
        words = np.flatnonzero(self.is_word)
        opening[words[np.diff(self.owners[words], prepend=-1) > 0]] = True
        return opening

    @cached_property
    def is_capital(self) -> BoolArray:
        return self.by_form([form[0].isupper() for form in self.form_strings])

    @cached_property
    def capital_shares(self) -> FloatArray:
        """By lemma: how often it has a capital where that says something, or NaN if it never stands
        there."""
        inner = ~self.is_opening
        seen = np.bincount(self.lemmas.ids[inner], minlength=self.lemmas.size)
        capitals = np.bincount(self.lemmas.ids[inner & self.is_capital], minlength=self.lemmas.size)
        return np.asarray(capitals / np.where(seen, seen, np.nan))

    @cached_property
    def spellings(self) -> list[str]:
        """By lemma: as a dictionary would write it."""
        spellings = [
            self.rules.capitalise(lemma) if share > MOSTLY else lemma
            for lemma, share in zip(self.lemma_strings, self.capital_shares, strict=True)
        ]
        inner_counts = np.bincount(self.forms.ids[~self.is_opening], minlength=self.forms.size)
        is_lemma = [
            form == readings[0].lemma
            for form, readings in zip(self.folded, self.readings, strict=True)
        ]
        lemma_forms = np.flatnonzero(np.array(is_lemma, bool) & (inner_counts > 0))
        of_form = np.zeros(self.forms.size, np.int64)
        of_form[self.forms.ids] = self.lemmas.ids
        lemmas, _, commonest = merge(of_form[lemma_forms], inner_counts[lemma_forms])
        for lemma, form in zip(lemmas.tolist(), lemma_forms[commonest].tolist(), strict=True):
            if self.form_strings[form][0].isupper() == spellings[lemma][0].isupper():
                spellings[lemma] = self.form_strings[form]
        return spellings

    @cached_property
    def tags(self) -> IntArray | None:
        """None if the language has no tagger."""
        model = tagger(self.rules.code)
        if model is None:
            return None
        numbers = {tag: number for number, tag in enumerate(TAGS)}
        sentences = itertools.starmap(self.words, itertools.pairwise(self.offsets.tolist()))
        tags = itertools.chain.from_iterable(map(model.tag, sentences))
        return np.fromiter((numbers.get(tag, OTHER) for tag in tags), np.int8)

    @cached_property
    def senses(self) -> ContextualLemmas:
        if self.tags is None:
            return ContextualLemmas(self.lemmas.ids, self.lemma_strings)
        tagged_forms = self.forms.ids.astype(np.int64) * len(TAGS) + self.tags
        kinds, places = np.unique(tagged_forms, return_inverse=True)
        chosen = (self._sense(*divmod(kind, len(TAGS))) for kind in kinds.tolist())
        numbered, strings = Sentences.intern([chosen])
        ids = numbered.ids[places]
        has_particle = np.roll(self.among(self.rules.phrasal_particles) & ~self.is_opening, -1)
        verbs = np.flatnonzero((self.tags == VERB) & self.is_content & has_particle)
        phrasal_verbs = (
            f"{strings[ids[verb]]} {self.folded[self.forms.ids[verb + 1]]}" for verb in verbs
        )
        joined, phrasal_strings = Sentences.intern([phrasal_verbs])
        common = joined.frequencies()[joined.ids] >= PHRASAL_COUNT
        ids[verbs[common]] = len(strings) + joined.ids[common]
        return ContextualLemmas(ids, strings + phrasal_strings)

    def _sense(self, form: int, tag: int) -> str:
        readings = self.readings[form]
        word = self.folded[form]
        fitting = []
        if readings[0].pos:
            fitting = [reading for reading in readings if reading.pos == TAGS[tag]]
        elif word.endswith(self.grammar.verbal_endings) and tag in (NOUN, PROPN, ADJ, VERB):
            # As a noun or an adjective, such a form is its own lemma.
            fitting = [reading for reading in readings if (reading.lemma == word) != (tag == VERB)]
        return (fitting or readings)[0].lemma

    def _content_forms(self) -> list[bool]:
        if not self.rules.stop_words:
            return self._long_forms()
        unaccented = set()
        if self._has_lost_its_accents():
            unaccented = {_unaccented(word) for word in self.rules.stop_words}
        return [
            self.rules.is_content(form) and (folded not in unaccented or form.isupper())
            for form, folded in zip(self.form_strings, self.folded, strict=True)
        ]

    def _long_forms(self) -> list[bool]:
        if not self.rules.spaced:
            # Words of one or two characters are the rule in such a script.
            return [form[0].isalpha() for form in self.form_strings]
        is_common = self.forms.frequencies() >= max(COMMON_SHARE * len(self.texts), COMMON_COUNT)
        longest_function_words = np.where(is_common, COMMON_WORD, SHORT_WORD).tolist()
        return [
            form[0].isalpha() and (len(form) > longest or form[1:].isupper())
            for form, longest in zip(self.form_strings, longest_function_words, strict=True)
        ]

    def _has_lost_its_accents(self) -> bool:
        words = filter(str.isalpha, self.form_strings)
        return self.grammar.has_accents and all(word.isascii() for word in words)


def _unaccented(word: str) -> str:
    letters = unicodedata.normalize("NFD", word)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))

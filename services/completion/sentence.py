"""A source sentence, with all that the stores say of it before anything is typed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from services.completion.copies import Copies
from services.completion.stores.forms import CLASSES, TRAITS, shape, sounds
from services.completion.stores.matches import Matches
from services.completion.stores.model import Model
from services.completion.stores.rows import Hashes, Indices, Numbers, hashes, mix, mix_one, row_keys
from services.completion.stores.tables import (
    CONTEXTS,
    HABITS,
    HISTORY_PLACE,
    STILL,
    Lexicon,
    Spellings,
    neighbours,
    pairs,
    source_part,
)
from services.completion.writing import in_capitals, plain, tokenize
from shared.text import fold, language

# Tokens read of a source text; the time of a key press grows with them.
LONGEST_SENTENCE = 200
# Where evidence for a target word can come from.
_LEXICAL = ("forward", "backward", "stems", "dictionary", "sounds")
SOURCES = (*(context.name for context in CONTEXTS), *_LEXICAL, "copy", "habitual_copy")
_BY_LEMMA = np.isin(SOURCES, _LEXICAL[:4])
_MOVING = CONTEXTS[STILL:]
# Added to a row's total, so that a context seen once is not taken for a certainty.
UNSEEN_CONTEXT = 1.0
# How often a function word is taken to need a translation, where no memory says.
FUNCTION_WORD_NEED = 0.3


class Votes(NamedTuple):
    """Evidence for target words. A cell is one of SOURCES times the sentence's length, plus a
    source position."""

    words: Indices
    cells: Indices
    values: Numbers

    @classmethod
    def join(cls, *parts: "Votes") -> "Votes":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))


class Sentence:
    def __init__(self, model: Model, text: str) -> None:
        self.model = model
        tokens = tokenize(model.source, text)[:LONGEST_SENTENCE]
        self.length = len(tokens)
        self.forms = [plain(token.text) for token in tokens]
        rules = language(model.source)
        self.lemmas = [[reading.lemma for reading in model.readings(form)] for form in self.forms]
        self.spellings = Spellings.of(self.forms, [lemmas[0] for lemmas in self.lemmas], rules)
        self.in_capitals = in_capitals(text)
        self.capitalised = not next(
            (form[0] for form in self.forms if form[0].isalnum()), ""
        ).islower()
        self.content = np.array(
            [form[0].isalnum() and fold(form) not in rules.stop_words for form in self.forms]
        )
        self.shapes: Numbers = np.array([shape(form) for form in self.forms], np.float32)
        self.habits = self._table(Lexicon.HABITS, self.spellings.lemmas, len(HABITS))
        self.pair_order = self._table(Lexicon.PAIR_ORDER, pairs(self.spellings.lemmas), 2)
        self.ending_order = self._table(Lexicon.ENDING_ORDER, pairs(self.spellings.endings), 2)
        endings = self.spellings.endings
        self.endings = self._table(
            Lexicon.ENDINGS, mix([endings, neighbours(endings, -1)]), CLASSES
        )
        unseen_function_word = ~self.content & (self.habits[:, HABITS.index("count")] == 0)
        self.needs = np.where(
            unseen_function_word, FUNCTION_WORD_NEED, 1 + self.habits[:, HABITS.index("translated")]
        )
        self.matches = Matches(model.memory, model.lexicon, self.spellings)
        self.copies = Copies(model, text, tokens, self.content)
        self._contexts = np.array(
            [source_part(context, self.spellings.forms) for context in CONTEXTS]
        )
        counted, self.sightings = self._count(self._contexts[:STILL], 0)
        self.votes = Votes.join(counted, self._translations(), self._copied())
        self.form_values = self.votes.values * self._inflection_shares()

    def after(self, history: Sequence[int]) -> tuple[Votes, Numbers]:
        """The votes that depend on the last two words, nearest first, and how often each context
        was seen."""
        histories = np.array(
            [[mix_one(history[: context.history], HISTORY_PLACE)] for context in _MOVING], np.uint64
        )
        return self._count(self._contexts[STILL:] + histories, STILL)

    def _inflection_shares(self) -> Numbers:
        """For each of `votes`, the part of its value that is the form's own and not its lemma's."""
        forms = self.model.forms
        shares = forms.traits[
            self.votes.words.clip(max=forms.size - 1), TRAITS.index("share_of_lemma")
        ]
        return np.where(_BY_LEMMA[self.votes.cells // self.length], shares, np.float32(1))

    def _count(self, contexts: Hashes, first: int) -> tuple[Votes, Numbers]:
        tables = np.arange(first, first + len(contexts), dtype=np.uint64)[:, None]
        found = self.model.contexts.fetch(row_keys(tables, contexts).ravel())
        totals = np.bincount(found.rows, found.values, contexts.size).astype(np.float32)
        shares = found.values / (totals + UNSEEN_CONTEXT)[found.rows]
        return Votes(found.words, found.rows + first * self.length, shares), totals.reshape(
            contexts.shape
        )

    def _table(self, table: Lexicon, contexts: Hashes, width: int) -> Numbers:
        return self.model.lexicon.dense(row_keys(table, contexts), width)

    def _translations(self) -> Votes:
        everywhere, folded = np.arange(self.length), [fold(form) for form in self.forms]
        headwords, places = zip(*self._headwords(folded), strict=True)
        names = [
            word.removesuffix("'s") if content else ""
            for word, content in zip(folded, self.content, strict=True)
        ]
        asked = [
            (Lexicon.FORWARD, self.spellings.lemmas, everywhere),
            (Lexicon.BACKWARD, self.spellings.lemmas, everywhere),
            (Lexicon.STEMS, self.spellings.stems, everywhere),
            (Lexicon.DICTIONARY, hashes(headwords), np.array(places)),
            *((Lexicon.SOUNDS, hashes(spellings), everywhere) for spellings in sounds(names)),
        ]
        found = self.model.lexicon.fetch(
            np.concatenate([row_keys(table, keys) for table, keys, _ in asked])
        )
        cells = np.concatenate(
            [(len(CONTEXTS) + table) * self.length + places for table, _, places in asked]
        )
        return Votes(found.words, cells[found.rows], found.values)

    def _headwords(self, folded: list[str]) -> list[tuple[str, int]]:
        """What a dictionary might list each word under, alone or with the next."""
        alone = [
            dict.fromkeys([*lemmas, word]) for lemmas, word in zip(self.lemmas, folded, strict=True)
        ]
        found = [(word, at) for at, words in enumerate(alone) for word in words]
        for at in range(self.length - 1):
            found += [
                (f"{one} {two}", place)
                for one in alone[at]
                for two in alone[at + 1]
                for place in (at, at + 1)
            ]
        return found

    def _copied(self) -> Votes:
        """Each token as a translation of itself: outright, and as often as the memory copies it."""
        words, places = np.array(self.copies.links, int).reshape(-1, 2).T
        cells = places + SOURCES.index("copy") * self.length
        habits = self.habits[places, HABITS.index("copied")]
        return Votes.join(
            Votes(words, cells, np.ones_like(habits)), Votes(words, cells + self.length, habits)
        )

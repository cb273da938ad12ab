"""A source sentence, with all that the stores say of it before anything is typed."""

from typing import NamedTuple

import numpy as np

from services.completion.forms import CLASSES, TRAITS, UNKNOWN, ending_class, shape, sounds
from services.completion.matches import Matches
from services.completion.model import Model
from services.completion.rows import Hashes, Indices, Numbers, hashes, mix, row_keys
from services.completion.tables import (
    CONTEXTS,
    HABITS,
    STILL,
    Lexicon,
    Spellings,
    history_part,
    neighbours,
    pairs,
    source_part,
)
from services.completion.writing import Gaps, gaps_around, in_capitals, is_placeholder, plain, tokenize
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
    """Evidence for target words. A cell is one of SOURCES times the sentence's length, plus a source position."""

    words: Indices
    cells: Indices
    values: Numbers


class Copy(NamedTuple):
    """A token of the source that the target vocabulary lacks."""

    written: str
    folded: str
    gaps: Gaps | None


class Sentence:
    """Target words have the ids of `Forms`, and the sentence's own `copies` have those that follow."""

    def __init__(self, model: Model, text: str) -> None:
        self.model, self.text = model, text
        self.tokens = tokenize(model.source, text)[:LONGEST_SENTENCE]
        self.length = len(self.tokens)
        self.forms = [plain(token.text) for token in self.tokens]
        rules = language(model.source)
        self.lemmas = [[reading.lemma for reading in model.readings(form)] for form in self.forms]
        self.spellings = Spellings.of(self.forms, [lemmas[0] for lemmas in self.lemmas], rules)
        self.in_capitals = in_capitals(text)
        self.capitalised = next((form[0] for form in self.forms if form[0].isalnum()), "A").islower() is False
        self.content = np.array([form[0].isalnum() and fold(form) not in rules.stop_words for form in self.forms])
        self.shapes: Numbers = np.array([shape(form) for form in self.forms], np.float32)
        self.habits = self._table(Lexicon.HABITS, self.spellings.lemmas, len(HABITS))
        self.pair_order = self._table(Lexicon.PAIR_ORDER, pairs(self.spellings.lemmas), 2)
        self.ending_order = self._table(Lexicon.ENDING_ORDER, pairs(self.spellings.endings), 2)
        endings = self.spellings.endings
        self.endings = self._table(Lexicon.ENDINGS, mix([endings, neighbours(endings, -1)]), CLASSES)
        unseen_function_word = ~self.content & (self.habits[:, HABITS.index("count")] == 0)
        self.needs = np.where(unseen_function_word, FUNCTION_WORD_NEED, 1 + self.habits[:, HABITS.index("translated")])
        self.matches = Matches(model.memory, model.lexicon, self.spellings)
        self.copies: list[Copy] = []
        self._contexts = np.array([source_part(context, self.spellings.forms) for context in CONTEXTS])
        counted, self.sightings = self._count(self._contexts[:STILL], 0)
        self.votes = Votes(*map(np.concatenate, zip(counted, self._translations(), self._copied(), strict=True)))
        self.form_values = self.votes.values * self._inflection_shares()
        self.copy_traits = np.array([(0,) * len(TRAITS) + shape(copy.written) for copy in self.copies], np.float32)
        self.copy_classes = np.array([ending_class(copy.written) for copy in self.copies], np.int16)
        self.literals = [form for form in self._copied_forms if form[0].isdigit() or is_placeholder(form)]

    def written(self, word: int) -> str:
        forms = self.model.forms
        return forms.written[word] if word < forms.size else self.copies[word - forms.size].written

    def gaps(self, word: int, before: str, form: str) -> Gaps:
        own = self.copies[word - self.model.forms.size].gaps if word >= self.model.forms.size else None
        return own or self.model.writing.gaps(form, before)

    def is_copy(self, word: int) -> bool:
        """A name, number or placeholder, as the source has it."""
        form = self.written(word)
        return word >= self.model.forms.size or (
            form in self._copied_forms and form[0].isalnum() and not form.islower()
        )

    def find(self, form: str, any_case: bool) -> int:
        """The id of a word that was typed."""
        forms = self.model.forms
        word = forms.find(form, any_case)
        for number, copy in enumerate(self.copies, forms.size):
            if (copy.written == form and not any_case) or (word == UNKNOWN and copy.folded == fold(form)):
                return number
        return word

    def _inflection_shares(self) -> Numbers:
        """For each of `votes`, the part of its value that is the form's own and not its lemma's."""
        shares = self.model.forms.traits[:, TRAITS.index("share_of_lemma")].take(self.votes.words, mode="clip")
        return np.where(_BY_LEMMA[self.votes.cells // self.length], shares, np.float32(1))

    def after(self, last: int, before_last: int) -> tuple[Votes, Numbers]:
        """The votes that depend on the last words typed, and how often each of their contexts was seen."""
        one, two = history_part([np.array([last, last]), np.array([0, before_last])])
        histories = np.array([one if context.history == 1 else two for context in _MOVING])
        return self._count(self._contexts[STILL:] + histories[:, None], STILL)

    def _count(self, contexts: Hashes, first: int) -> tuple[Votes, Numbers]:
        tables = np.arange(first, first + len(contexts), dtype=np.uint64)[:, None]
        found = self.model.contexts.fetch(row_keys(tables, contexts).ravel())
        totals = np.bincount(found.rows, found.values, contexts.size).astype(np.float32)
        shares = found.values / (totals + UNSEEN_CONTEXT)[found.rows]
        return Votes(found.words, found.rows + first * self.length, shares), totals.reshape(contexts.shape)

    def _table(self, table: Lexicon, contexts: Hashes, width: int) -> Numbers:
        return self.model.lexicon.dense(row_keys(table, contexts), width)

    def _translations(self) -> Votes:
        everywhere, folded = np.arange(self.length), [fold(form) for form in self.forms]
        headwords, places = zip(*self._headwords(folded), strict=True)
        names = [word.removesuffix("'s") if content else "" for word, content in zip(folded, self.content, strict=True)]
        asked = [
            (Lexicon.FORWARD, self.spellings.lemmas, everywhere),
            (Lexicon.BACKWARD, self.spellings.lemmas, everywhere),
            (Lexicon.STEMS, self.spellings.stems, everywhere),
            (Lexicon.DICTIONARY, hashes(headwords), np.array(places)),
            *((Lexicon.SOUNDS, hashes(spellings), everywhere) for spellings in sounds(names)),
        ]
        found = self.model.lexicon.fetch(np.concatenate([row_keys(table, keys) for table, keys, _ in asked]))
        cells = np.concatenate([(len(CONTEXTS) + table) * self.length + places for table, _, places in asked])
        return Votes(found.words, cells[found.rows], found.values)

    def _headwords(self, folded: list[str]) -> list[tuple[str, int]]:
        """What a dictionary might list each word under, alone or with the next."""
        alone = [dict.fromkeys([*lemmas, word]) for lemmas, word in zip(self.lemmas, folded, strict=True)]
        found = [(word, at) for at, words in enumerate(alone) for word in words]
        for at in range(self.length - 1):
            found += [(f"{one} {two}", place) for one in alone[at] for two in alone[at + 1] for place in (at, at + 1)]
        return found

    def _copied(self) -> Votes:
        """Each token as a translation of itself."""
        self._copied_forms: dict[str, list[int]] = {}
        words, places = [], []
        for at, form in enumerate(self.forms):
            for variant in dict.fromkeys([self.model.writing.number(form.removesuffix("'s") or form), form]):
                if variant not in self._copied_forms:
                    self._copied_forms[variant] = self._as_target(variant, at)
                words += self._copied_forms[variant]
                places += [at] * len(self._copied_forms[variant])
        cells = np.array(places, int) + SOURCES.index("copy") * self.length
        habits = self.habits[places, HABITS.index("copied")]
        return Votes(
            np.array(words * 2, int), np.append(cells, cells + self.length), np.append(np.ones_like(habits), habits)
        )

    def _as_target(self, form: str, at: int) -> list[int]:
        forms, placeholder = self.model.forms, is_placeholder(form)
        known = [] if placeholder else forms.spellings(form)
        exact = [word for word in known if forms.written[word] == form]
        name = form != form.lower() and at > 0 and not self.in_capitals
        if exact or (known and not name) or (form[0].isalpha() and not self.content[at]):
            return exact if exact and name else known
        gaps = gaps_around(self.text, self.tokens[at]) if placeholder else None
        self.copies.append(Copy(form, fold(form), gaps))
        return [*known, forms.size + len(self.copies) - 1]
